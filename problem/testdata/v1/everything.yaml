version: 1
name: everything
min_approach: 9 degF
operating_hours: 8500 h
x-film: &film {film: 400 W/m2/K}
streams:
  - {name: gas, cp: 0.003 MW/K, gamma: 1.4, supply: {t: 25 degC, p: 60 bar}, target: {t: [0 degC, 212 degF], p: [100 kPa, 1 barg]}, <<: *film}
  - name: "réfrigérant"
    cycle: true
    flow: [0, 90 t/h]
    limits: {t: [95, 650], p: [0.1, 4]}
    fluid:
      molar_mass: 28
      gamma: 1.51
      liquid: {a: 2495 J/kg/K, b: -0.57, c: -625.05}
      vapor: {a: 1.15, b: -2.38, c: -342.2}
      bubble: {a: 10.284, b: 93.947}
      dew: {a: 10.284, b: 93.948}
utilities:
  - {name: steam, kind: hot, t_in: 500, t_out: 499, price: 20 $/MWh, film: 5}
  - {name: water, kind: cold, t_in: 288, t_out: 298, price: 10, u: 0.9}
annual_factor: 0.18
equipment:
  exchanger: {fixed: 27.05 k$, coefficient: 502.7, exponent: 0.8, factor: 3.5}
  compressor: {coefficient: 900, efficiency: 80 %}
  valve:
electricity: {buy: 0.05 $/kWh, sell: 400}
objective: exergy
ambient: 15 °C
restrictions:
  forbidden_matches: [[gas, water]]
  required_matches: [[gas, steam]]
  max_units: 12
  max_pressure_ratio: 4
  no_split: [gas]
grid: {rows: 4, columns: 5, jumps: false, splits: true, valves: true, walls: vertical, shafts: 2}
