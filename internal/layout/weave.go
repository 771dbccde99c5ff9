package layout

func (p *Plan) shapeWithoutJumps(r rules, well bool) error {
	for _, pt := range p.parts(r.binds) {
		d := shape(pt, r, well)
		if d == nil {
			return errUndecided
		}
		p.draw(pt, d)
	}
	return nil
}
