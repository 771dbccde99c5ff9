package network

import "slices"

// wiring is a network with its ids resolved to positions.
type wiring struct {
	Network
	pipe     map[string]int
	from, to []int // unit at each end of each pipe
}

// ports gives the inlets and outlets of each kind; many stands for two or more.
var ports = map[Kind][2]int{
	Feed: {0, 1}, Product: {1, 0}, Splitter: {1, many}, Mixer: {many, 1}, Exchanger: {2, 2},
	Heater: {1, 1}, Cooler: {1, 1}, Compressor: {1, 1}, Expander: {1, 1}, Valve: {1, 1},
}

const many = -1

// wire resolves ids and returns the faults that make the flowsheet unreadable.
func wire(n Network) (*wiring, faults) {
	var f faults
	w := &wiring{Network: n, pipe: make(map[string]int, len(n.Pipes)), from: make([]int, len(n.Pipes)), to: make([]int, len(n.Pipes))}
	for i, p := range n.Pipes {
		_, repeated := w.pipe[p.ID]
		f.need(!repeated, p.ID, "two pipes have this id")
		w.pipe[p.ID], w.from[i], w.to[i] = i, -1, -1
	}
	attach := func(unit int, ids []string, ends []int, verb string) {
		for _, id := range ids {
			i, known := w.pipe[id]
			if f.need(known, n.Units[unit].ID, "names pipe %q, which does not exist", id) &&
				f.need(ends[i] < 0, id, "%s more than one unit", verb) {
				ends[i] = unit
			}
		}
	}
	seen := make(map[string]bool, len(n.Units))
	for i, u := range n.Units {
		f.need(!seen[u.ID], u.ID, "two units have this id")
		seen[u.ID] = true
		want, known := ports[u.Kind]
		if f.need(known, u.ID, "%q is no kind of unit", u.Kind) {
			f.need(fitsPort(len(u.In), want[0]) && fitsPort(len(u.Out), want[1]), u.ID,
				"no %s has %d inlets and %d outlets", u.Kind, len(u.In), len(u.Out))
		}
		attach(i, u.In, w.to, "enters")
		attach(i, u.Out, w.from, "leaves")
	}
	for i, p := range n.Pipes {
		f.need(w.from[i] >= 0, p.ID, "leaves no unit")
		f.need(w.to[i] >= 0, p.ID, "enters no unit")
	}
	return w, f
}

// clone returns a copy that shares nothing, and in which no list is nil, since a
// design file writes "in" and "out" for every unit.
func (n Network) clone() Network {
	units := slices.Clone(n.Units)
	for i := range units {
		u := &units[i]
		u.In, u.Out = append([]string{}, u.In...), append([]string{}, u.Out...)
	}
	return Network{Pipes: slices.Clone(n.Pipes), Units: units}
}

func fitsPort(count, want int) bool { return count == want || want == many && count > 1 }

func (w *wiring) pipes(ids []string) []Pipe {
	pipes := make([]Pipe, len(ids))
	for i, id := range ids {
		pipes[i] = w.Pipes[w.pipe[id]]
	}
	return pipes
}

// downstream returns the pipes that pipe i flows on into.
func (w *wiring) downstream(i int) []string {
	u := w.Units[w.to[i]]
	if u.Kind != Exchanger {
		return u.Out
	}
	if u.In[0] == w.Pipes[i].ID {
		return u.Out[:1]
	}
	return u.Out[1:]
}

func isMachine(kind Kind) bool { return kind == Compressor || kind == Expander }

func transfersHeat(kind Kind) bool { return kind == Exchanger || kind == Heater || kind == Cooler }
