package search

import "slices"

// candidate is a design with the hash of its structure.
type candidate struct {
	*genome
	shape uint64
}

// archive keeps copies of the best designs of different structure, best first.
type archive struct {
	weights
	size    int
	members []candidate
	spare   []*genome
}

func (a *archive) reset(size int, k weights) {
	for _, c := range a.members {
		a.spare = append(a.spare, c.genome)
	}
	a.size, a.weights, a.members = size, k, a.members[:0]
}

// wants reports whether a design is good enough to enter.
func (a *archive) wants(t *totals) bool {
	return len(a.members) < a.size || a.merit(t) < a.merit(&a.members[len(a.members)-1].totals)
}

func (a *archive) add(c candidate) {
	merit := a.merit(&c.totals)
	out := slices.IndexFunc(a.members, func(m candidate) bool { return m.shape == c.shape })
	if out < 0 && len(a.members) == a.size {
		out = a.size - 1
	}
	var room *genome
	switch last := len(a.spare) - 1; {
	case out >= 0 && merit >= a.merit(&a.members[out].totals):
		return
	case out >= 0:
		room = a.members[out].genome
		a.members = slices.Delete(a.members, out, out+1)
	case last >= 0:
		room, a.spare = a.spare[last], a.spare[:last]
	default:
		room = new(genome)
	}
	room.copyFrom(c.genome)
	at := len(a.members)
	for at > 0 && merit < a.merit(&a.members[at-1].totals) {
		at--
	}
	a.members = slices.Insert(a.members, at, candidate{genome: room, shape: c.shape})
}
