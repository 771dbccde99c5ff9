package layout

import (
	"cmp"
	"slices"
)

// addEmpty adds an empty block like the given one, and the plain link that is its
// only inlet or only outlet. It returns the position of the link.
func (p *Plan) addEmpty(like Block, link Link) int {
	p.Blocks = append(p.Blocks, Block{Stream: like.Stream, Flow: link.Flow, P: like.P, HIn: link.H, HOut: link.H})
	p.Links = append(p.Links, link)
	return len(p.Links) - 1
}

// interpose ends link i in a new, empty block, from which a plain link leads on.
func (p *Plan) interpose(i int) { p.confluence(p.Links[i].To, []int{i}) }

// separate leaves at most one wall or link between any two blocks, since they
// share one boundary at most and neighbours have no jump.
func (p *Plan) separate() {
	pair := func(a, b int) [2]int { return [2]int{min(a, b), max(a, b)} }
	taken := make(map[[2]int]bool, len(p.Walls)+len(p.Links))
	for _, w := range p.Walls {
		taken[pair(w.Hot, w.Cold)] = true
	}
	// Machines go first: a block in a plain link can stand anywhere.
	slices.SortStableFunc(p.Links, func(a, b Link) int { return cmp.Compare(min(1, len(b.Kind)), min(1, len(a.Kind))) })
	for i := 0; i < len(p.Links); i++ {
		if link := p.Links[i]; link.From == link.To || taken[pair(link.From, link.To)] {
			p.interpose(i)
		}
		taken[pair(p.Links[i].From, p.Links[i].To)] = true
	}
}

// relieve gives a block with more walls and links than sides an empty block that
// splits or mixes for it.
func (p *Plan) relieve() {
	all := p.whole(anyLink)
	for b, edges := range all.incident() {
		var leaving, entering []int
		for _, i := range edges {
			if e := all.edges[i]; e.link != wall && e.from == b {
				leaving = append(leaving, e.link)
			} else if e.link != wall {
				entering = append(entering, e.link)
			}
		}
		for sides := len(edges); sides > 4 && max(len(leaving), len(entering)) > 1; sides-- {
			if len(leaving) >= len(entering) {
				leaving = append(leaving[2:], p.fork(b, leaving[:2]))
			} else {
				entering = append(entering[2:], p.confluence(b, entering[:2]))
			}
		}
	}
}

// fork starts the links at a new, empty block after b, and returns the link to it.
func (p *Plan) fork(b int, links []int) int {
	from := p.Blocks[b]
	trunk := Link{From: b, To: len(p.Blocks), H: from.HOut}
	for _, i := range links {
		p.Links[i].From, trunk.Flow = trunk.To, trunk.Flow+p.Links[i].Flow
	}
	return p.addEmpty(from, trunk)
}

// confluence ends the links at a new, empty block before b, and returns the link from it.
func (p *Plan) confluence(b int, links []int) int {
	trunk := Link{From: len(p.Blocks), To: b}
	for _, i := range links {
		link := &p.Links[i]
		link.To, trunk.Flow = trunk.From, trunk.Flow+link.Flow
		trunk.H += (link.H - trunk.H) * (link.Flow / trunk.Flow)
	}
	return p.addEmpty(p.Blocks[b], trunk)
}
