package layout

import (
	"fmt"
	"math"
	"slices"
)

// Efforts of the backtracking search, in steps of some tens of nanoseconds.
const (
	quickEffort    = 20_000
	thoroughEffort = 2_000_000
)

// mostExact is the number of blocks up to which backtracking takes on a whole plan.
const mostExact = 40

// placeQuickly returns the first place found.
func (p *Plan) placeQuickly(r rules) (*Plan, error) {
	if r.sized() {
		if placed, err := p.placeExactly(r, quickEffort, false); err != errUndecided { //nolint:errorlint // never wrapped here
			return placed, err
		}
	}
	return p.placeByParts(r, false)
}

// placeWell succeeds wherever placeQuickly does, and looks for fewer blocks, a
// smaller grid and fewer jumps.
func (p *Plan) placeWell(r rules) (placed *Plan, err error) {
	err = errUndecided
	if r.sized() {
		if placed, err = p.placeExactly(r, thoroughEffort, true); err != nil && err != errUndecided { //nolint:errorlint // never wrapped here
			return nil, err
		}
	}
	for _, well := range []bool{true, false} {
		if err == errUndecided && (well || r.sized()) { //nolint:errorlint // never wrapped here
			placed, err = p.placeByParts(r, well)
		}
	}
	if !r.sized() && (err == nil || err == errUndecided) { //nolint:errorlint // never wrapped here
		if smaller := p.placeSmaller(r, placed); smaller != nil {
			placed, err = smaller, nil
		}
	}
	if err == nil && r.jumps {
		placed.shortenJumps(r)
	}
	return placed, err
}

// placeExactly backtracks over the whole plan.
func (p *Plan) placeExactly(r rules, effort int, well bool) (*Plan, error) {
	if len(p.Blocks) > r.cells() {
		return nil, &tooSmallError{len(p.Blocks)}
	}
	if len(p.Blocks) > mostExact {
		return nil, errUndecided
	}
	all := p.whole(r.binds)
	s := r.within(size{mostExact, mostExact})
	f := newFitter(all, r)
	d, settled := f.fit(s, math.MaxInt, effort)
	switch {
	case d == nil && settled && s == r.size:
		return nil, ErrNoFit
	case d == nil:
		return nil, errUndecided
	case well:
		d = f.fewest(d, s, quickEffort)
	}
	placed := p.clone()
	placed.draw(all, d)
	placed.Rows, placed.Columns = s.rows, s.columns
	return placed, nil
}

type tooSmallError struct{ blocks int }

func (e *tooSmallError) Error() string {
	return fmt.Sprintf("%v: it needs at least %d blocks", ErrNoFit, e.blocks)
}

func (e *tooSmallError) Unwrap() error { return ErrNoFit }

// placeSmaller looks for a place on a smaller grid than that of best, which may be nil.
func (p *Plan) placeSmaller(r rules, best *Plan) *Plan {
	most := 2*len(p.Blocks) + 8
	if best != nil {
		most = min(most, best.size().cells()-1)
	}
	if len(p.Blocks) > mostExact {
		return nil
	}
	for _, r.size = range nearSquares(len(p.Blocks), most) {
		if placed, err := p.placeExactly(r, 5*quickEffort, true); err == nil {
			return placed
		}
	}
	return nil
}

// nearSquares lists the nearly square sizes of least to most cells, the smaller first.
func nearSquares(least, most int) (sizes []size) {
	for rows := 1; rows*(rows-1) <= most; rows++ {
		for columns := max(1, rows-1); columns <= rows+max(2, rows/4); columns++ {
			if s := (size{rows, columns}); least <= s.cells() && s.cells() <= most {
				sizes = append(sizes, s)
			}
		}
	}
	slices.SortStableFunc(sizes, func(a, b size) int { return a.cells() - b.cells() })
	return sizes
}

// placeByParts gives each connected part a shape, and packs the shapes.
func (p *Plan) placeByParts(r rules, well bool) (*Plan, error) {
	placed := p.clone()
	if r.jumps {
		for _, pt := range p.parts(r.binds) {
			d := shape(pt, r, well)
			if d == nil {
				return nil, errUndecided
			}
			placed.draw(pt, d)
		}
	} else if err := placed.shapeWithoutJumps(r, well); err != nil {
		return nil, err
	}
	f := newFloor(placed, placed.parts(r.binds), r)
	for least := len(placed.Blocks); ; least += 1 + least/50 {
		sizes := nearSquares(least, least+least/50)
		if r.sized() && least+least/50 >= r.cells() {
			sizes = []size{r.size}
		}
		for _, s := range sizes {
			if s = r.within(s); s.cells() >= len(placed.Blocks) && f.pack(s) {
				f.store(placed)
				return placed, nil
			}
			if s == r.size {
				return nil, errUndecided
			}
		}
	}
}

// shape draws a connected part by backtracking, on a board with room to spare.
func shape(pt part, r rules, well bool) *drawing {
	f := newFitter(pt, r)
	side := int(math.Sqrt(2*float64(len(pt.blocks)))) + 1
	for range 4 {
		s := r.within(size{side, side})
		if d, _ := f.fit(s, math.MaxInt, quickEffort+len(pt.blocks)*s.cells()); d != nil {
			if well {
				d = f.fewest(d, s, quickEffort)
			}
			return d
		}
		side *= 2
	}
	return nil
}

// shortenJumps moves the rigid pieces so that flows cross boundaries where they
// can, and jump only a short way where they cannot.
func (p *Plan) shortenJumps(r rules) {
	const perJump, movesPerBlock, mostMoves = 8, 1000, 600_000
	f := newFloor(p, p.parts(r.binds), r)
	f.stand(p.size())
	f.gather(p.whole(anyLink), min(mostMoves, movesPerBlock*len(p.Blocks)), perJump/2, func(length int) int {
		if length == 1 {
			return 0
		}
		return perJump + length
	})
	f.store(p)
}
