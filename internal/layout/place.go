package layout

import (
	"errors"
	"fmt"
	"slices"

	"github.com/whens/whens/network"
	"github.com/whens/whens/problem"
)

// ErrNoFit says that no place was found for a network on the problem's grid.
var ErrNoFit = errors.New("the network does not fit the grid")

// ErrUndecided comes with ErrNoFit where the search for a place gave up before it
// had tried them all. ErrNoFit alone is a proof.
var ErrUndecided = errors.New("the search for a place gave up")

// Binds reports whether the grid can rule out a network that passes its audit.
func Binds(g problem.Grid) bool { return g.Sized() || !g.HasJumps() || !g.HasSplits() }

// Place puts an audited network on the problem's grid, with few blocks and few
// jumps. Where the problem states no size it chooses a small one, nearly square,
// and then succeeds on that size or any larger. Equal input gives equal plans.
func Place(p *problem.Problem, n network.Network) (*Plan, error) {
	f, err := readFlowsheet(p, n)
	if err != nil {
		return nil, err
	}
	r := rulesOf(p.Grid)
	plan, err := f.arrange(r, (*Plan).placeWell)
	if errors.Is(err, ErrUndecided) && r.sized() {
		free := r
		free.size = size{}
		if small, _ := f.arrange(free, (*Plan).placeWell); small != nil && r.holds(small.size()) {
			plan, err = small, nil
		}
	}
	if err != nil {
		return nil, fmt.Errorf("%w; %s", err, advice(p.Grid))
	}
	f.complete(plan, r)
	return plan, nil
}

// Fits reports whether the network has a place on the problem's grid. It is exact
// on small grids, and on large ones gives up sooner than [Place], which succeeds
// wherever Fits does.
func Fits(p *problem.Problem, n network.Network) bool {
	f, err := readFlowsheet(p, n)
	if err != nil {
		return false
	}
	if !Binds(p.Grid) {
		return true
	}
	_, err = f.arrange(rulesOf(p.Grid), (*Plan).placeQuickly)
	return err == nil
}

// LeastBlocks returns a lower bound on the blocks that the network takes on any
// grid, or 0 for a network that is wired wrongly.
func LeastBlocks(p *problem.Problem, n network.Network) int {
	f, err := readFlowsheet(p, n)
	if err != nil {
		return 0
	}
	plan, _ := f.blocks(f.tooLarge(rulesOf(p.Grid)))
	return len(plan.Blocks)
}

func advice(g problem.Grid) string {
	switch {
	case g.Sized():
		return fmt.Sprintf("enlarge the grid of %d×%d, relax its switches, or leave rows and columns out", g.Rows, g.Columns)
	case !g.HasJumps():
		return "without jumps no two streams may cross, so set grid.jumps to true"
	}
	return "set grid.splits to true"
}

// tooLarge marks the multi-stream exchangers that no block can hold.
func (f *flowsheet) tooLarge(r rules) []bool {
	apart := make([]bool, len(f.groups))
	for i, g := range f.groups {
		apart[i] = !f.fitsOneBlock(g, r)
	}
	return apart
}

// placer returns a placed copy of a plan, or an error that is or holds ErrNoFit.
type placer func(*Plan, rules) (*Plan, error)

var errUndecided = fmt.Errorf("%w: %w", ErrNoFit, ErrUndecided)

// arrange keeps each multi-stream exchanger in one block if it can, and otherwise
// gives its passages blocks of their own, which takes splits.
func (f *flowsheet) arrange(r rules, place placer) (*Plan, error) {
	apart := f.tooLarge(r)
	plan, groups := f.blocks(apart)
	for len(f.groups) > 1 && plan.untangleWalls(r, groups, apart) {
		plan, groups = f.blocks(apart)
	}
	if !r.splits && (slices.Contains(apart, true) || plan.splits()) {
		return nil, fmt.Errorf("%w: a stream has to split between blocks", ErrNoFit)
	}
	placed, err := place(plan, r)
	if err == nil || !r.splits || !slices.Contains(apart, false) {
		return placed, err
	}
	const mostTried = 3
	var whole []int
	for i := range apart {
		if !apart[i] {
			whole = append(whole, i)
		}
	}
	choices := []int{1, 2, 4, 3, 5, 6, 7} // sets of groups, the smaller first
	if len(whole) > mostTried {
		choices = []int{-1}
		if !r.sized() || len(plan.Blocks) < r.cells() {
			err = errUndecided
		}
	}
	for _, choice := range choices {
		if choice >= 1<<min(len(whole), mostTried) {
			continue
		}
		for k, i := range whole {
			apart[i] = choice>>k&1 == 1
		}
		plan, _ = f.blocks(apart)
		placed, again := place(plan, r)
		if again == nil {
			return placed, nil
		}
		if errors.Is(again, ErrUndecided) {
			err = again
		}
	}
	return nil, err
}

func (p *Plan) splits() bool {
	inlets, outlets := p.ways()
	several := func(count int) bool { return count > 1 }
	return slices.ContainsFunc(inlets, several) || slices.ContainsFunc(outlets, several)
}

// untangleWalls looks for blocks that walls join in a way no grid can hold. It
// marks one group among each such set as apart, and reports whether there were any.
func (p *Plan) untangleWalls(r rules, groups []int, apart []bool) (found bool) {
	for _, pt := range p.parts(noLink) {
		edgesAt := pt.incident()
		busiest := 0
		for b := range edgesAt {
			if len(edgesAt[b]) > len(edgesAt[busiest]) {
				busiest = b
			}
		}
		if star := len(edgesAt[busiest]) == len(pt.edges) && len(pt.edges) < len(pt.blocks); star {
			continue
		}
		if hasTwinEdges(pt) || shape(pt, rules{horizontal: r.horizontal}, false) == nil {
			apart[groups[pt.blocks[busiest]]], found = true, true
		}
	}
	return found
}

func hasTwinEdges(pt part) bool {
	for i, e := range pt.edges {
		if slices.Contains(pt.edges[:i], e) {
			return true
		}
	}
	return false
}

// complete gives a placed plan its stated size, its temperatures and its jumps.
func (f *flowsheet) complete(p *Plan, r rules) {
	if p.crop(); r.sized() {
		p.Rows, p.Columns = r.rows, r.columns
	}
	if r.turned {
		p.Rows, p.Columns = p.Columns, p.Rows
	}
	for i := range p.Blocks {
		b := &p.Blocks[i]
		fluid := f.streams[b.Stream].Thermo()
		b.TIn, b.TOut = fluid.Temperature(b.HIn, b.P), fluid.Temperature(b.HOut, b.P)
		if r.turned {
			b.Row, b.Column = b.Column, b.Row
		}
	}
	for i := range p.Links {
		link := &p.Links[i]
		link.Jump = distance(p.Blocks[link.From].Cell, p.Blocks[link.To].Cell) > 1
	}
}
