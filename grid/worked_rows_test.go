package grid_test

import "math"

const ln2, ln4 = math.Ln2, 2 * math.Ln2

// workedRows are rows of roundProblem on 1×3 blocks.
var workedRows = []worked{
	// Material.
	{"one_stream[1,1]", values{"holds[1,1,H]": 1, "occupied[1,1]": 1}, "+holds[1,1,C]"},
	{"flow_needs_stream[1,1,H]", values{"holds[1,1,H]": 1, "flow[1,1,H]": 1}, "-holds[1,1,H]"},
	{"feed_place[1,1,A]", values{"holds[1,1,A]": 1, "feeds[1,1,A]": 1}, "-holds[1,1,A]"},
	{"feed_share[1,1,A]", values{"feeds[1,1,A]": 1, "feed[1,1,A]": 1}, "-feeds[1,1,A]"},
	{"product_place[1,1,H]", values{"holds[1,1,H]": 1, "leaves[1,1,H]": 1}, "-holds[1,1,H]"},
	{"product_share[1,1,H]", values{"leaves[1,1,H]": 1, "product[1,1,H]": 1}, "-leaves[1,1,H]"},
	{"all_fed[H]", values{"feed[1,1,H]": 0.25, "feed[1,3,H]": 0.75}, "-feed[1,3,H]"},
	{"all_withdrawn[B]", values{"leaves[1,2,B]": 1}, "+leaves[1,1,B]"},
	{"flow_needs_link[1,1,1,3]", values{"jump[1,1,1,3]": 1, "link_flow[1,1,1,3]": 1}, "-jump[1,1,1,3]"},
	{"mass_in[1,3]", values{"flow[1,3,H]": 0.9, "feed[1,3,H]": 0.2, "link_flow[1,2,1,3]": 0.3, "link_flow[1,1,1,3]": 0.4}, "+flow[1,3,H]"},
	{"mass_out[1,2]", values{"flow[1,2,H]": 0.9, "product[1,2,H]": 0.2, "link_flow[1,2,1,1]": 0.3, "link_flow[1,2,1,3]": 0.4}, "-product[1,2,H]"},
	{"link_stream[1,1,1,2,H]", values{"holds[1,1,H]": 1, "holds[1,2,H]": 1, "open[1,2,1,1]": 1}, "-holds[1,2,H]"},
	{"resident_number[1,1]", values{"holds[1,1,C]": 1, "resident[1,1]": 4}, "+resident[1,1]"},
	{"jump_stream[1,1,1,3]", values{"resident[1,1]": 4, "resident[1,3]": 4, "jump[1,1,1,3]": 1}, "-resident[1,3]"},

	// Loops.
	{"cycle_place[1,1,R]", values{"holds[1,1,R]": 1, "closes[1,1,R]": 1}, "-holds[1,1,R]"},
	{"cycle_closes[R]", values{"closes[1,2,R]": 1}, "-closes[1,2,R]"},
	{"cycle_flow_max[1,1,R]", values{"circulation[R]": 0.5, "flow[1,1,R]": 0.5}, "+flow[1,1,R]"},
	{"cycle_flow_min[1,1,R]", values{"circulation[R]": 0.5, "flow[1,1,R]": 0.5, "closes[1,1,R]": 1}, "-flow[1,1,R]"},
	{"cycle_works[R]", values{"loss[1,2,R]": 0.01 * 4}, "-loss[1,2,R]"},
	{"no_recycle[1,1,1,2]", values{"open[1,1,1,2]": 1, "order[1,1]": 1, "order[1,2]": 2}, "-order[1,2]"},
	{"no_recycle[1,3,1,1]", values{"jump[1,3,1,1]": 1, "order[1,3]": 2, "closes[1,1,R]": 1}, "-closes[1,1,R]"},

	// Pressure: A is fed at 2 MPa, a level of ln 2.
	{"pressure_max[1,1,A]", values{"holds[1,1,A]": 1, "feeds[1,1,A]": 1, "level[1,1,A]": ln2}, "+level[1,1,A]"},
	{"feed_pressure_min[1,1,A]", values{"feeds[1,1,A]": 1, "level[1,1,A]": ln2}, "-level[1,1,A]"},
	{"pressure_of_level[1,1,A]", values{"holds[1,1,A]": 1, "level[1,1,A]": ln2, "pressure[1,1,A]": 2}, "+pressure[1,1,A]"},
	{"pressure_chord[1,1,A]", values{"holds[1,1,A]": 1, "level[1,1,A]": ln2, "pressure[1,1,A]": 2.5}, "+pressure[1,1,A]"},
	{"level_of_block[1,1]", values{"level[1,1,B]": ln4, "block_level[1,1]": ln4}, "-level[1,1,B]"},
	{"link_pressure_max[1,1,1,2]", values{"open[1,1,1,2]": 1, "block_level[1,1]": ln2, "block_level[1,2]": ln4, "lift[1,1,1,2,B,compressor]": ln2}, "+block_level[1,2]"},
	{"link_pressure_min[1,1,1,2]", values{"open[1,1,1,2]": 1, "block_level[1,1]": ln4, "block_level[1,2]": ln2, "lift[1,1,1,2,B,valve]": ln2}, "-block_level[1,2]"},
	{"jump_pressure[1,1,1,3]", values{"jump[1,3,1,1]": 1, "block_level[1,1]": ln2, "block_level[1,3]": ln2}, "+block_level[1,3]"},

	// States. A at 2 MPa boils from 210 K and 420 kJ/kg to 240 K and 930 kJ/kg; at 300 K it has 990 kJ/kg.
	{"state_enthalpy[1,1,A,in]", values{"holds[1,1,A]": 1, "pressure[1,1,A]": 2, "latent[1,1,A,in]": 510, "superheat[1,1,A,in]": 60, "enthalpy[1,1,A,in]": 0.79}, "+enthalpy[1,1,A,in]"},
	{"state_enthalpy[1,1,A,out]", values{"holds[1,1,A]": 1, "pressure[1,1,A]": 2, "subcooling[1,1,A,out]": 60, "enthalpy[1,1,A,out]": 0.1}, "+subcooling[1,1,A,out]"},
	{"state_temperature[1,1,A,in]", values{"holds[1,1,A]": 1, "pressure[1,1,A]": 2, "glide[1,1,A,in]": 30, "superheat[1,1,A,in]": 60, "warmth[1,1,A,in]": 200}, "+warmth[1,1,A,in]"},
	{"state_range[1,1,H,in]", values{"holds[1,1,H]": 1, "enthalpy[1,1,H,in]": 1}, "-holds[1,1,H]"},
	{"block_temperature[1,1,out]", values{"holds[1,1,H]": 1, "enthalpy[1,1,H,out]": 0.75, "t_out[1,1]": 450}, "+t_out[1,1]"},
	{"phase_subcooled[1,1,A,in]", values{"liquid[1,1,A,in]": 1, "subcooling[1,1,A,in]": 230 - 100}, "-liquid[1,1,A,in]"},
	{"phase_superheated[1,1,A,in]", values{"vapor[1,1,A,in]": 1, "superheat[1,1,A,in]": 500 - 220}, "-vapor[1,1,A,in]"},
	{"phase_liquid[1,1,A,in]", values{"holds[1,1,A]": 1, "liquid[1,1,A,in]": 1}, "+latent[1,1,A,in]"},
	{"phase_vapor[1,1,A,in]", values{"holds[1,1,A]": 1, "pressure[1,1,A]": 2, "vapor[1,1,A,in]": 1, "latent[1,1,A,in]": 510}, "-latent[1,1,A,in]"},
	{"phase_latent_max[1,1,A,in]", values{"holds[1,1,A]": 1, "pressure[1,1,A]": 4, "latent[1,1,A,in]": 490}, "+latent[1,1,A,in]"},
	{"phase_glide_min[1,1,A,in]", values{"latent[1,1,A,in]": 260, "glide[1,1,A,in]": 10}, "-glide[1,1,A,in]"}, // half boiled at 1 MPa
	{"phase_glide_max[1,1,A,in]", values{"latent[1,1,A,in]": 245, "glide[1,1,A,in]": 25}, "+glide[1,1,A,in]"}, // and at 4 MPa
	{"phase_glide[1,1,A,in]", values{"pressure[1,1,A]": 2, "latent[1,1,A,in]": 170, "glide[1,1,A,in]": 10}, "+glide[1,1,A,in]"},

	// Targets: A leaves at 2 MPa and 250 to 350 K, which is 940 to 1040 kJ/kg.
	{"target_t_min[1,1,A]", values{"leaves[1,1,A]": 1, "warmth[1,1,A,out]": 150}, "-warmth[1,1,A,out]"},
	{"target_t_max[1,1,A]", values{"holds[1,1,A]": 1, "leaves[1,1,A]": 1, "warmth[1,1,A,out]": 250}, "+warmth[1,1,A,out]"},
	{"target_p_min[1,1,A]", values{"leaves[1,1,A]": 1, "level[1,1,A]": ln2}, "-level[1,1,A]"},
	{"target_p_max[1,1,B]", values{"holds[1,1,B]": 1, "leaves[1,1,B]": 1}, "+level[1,1,B]"},
	{"product_enthalpy_min[1,1,A]", values{"product[1,1,A]": 0.5, "withdrawn[1,1,A]": 0.37}, "-withdrawn[1,1,A]"},
	{"product_enthalpy_max[1,1,A]", values{"product[1,1,A]": 0.5, "withdrawn[1,1,A]": 0.42}, "+withdrawn[1,1,A]"},

	// Machines: a ratio of 4 doubles or halves the isentropic temperature.
	{"machine_ratio[1,1,1,2,A,expander]", values{"machine[1,1,1,2,A,expander]": 1, "lift[1,1,1,2,A,expander]": ln4}, "+lift[1,1,1,2,A,expander]"},
	{"machine_needs_link[1,1,1,2]", values{"open[1,1,1,2]": 1, "machine[1,1,1,2,A,valve]": 1}, "+machine[1,1,1,2,A,expander]"},
	{"machine_needs_stream[1,1,1,2,A]", values{"holds[1,1,A]": 1, "machine[1,1,1,2,A,valve]": 1}, "-holds[1,1,A]"},
	{"machine_needs_flow[1,1,1,2,B]", values{"link_flow[1,1,1,2]": 1, "machine[1,1,1,2,B,expander]": 1}, "-link_flow[1,1,1,2]"},
	{"machine_swing[1,1,1,2,A,compressor]", values{"lift[1,1,1,2,A,compressor]": ln4, "swing[1,1,1,2,A,compressor]": 1}, "-swing[1,1,1,2,A,compressor]"},
	{"machine_swing[1,1,1,2,A,expander]", values{"lift[1,1,1,2,A,expander]": ln4, "swing[1,1,1,2,A,expander]": 0.5}, "+swing[1,1,1,2,A,expander]"},
	{"machine_work[1,1,1,2,A,compressor]", values{"warmth[1,1,A,out]": 140, "swing[1,1,1,2,A,compressor]": 1, "work[1,1,1,2,A,compressor]": 2.5 * 240}, "-work[1,1,1,2,A,compressor]"},
	{"machine_work[1,1,1,2,B,expander]", values{"enthalpy[1,1,B,out]": 0.75, "swing[1,1,1,2,B,expander]": 0.5, "work[1,1,1,2,B,expander]": 5 * 200}, "+work[1,1,1,2,B,expander]"},
	{"work_needs_machine[1,1,1,2,A,expander]", values{"machine[1,1,1,2,A,expander]": 1, "work[1,1,1,2,A,expander]": 250}, "-machine[1,1,1,2,A,expander]"},
	{"machine_power[1,1,1,2,A,expander]", values{"link_flow[1,1,1,2]": 0.25, "work[1,1,1,2,A,expander]": 200, "power[1,1,1,2,A,expander]": 50}, "+power[1,1,1,2,A,expander]"},
	{"gas_at_inlet[1,1,1,2,A,compressor]", values{"machine[1,1,1,2,A,compressor]": 1, "vapor[1,1,A,out]": 1}, "-vapor[1,1,A,out]"},
	// 1020 kJ/kg less 200 kW/(2 kg/s) is the dew point at 1 MPa.
	{"gas_at_outlet[1,1,1,2,A,expander]", values{"machine[1,1,1,2,A,expander]": 1, "enthalpy[1,1,A,out]": 0.82, "work[1,1,1,2,A,expander]": 200, "holds[1,2,A]": 1, "pressure[1,2,A]": 1}, "-enthalpy[1,1,A,out]"},
	// 4 kg/s of R: 200 K less 400 kW is 100 K, and 300 K plus 800 kW is 500 K.
	{"outlet_t_min[1,1,1,2,R,expander]", values{"machine[1,1,1,2,R,expander]": 1, "enthalpy[1,1,R,out]": 0.25, "work[1,1,1,2,R,expander]": 400, "holds[1,2,R]": 1}, "-enthalpy[1,1,R,out]"},
	{"outlet_t_max[1,1,1,2,R,compressor]", values{"machine[1,1,1,2,R,compressor]": 1, "enthalpy[1,1,R,out]": 0.5, "work[1,1,1,2,R,compressor]": 800, "holds[1,2,R]": 1}, "+enthalpy[1,1,R,out]"},
	{"valve_sole_inlet[1,1,1,2,A,valve]", values{"machine[1,1,1,2,A,valve]": 1, "link_flow[1,1,1,2]": 0.4, "flow[1,2,A]": 0.4}, "+flow[1,2,A]"},

	// Shafts: B's machines are the largest, at 4000 and 1250 kW.
	{"one_shaft[1,1,1,2]", values{"machine[1,2,1,1,B,expander]": 1, "mounted[1,1,1,2,2]": 1}, "+mounted[1,1,1,2,1]"},
	{"shaft_carries[1,1,1,2]", values{"work[1,2,1,1,B,expander]": 300, "shaft_load[1,1,1,2,2]": -300}, "-shaft_load[1,1,1,2,1]"},
	{"shaft_load_max[1,1,1,2,1]", values{"mounted[1,1,1,2,1]": 1, "shaft_load[1,1,1,2,1]": 4000}, "-mounted[1,1,1,2,1]"},
	{"shaft_load_min[1,1,1,2,1]", values{"mounted[1,1,1,2,1]": 1, "shaft_load[1,1,1,2,1]": -1250}, "-mounted[1,1,1,2,1]"},
	{"machine_needs_shaft[1,1,1,2,1]", values{"mounted[1,1,1,2,1]": 1, "shaft_used[1]": 1}, "-shaft_used[1]"},
	{"shaft_needs_machine[1]", values{"mounted[1,2,1,3,1]": 1, "shaft_used[1]": 1}, "-mounted[1,2,1,3,1]"},
	{"shaft_order[2]", values{"shaft_used[1]": 1, "shaft_used[2]": 1}, "-shaft_used[1]"},
	{"power_needs_driver[1,generator]", values{"generator[1]": 1, "generator_power[1]": 2 * 1250}, "-generator[1]"},
	{"one_driver[1]", values{"shaft_used[1]": 1, "motor[1]": 1}, "+generator[1]"},
	{"shaft_balance[1]", values{"shaft_load[1,1,1,2,1]": 500, "shaft_load[1,2,1,3,1]": -300, "motor_power[1]": 200}, "-motor_power[1]"},

	// Heat and energy.
	{"duty_needs_wall[1,1,1,2]", values{"wall[1,1,1,2]": 1, "wall_duty[1,1,1,2]": 4000}, "-wall[1,1,1,2]"},
	{"duty_needs_utility[1,1,brine]", values{"utility[1,1,brine]": 1, "utility_duty[1,1,brine]": 4000}, "-utility[1,1,brine]"},
	{"one_sign_heats[1,1,1,2]", values{"wall[1,1,1,2]": 1, "heated[1,2]": 1}, "-heated[1,2]"},
	{"one_sign_cools[1,2,brine]", values{"utility[1,2,brine]": 1, "occupied[1,2]": 1}, "+heated[1,2]"},
	{"boundary_kind[1,1,1,2]", values{"wall[1,2,1,1]": 1}, "+open[1,1,1,2]"},
	{"outlet_state[1,1]", values{"enthalpy[1,1,H,out]": 0.75, "outlet_enthalpy[1,1]": 0.75}, "+outlet_enthalpy[1,1]"},
	{"link_carries[1,1,1,3]", values{"outlet_enthalpy[1,1]": 0.75, "link_flow[1,1,1,3]": 0.4, "link_enthalpy[1,1,1,3]": 0.3}, "+link_enthalpy[1,1,1,3]"},
	{"inlet_carries[1,1,H]", values{"flow[1,1,H]": 0.4, "enthalpy[1,1,H,in]": 0.75, "carried_in[1,1,H]": 0.3}, "+carried_in[1,1,H]"},
	{"outlet_carries[1,1,H]", values{"flow[1,1,H]": 0.4, "enthalpy[1,1,H,out]": 0.25, "carried_out[1,1,H]": 0.1}, "+carried_out[1,1,H]"},
	// 2 kW/K of H from 450 to 350 K.
	{"heat_balance[1,1,H]", values{"carried_in[1,1,H]": 0.3, "carried_out[1,1,H]": 0.1, "loss[1,1,H]": 200}, "+loss[1,1,H]"},
	{"heat_needs_stream[1,1,H]", values{"carried_out[1,1,H]": 0.1, "gain[1,1,H]": 100}, "+gain[1,1,H]"},
	// Half of A is fed at 0.79; the other half arrives at 0.8 with 100 kW of compression.
	{"energy_in[1,2]", values{"feed[1,2,A]": 0.5, "link_enthalpy[1,1,1,2]": 0.4, "power[1,1,1,2,A,compressor]": 100, "carried_in[1,2,A]": 0.395 + 0.4 + 0.05}, "+carried_in[1,2,A]"},
	// C's target, 480 K, is an enthalpy of 0.95.
	{"energy_out[1,1]", values{"carried_out[1,1,C]": 0.95, "product[1,1,C]": 0.4, "link_enthalpy[1,1,1,2]": 0.57}, "+product[1,1,C]"},
	{"heat_gained[1,2]", values{"gain[1,2,C]": 600, "wall_duty[1,1,1,2]": 100, "wall_duty[1,3,1,2]": 200, "utility_duty[1,2,oil]": 300}, "+gain[1,2,C]"},
	{"heat_lost[1,2]", values{"loss[1,2,H]": 400, "wall_duty[1,2,1,1]": 100, "utility_duty[1,2,brine]": 300}, "-loss[1,2,H]"},

	// Approaches: 450 → 380 K against 350 → 400 K.
	{"wall_approach_hot_end[1,1,1,2]", values{"wall[1,1,1,2]": 1, "t_in[1,1]": 450, "t_out[1,2]": 400, "wall_dt_hot_end[1,1,1,2]": 50}, "+wall_dt_hot_end[1,1,1,2]"},
	{"wall_approach_cold_end[1,2,1,1]", values{"wall[1,2,1,1]": 1, "t_out[1,2]": 380, "t_in[1,1]": 350, "wall_dt_cold_end[1,1,1,2]": 30}, "+t_in[1,1]"},
	{"wall_approach_hot_end[1,2,1,3]", values{"t_in[1,2]": 100, "t_out[1,3]": 500, "wall_dt_hot_end[1,2,1,3]": 10}, "+wall[1,2,1,3]"}, // closed, at its worst
	{"utility_approach_hot_end[1,1,oil]", values{"utility[1,1,oil]": 1, "t_out[1,1]": 480, "utility_dt_hot_end[1,1,oil]": 120}, "+t_out[1,1]"},
	{"utility_approach_cold_end[1,1,brine]", values{"utility[1,1,brine]": 1, "t_out[1,1]": 300, "utility_dt_cold_end[1,1,brine]": 220}, "-t_out[1,1]"},

	// Kinks: A at 2 MPa is cooled from 300 K, 990 kJ/kg, to 750 kJ/kg, with a quarter of the duty above the dew point.
	{"profile_change[1,1]", values{"enthalpy[1,1,A,in]": 0.79, "enthalpy[1,1,A,out]": 0.55, "enthalpy_change[1,1]": -0.24}, "+enthalpy_change[1,1]"},
	{"profile_position[1,1,dew]", values{"enthalpy_change[1,1]": -0.24, "superheat[1,1,A,in]": 60, "kink_position[1,1,dew]": 0.75}, "+kink_position[1,1,dew]"},
	{"profile_position[1,1,bubble]", values{"enthalpy_change[1,1]": 0.4, "subcooling[1,1,A,in]": 50, "kink_position[1,1,bubble]": 0.25}, "+kink_position[1,1,bubble]"},
	{"profile_rise[1,2]", values{"t_in[1,2]": 170, "t_out[1,2]": 250, "sensible_rise[1,2]": 80}, "+sensible_rise[1,2]"},
	// Opposite the dew point, 240 K, a stream that goes from 170 to 250 K is at 230 K.
	{"wall_approach_kink[1,2,1,1,hot,dew]", values{
		"wall[1,1,1,2]": 1, "holds[1,1,A]": 1, "pressure[1,1,A]": 2, "vapor[1,1,A,in]": 1, "kink_position[1,1,dew]": 0.75,
		"t_in[1,2]": 170, "sensible_rise[1,2]": 80,
	}, "+t_in[1,2]"},
	{"probe_position[1,2,1,1,hot,dew]", values{
		"wall[1,1,1,2]": 1, "vapor[1,1,A,in]": 1, "kink_position[1,1,dew]": 0.75,
		"enthalpy[1,2,A,in]": 0.1, "enthalpy_change[1,2]": 0.4, "enthalpy[1,2,A,1,1,hot,dew]": 0.4,
	}, "-enthalpy[1,2,A,1,1,hot,dew]"},
	// Oil is at 450 K a quarter of the way; the bubble line reaches 440 K at 25 MPa.
	{"utility_approach_kink[1,1,oil,bubble]", values{
		"utility[1,1,oil]": 1, "holds[1,1,A]": 1, "pressure[1,1,A]": 25, "liquid[1,1,A,in]": 1, "kink_position[1,1,bubble]": 0.25,
	}, "-kink_position[1,1,bubble]"},

	// Areas and costs: ends of 10 and 40 K have a Chen mean of ∛10000.
	{"chen_mean[1,1,1,2]", values{"wall_dt_hot_end[1,1,1,2]": 10, "wall_dt_cold_end[1,1,1,2]": 40, "mean_dt[1,1,1,2]": 21.5443469003}, "+mean_dt[1,1,1,2]"},
	{"mean_below_average[1,1,1,2]", values{"wall_dt_hot_end[1,1,1,2]": 10, "wall_dt_cold_end[1,1,1,2]": 40, "mean_dt[1,1,1,2]": 25}, "+mean_dt[1,1,1,2]"},
	{"film_resistance[1,1]", values{"holds[1,1,H]": 1, "resistance[1,1]": 2}, "-resistance[1,1]"},
	{"area_for_duty[1,1,1,2]", values{"wall_duty[1,2,1,1]": 200, "resistance[1,1]": 1, "resistance[1,2]": 2, "mean_dt[1,1,1,2]": 20, "area[1,1,1,2]": 30}, "-area[1,1,1,2]"},
	{"area_for_duty[1,1,oil]", values{"utility_duty[1,1,oil]": 200, "resistance[1,1]": 2, "mean_dt[1,1,oil]": 20, "area[1,1,oil]": 30}, "-area[1,1,oil]"},
	{"area_for_duty[1,1,brine]", values{"utility_duty[1,1,brine]": 200, "mean_dt[1,1,brine]": 20, "area[1,1,brine]": 5}, "-area[1,1,brine]"},
	{"capital_law[1,1,1,2,exchanger]", values{"wall[1,2,1,1]": 1, "area[1,1,1,2]": 25, "capital[1,1,1,2,exchanger]": 2 * (1 + 0.1*5)}, "-capital[1,1,1,2,exchanger]"},
	{"capital_law[1,2,1,3,exchanger]", values{}, "+area[1,2,1,3]"},
	{"machine_total[1,1,1,2,expander]", values{"power[1,2,1,1,R,expander]": 70, "machine_size[1,1,1,2,expander]": 70}, "-machine_size[1,1,1,2,expander]"},

	// Restrictions.
	{"forbidden_match[1,1,2,1,1]", values{"holds[1,2,A]": 1, "holds[1,1,H]": 1}, "+wall[1,1,1,2]"},
	{"required_match[1]", values{"chosen[1,1,2,1,3]": 1}, "-chosen[1,1,2,1,3]"},
	{"required_side[1,1,2,1,3,2]", values{"chosen[1,1,2,1,3]": 1, "holds[1,3,C]": 1}, "-holds[1,3,C]"},
	{"required_duty[1,1,2,1,3]", values{"chosen[1,1,2,1,3]": 1, "wall_duty[1,2,1,3]": 1}, "-wall_duty[1,2,1,3]"},
	{"no_split[1,2]", values{"holds[1,2,B]": 1, "wall[1,1,1,2]": 1}, "+utility[1,2,oil]"},
	{"constraint[1,max_units]", values{"wall[1,1,1,2]": 1, "machine[1,2,1,3,B,valve]": 1}, "+utility[1,1,oil]"},

	// Valid rows.
	{"total_gain[C]", values{"gain[1,1,C]": 100, "gain[1,3,C]": 420, "stream_gain[C]": 520}, "+stream_gain[C]"},
	{"total_loss[H]", values{"loss[1,1,H]": 100, "loss[1,3,H]": 650, "stream_loss[H]": 750}, "+stream_loss[H]"},
	{"total_utility[oil]", values{"utility_duty[1,1,oil]": 100, "utility_duty[1,2,oil]": 60, "utility_use[oil]": 160}, "+utility_use[oil]"},
	// B ends 1000 kW below its supply, and gives 1200 kW of work.
	{"stream_energy[B]", values{"leaves[1,2,B]": 1, "work[1,1,1,2,B,expander]": 1200, "stream_gain[B]": 200}, "-stream_gain[B]"},
	{"stream_lift[B]", values{"lift[1,1,1,2,B,expander]": ln2, "lift[1,2,1,3,B,valve]": ln2}, "+lift[1,3,1,2,B,compressor]"},
	// R/M = 5 kW/K at 500 K, with an efficiency of ½.
	{"stream_work[B]", values{"work[1,1,1,2,B,expander]": 0.5 * 5 * 500 * ln4}, "+work[1,1,1,2,B,expander]"},
	// H heats C to 440 K at most, which leaves 160 kW; 0.75 of the oil's duty lies above 450 K.
	{"least_heating[3]", values{"utility_use[oil]": 80, "stream_loss[B]": 100}, "-stream_loss[B]"},
	// C then takes 360 of H's 750 kW.
	{"least_cooling[1]", values{"utility_use[brine]": 300, "stream_gain[R]": 90}, "-utility_use[brine]"},
	// H and C do not balance each other.
	{"least_heat_units", values{"wall[1,1,1,2]": 1, "utility[1,3,oil]": 1}, "-utility[1,3,oil]"},
	{"least_machines[B]", values{"machine[1,1,1,2,B,valve]": 1}, "-machine[1,1,1,2,B,valve]"},
}
