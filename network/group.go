package network

import (
	"fmt"
	"math"
	"slices"
)

// passages returns the splitter's branches and their mixer, as positions of
// units, if the split is one block with several walls: each branch passes one
// heat transfer unit, and all reach one mixer in the same state. Otherwise it
// returns nil.
func (w *wiring) passages(splitter int) []int {
	split := w.Units[splitter]
	if split.Kind != Splitter {
		return nil
	}
	var members, outlets []int
	for _, id := range split.Out {
		branch := w.pipe[id]
		if !transfersHeat(w.Units[w.to[branch]].Kind) {
			return nil
		}
		members = append(members, w.to[branch])
		outlets = append(outlets, w.pipe[w.downstream(branch)[0]])
	}
	mixer := w.to[outlets[0]]
	if w.Units[mixer].Kind != Mixer || len(w.Units[mixer].In) != len(outlets) {
		return nil
	}
	first := w.Pipes[outlets[0]].H
	change := math.Abs(first - w.Pipes[w.pipe[split.In[0]]].H)
	for _, outlet := range outlets {
		if w.to[outlet] != mixer || math.Abs(w.Pipes[outlet].H-first) > 1e-6*change {
			return nil
		}
	}
	return append(members, mixer)
}

// markGroups gives one Group to the units of each multi-stream exchanger. Blocks
// that share a wall belong to the same one.
func (w *wiring) markGroups() {
	var groups [][]int
	for i := range w.Units {
		w.Units[i].Group = ""
		members := w.passages(i)
		if members == nil {
			continue
		}
		members = append(members, i)
		groups = slices.DeleteFunc(groups, func(other []int) bool {
			shares := slices.ContainsFunc(other, func(unit int) bool { return slices.Contains(members, unit) })
			if shares {
				members = append(members, other...)
			}
			return shares
		})
		groups = append(groups, members)
	}
	slices.SortFunc(groups, func(a, b []int) int { return slices.Min(a) - slices.Min(b) })
	for g, members := range groups {
		for _, unit := range members {
			w.Units[unit].Group = fmt.Sprint("X", g+1)
		}
	}
}
