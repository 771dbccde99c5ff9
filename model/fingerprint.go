package model

import (
	"fmt"
	"math"
	"math/bits"
)

// Fingerprint returns 16 hexadecimal digits that tell this model from others. It
// covers the variables, rows and objective, but not names or start values. Numbers
// count to about seven digits, so that the rounding of another machine hardly
// ever changes it. It guards against a mix-up, not against forgery.
func (m *Model) Fingerprint() string {
	nodes := make([]digest, m.nodes.Len())
	with := func(d digest, e Expr) digest {
		switch {
		case e.m == nil:
			e.ref = one
		case e.ref < 0:
			return d.word(uint64(nodes[^e.ref])).number(e.k)
		}
		return d.word(uint64(e.ref)).number(e.k)
	}
	for i := range nodes {
		d := digest(m.nodes.At(i).op)
		for j, end := m.span(i); j < end; j++ {
			d = with(d, m.unpack(*m.operands.At(j)))
		}
		nodes[i] = d
	}
	d := digest(m.vars.Len())
	for i := range m.vars.Len() {
		v := m.vars.At(i)
		d = d.word(uint64(v.kind)).number(v.lo).number(v.hi)
	}
	for i := range m.rows.Len() {
		r := m.Row(i)
		d = with(d, r.Body).number(r.Lower).number(r.Upper)
	}
	d = with(d, m.objective)
	if m.maximize {
		d = d.word(1)
	}
	return fmt.Sprintf("%016x", uint64(d))
}

// digest is a running hash that is the same on every machine.
type digest uint64

func (d digest) word(w uint64) digest {
	const golden = 0x9e3779b97f4a7c15 // 2^64 divided by the golden ratio
	high, low := bits.Mul64((uint64(d)+golden)^bits.RotateLeft64(w, 29), golden)
	return digest(high ^ low)
}

func (d digest) number(v float64) digest {
	if v == 0 { // either sign
		return d.word(0)
	}
	const dropped = 28 // of 52 bits
	return d.word((math.Float64bits(v) + 1<<(dropped-1)) >> dropped)
}
