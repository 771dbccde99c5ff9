package search

import (
	"math"
	"slices"
)

const (
	// feasible is the violation, in K, that a finished design may have.
	feasible = 1e-6
	// missingUnit is the violation of a required match or a cycle that is absent.
	missingUnit = 20
)

// priced is a unit or a driver of the window, as last evaluated.
type priced struct {
	*rating
	sizeDual, loadDual dual
	slope              float64 // of capital in size
	zonesEnd           int
}

// weights turn a genome's totals into the one number that is minimised.
type weights struct {
	scale     float64 // the part of the objective that is due to a typical unit
	tieWeight float64 // of the tie-break
	perUnit   float64 // prefers the simpler of two equal designs
	penalty   float64 // per K of violation
}

// score ranks feasible designs.
func (k *weights) score(t *totals) float64 {
	return t.objective + k.tieWeight*t.tieBreak + k.perUnit*(float64(t.equipment)+0.25*float64(t.fittings))
}

func (k *weights) merit(t *totals) float64 {
	if m := k.score(t) + k.penalty*t.violation(); finite(m) {
		return m
	}
	return math.Inf(1)
}

// evaluate rates the moving streams and their units, brings the totals up to
// date, and returns the merit. With derive it also gives the rows gradients.
func (w *window) evaluate(derive bool) float64 {
	w.deriving = derive
	if derive {
		w.used = w.variablesEnd
	}
	w.rows, w.zones, w.priced = w.rows[:0], w.zones[:0], w.priced[:0]
	w.totals = w.base
	copy(w.sums, w.baseSums)
	for _, s := range w.moving.list {
		w.simulate(s)
	}
	var net [maxShafts]dual
	for _, id := range w.rated.list {
		u := &w.units[id]
		if u.counted, u.violation = false, 0; w.vanishes(u) {
			continue
		}
		firstRow := len(w.rows)
		if power := w.scratch[id].power; u.kind.heats() {
			w.price(&u.rating, w.classOf(u), w.area(id), w.duty(id))
		} else {
			w.price(&u.rating, w.classOf(u), power, power)
			net[u.shaft] = w.add(net[u.shaft], power.affine(u.rise(), 0))
		}
		u.violation = w.violationFrom(firstRow)
		w.local += u.violation
		w.equipment++
	}
	firstRow := len(w.rows)
	if w.changers {
		w.drive(&net)
	}
	w.objective, w.tieBreak = w.goal.value(objectiveMeasure, w.sums), w.goal.value(tieBreakMeasure, w.sums)
	w.constrain()
	w.global = w.violationFrom(firstRow)
	return w.merit(&w.totals)
}

func (w *window) price(r *rating, class int, size, load dual) {
	law := &w.classes[class].law
	variable, slope := law.Coefficient*size.v, law.Coefficient
	if law.Exponent != 1 && variable > 0 {
		variable = law.Coefficient * math.Exp(law.Exponent*math.Log(size.v))
		slope = law.Exponent * variable / size.v
	}
	if law.Fixed+variable < 0 {
		variable, slope = -law.Fixed, 0
	}
	*r = rating{counted: true, class: class, size: size.v, load: load.v, capital: law.Factor * (law.Fixed + variable)}
	w.goal.add(w.sums, r, 1)
	w.priced = append(w.priced, priced{r, size, load, law.Factor * slope, len(w.zones)})
}

// drive gives each shaft its motor or generator, or holds it in balance.
func (w *window) drive(net *[maxShafts]dual) {
	const idle = 1e-6 // kW
	for i := range w.mostShafts {
		s := &w.shafts[i]
		power := net[i].affine(1, s.net)
		s.net = power.v
		switch {
		case s.balanced:
			w.rows = append(w.rows, row{dual: power.affine(kelvinPerLog/w.typicalPower, 0), equality: true})
		case power.v > idle:
			w.price(&s.rating, int(motor), power, power)
		case power.v < -idle:
			power = power.affine(-1, 0)
			w.price(&s.rating, int(generator), power, power)
		}
		if s.counted {
			w.fittings++
		}
	}
}

// constrain adds the rows of the problem's constraints and required matches.
func (w *window) constrain() {
	for i := firstConstraint; i < len(w.goal.measures); i++ {
		value, most := constant(w.goal.value(i, w.sums)), w.goal.measures[i].max
		if w.deriving && w.width > 0 {
			value.k, value.g = 1, w.vector()
			clear(w.at(value.g))
			for j := range w.priced {
				w.addSlopes(w.at(value.g), i, 1, &w.priced[j])
			}
		}
		k := kelvinPerLog / max(1, math.Abs(most))
		w.require(value.affine(-k, k*most))
	}
	for _, match := range w.required {
		if !slices.ContainsFunc(w.paths[match[0]].tokens, func(t token) bool { return t.role <= cold && w.units[t.unit].match() == match }) {
			w.require(constant(-missingUnit))
		}
	}
}

// addSlopes adds weight times one unit's part in the gradient of a measure, and
// returns that part's slope in the unit's size.
func (w *window) addSlopes(gradient []float64, measure int, weight float64, p *priced) float64 {
	_, slope := w.goal.share(measure, p.rating)
	bySize := weight * (slope[0] + slope[2]*p.slope)
	w.accumulate(gradient, bySize, p.sizeDual)
	if slope[1] != 0 {
		w.accumulate(gradient, weight*slope[1], p.loadDual)
	}
	return bySize
}
