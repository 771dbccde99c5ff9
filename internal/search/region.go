package search

import (
	"math/rand/v2"
	"slices"
)

// regions deals the streams into groups of about the given size. Streams that
// exchange heat stay together as far as they can, while each group still joins
// several parts of the network, so that new matches can arise between them.
func regions(g *genome, size int, random *rand.Rand) [][]int {
	n := len(g.paths)
	count := (n + size - 1) / size
	order, seen := make([]int, 0, n), make([]bool, n)
	for _, seed := range random.Perm(n) {
		if seen[seed] {
			continue
		}
		first, most := len(order), size
		if random.IntN(2) == 0 {
			most = size / 2
		}
		order, seen[seed] = append(order, seed), true
		for i := first; i < len(order); i++ {
			for _, t := range g.paths[order[i]].tokens {
				if s := g.other(t); !seen[s] && len(order)-first < most {
					order, seen[s] = append(order, s), true
				}
			}
		}
	}
	groups := make([][]int, count)
	for i := range groups {
		groups[i] = order[i*n/count : (i+1)*n/count]
	}
	return groups
}

// islands returns the smallest groups of streams that exchange heat with no
// other stream in either design.
func islands(a, b *genome) (groups [][]int) {
	seen := make([]bool, len(a.paths))
	for seed := range seen {
		if seen[seed] {
			continue
		}
		group := []int{seed}
		seen[seed] = true
		for i := 0; i < len(group); i++ {
			for _, g := range []*genome{a, b} {
				for _, t := range g.paths[group[i]].tokens {
					if s := g.other(t); !seen[s] {
						group, seen[s] = append(group, s), true
					}
				}
			}
		}
		groups = append(groups, group)
	}
	return groups
}

// graft gives some streams of the draft the paths that they have in donor.
// Exchangers that reach other streams must be the same units in both.
func (d *draft) graft(donor *genome, streams []int) {
	within := func(u *unit) bool {
		return slices.Contains(streams, u.stream[hot]) && slices.Contains(streams, u.stream[cold])
	}
	for _, s := range streams {
		for _, t := range d.paths[s].tokens {
			if within(&d.units[t.unit]) {
				d.change(int(t.unit)).live = false
			}
		}
	}
	renamed := map[int32]int32{}
	for _, s := range streams {
		p := d.edit(s)
		d.copyPath(donor, s)
		for i, t := range p.tokens {
			u := &donor.units[t.unit]
			if !within(u) {
				continue
			}
			if _, done := renamed[t.unit]; !done {
				renamed[t.unit] = int32(d.create(*u))
			}
			p.tokens[i].unit = renamed[t.unit]
			if u.kind.machine() {
				d.shafts[u.shaft].balanced = donor.shafts[u.shaft].balanced
			}
		}
	}
}
