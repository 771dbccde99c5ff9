package model

import (
	"fmt"
	"slices"
	"strconv"
)

// Name is the name of a variable or row, such as balance[H1,2]. It is put
// together only when asked for.
type Name struct {
	m *Model
	label
}

// label is a family, and the range of Model.subscripts that follows its name.
type label struct{ family, start, end uint32 }

type family struct{ name, unit string }

// Family returns the name without its subscripts.
func (n Name) Family() string {
	if n.m == nil {
		return ""
	}
	return n.m.families[n.family].name
}

// AppendTo appends the name to b, and returns the longer slice.
func (n Name) AppendTo(b []byte) []byte {
	if n.m == nil {
		return b
	}
	return append(append(b, n.Family()...), n.m.subscripts[n.start:n.end]...)
}

// String returns the name.
func (n Name) String() string { return string(n.AppendTo(nil)) }

func (m *Model) newFamily(name, unit string) Name {
	m.families = append(m.families, family{name, unit})
	return Name{m, label{family: uint32(len(m.families) - 1)}}
}

// at returns the name of a member of n's family.
func (n Name) at(subscripts []any) Name {
	if len(subscripts) == 0 {
		return n
	}
	b := n.m.subscripts
	if cap(b)-len(b) < 64 { // append would grow a long list by a quarter only
		b = slices.Grow(b, max(len(b), 64))
	}
	n.start = uint32(len(b))
	separator := byte('[')
	for _, s := range subscripts {
		b = append(b, separator)
		separator = ','
		switch s := s.(type) {
		case int:
			b = strconv.AppendInt(b, int64(s), 10)
		case string:
			b = append(b, s...)
		default:
			b = fmt.Append(b, s)
		}
	}
	n.m.subscripts = append(b, ']')
	n.end = uint32(len(n.m.subscripts))
	return n
}

func (m *Model) named(l label, name string) bool {
	family, rest := m.families[l.family].name, m.subscripts[l.start:l.end]
	return len(name) == len(family)+len(rest) && name[:len(family)] == family && name[len(family):] == string(rest)
}

// FindVar returns the first variable with the given name, such as "t[1,H1]".
// It searches the whole model.
func (m *Model) FindVar(name string) (Expr, bool) {
	for i := range m.vars.Len() {
		if m.named(m.vars.At(i).label, name) {
			return Expr{m, 1, ref(i)}, true
		}
	}
	return Expr{}, false
}

// FindRow returns the first row with the given name. It searches the whole model.
func (m *Model) FindRow(name string) (Row, bool) {
	for i := range m.rows.Len() {
		if m.named(m.rows.At(i).label, name) {
			return m.Row(i), true
		}
	}
	return Row{}, false
}
