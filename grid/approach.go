package grid

// wallApproaches bounds the temperature differences at both ends of a wall, in K
// (eq. 65 to 72, 77, 78). If heat flows from → to, against each other:
//
//	min_approach ≤ dt_hot_end  ≤ t_in[from] − t_out[to]
//	min_approach ≤ dt_cold_end ≤ t_out[from] − t_in[to]
func (b *builder) wallApproaches() {
	m := b.model
	hotEnds, coldEnds := m.Vars("wall_dt_hot_end"), m.Vars("wall_dt_cold_end")
	atHotEnd, atColdEnd := m.Family("wall_approach_hot_end", "K"), m.Family("wall_approach_cold_end", "K")
	least := b.problem.MinApproach
	widest := max(least, b.t.Hi-b.t.Lo)
	for _, side := range b.boundaries {
		if !side.hasWall {
			continue
		}
		x := &side.exchange
		x.widest = widest
		x.hotEnd, x.coldEnd = hotEnds.At(side.ends()).Continuous(least, widest), coldEnds.At(side.ends()).Continuous(least, widest)
		for i, l := range side.links {
			derive := b.derive
			if i > 0 {
				derive = b.deriveLower
			}
			// A closed boundary must admit min_approach, and a wall the other way any difference.
			slack := sum(unless(l.wall, widest+least), scale(widest-least, l.back.wall))
			atHotEnd.At(l.ends()).Le(x.hotEnd, sum(l.from.tIn, neg(l.to.tOut), slack))
			derive(x.hotEnd)
			atColdEnd.At(l.ends()).Le(x.coldEnd, sum(l.from.tOut, neg(l.to.tIn), slack))
			derive(x.coldEnd)
		}
	}
}

// utilityApproaches does the same for heaters and coolers (eq. 73 to 76), with
// the utility's higher temperature at the hot end:
//
//	heater: dt_hot_end ≤ high − t_out      dt_cold_end ≤ low − t_in
//	cooler: dt_hot_end ≤ t_in − high       dt_cold_end ≤ t_out − low
func (b *builder) utilityApproaches() {
	m := b.model
	hotEnds, coldEnds := m.Vars("utility_dt_hot_end"), m.Vars("utility_dt_cold_end")
	atHotEnd, atColdEnd := m.Family("utility_approach_hot_end", "K"), m.Family("utility_approach_cold_end", "K")
	least := b.problem.MinApproach
	for _, bl := range b.blocks {
		for _, sv := range bl.services {
			// end returns the difference at one end, and its least and greatest values.
			end := func(utility float64, stream expr) (gap expr, lo, hi float64) {
				if sv.heats() {
					return sub(num(utility), stream), utility - b.t.Hi, max(least, utility-b.t.Lo)
				}
				return sub(stream, num(utility)), b.t.Lo - utility, max(least, b.t.Hi-utility)
			}
			t, hot, cold := sv.utility.Temperatures(), bl.tIn, bl.tOut
			if sv.heats() {
				hot, cold = cold, hot
			}
			gap, lo, hi := end(t.Hi, hot)
			sv.hotEnd, sv.widest = hotEnds.At(sv.place()).Continuous(least, hi), hi
			atHotEnd.At(sv.place()).Le(sv.hotEnd, sum(gap, unless(sv.present, max(0, least-lo))))
			b.derive(sv.hotEnd)

			gap, lo, hi = end(t.Lo, cold)
			sv.coldEnd, sv.widest = coldEnds.At(sv.place()).Continuous(least, hi), max(hi, sv.widest)
			atColdEnd.At(sv.place()).Le(sv.coldEnd, sum(gap, unless(sv.present, max(0, least-lo))))
			b.derive(sv.coldEnd)
		}
	}
}
