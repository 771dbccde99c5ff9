package draw

import (
	"slices"
	"strings"
	"sync"

	"github.com/whens/whens/cost"
	"github.com/whens/whens/internal/report/label"
	"github.com/whens/whens/internal/report/lattice"
	"github.com/whens/whens/internal/report/plant"
	"github.com/whens/whens/internal/report/svg"
	"github.com/whens/whens/network"
)

const junctionRadius = 4

var shaftStyle = svg.Style{Stroke: steel, Width: 4}

// Flowsheet draws the process flow diagram.
func Flowsheet(pl *plant.Plant, title, remark string) []byte {
	colours := streamColours(pl)
	sheets := sheetsOf(pl)
	figures := make([]*figure, len(sheets))
	var group sync.WaitGroup
	for i, moves := range annealingBudgets(sheets) {
		group.Go(func() { figures[i] = newFigure(sheets[i], colours, moves) })
	}
	group.Wait()

	// The figures stand in rows, as wide as the widest or as a page.
	const gap = 44
	width := 1100.0
	for _, f := range figures {
		width = max(width, f.frame.Size().X)
	}
	var c svg.Canvas
	var corner svg.Point
	var bottom float64
	present := map[network.Kind]bool{}
	for _, f := range figures {
		if corner.X+f.frame.Size().X > width {
			corner = xy(0, bottom+gap)
		}
		f.origin = corner.Add(f.frame.Min.Times(-1))
		f.draw(&c)
		bottom = max(bottom, corner.Y+f.frame.Size().Y)
		corner.X += f.frame.Size().X + 2*gap
		for _, s := range f.symbols {
			present[s.kind] = true
		}
	}
	var key []keyEntry
	for _, kind := range slices.Insert(cost.Kinds(), 1, plant.MultiStream) {
		if present[kind] {
			key = append(key, glyphKey(&c, kind))
		}
	}
	if len(pl.Design.Shafts) > 0 {
		key = append(key, lineKey(&c, "shaft", shaftStyle))
	}
	writeKey(&c, key)
	return finish(&c, title, remark)
}

// annealingBudgets gives each sheet moves by the square of its size, within a
// total that takes about a second.
func annealingBudgets(sheets []*sheet) []int {
	const perPair, mostPerSheet, total = 300, 700_000, 900_000
	budgets, sum := make([]int, len(sheets)), 0
	for i, sh := range sheets {
		budgets[i] = min(mostPerSheet, perPair*len(sh.symbols)*len(sh.symbols))
		sum += budgets[i]
	}
	for i := range budgets {
		budgets[i] = int(float64(budgets[i]) * min(1, total/float64(sum)))
	}
	return budgets
}

// figure is a sheet that is laid out and labelled.
type figure struct {
	*sheet
	colours map[string]string
	layout  *lattice.Layout
	cells   map[lattice.Point]*cell
	spacing lattice.Spacing
	frame   svg.Box
	origin  svg.Point
}

func vector(p lattice.Point) svg.Point { return xy(float64(p.X), float64(p.Y)) }

func newFigure(sh *sheet, colours map[string]string, moves int) *figure {
	const gap, arrowRoom = 14, 14
	f := &figure{sheet: sh, colours: colours, layout: lattice.Lay(sh.graph, moves), cells: map[lattice.Point]*cell{}}
	for node := range f.symbols {
		f.addCells(node)
	}
	outlets := map[*cell]svg.Point{} // the sum of their headings
	for i, e := range f.graph.Edges {
		for _, port := range []lattice.Port{e.From, e.To} {
			c, heading := f.port(port)
			c.keepClear(heading, 4)
			c.content = c.content.Union(svg.Around(heading.Times(c.edge(heading)+arrowRoom), 1, 1))
		}
		if c, heading := f.port(e.From); f.links[i].pipe != nil {
			outlets[c] = outlets[c].Add(heading)
		}
	}
	for i, l := range f.links {
		if l.pipe != nil {
			c, heading := f.port(f.graph.Edges[i].From)
			c.placeAlong(stateText(l.pipe, colours[l.stream.Name]), heading, outlets[c].Add(heading.Times(-1)))
		}
	}
	for node, s := range f.symbols {
		first, _ := f.span(node)
		f.cells[first].placeTag(s.tagText(), outlets[f.cells[first]])
	}

	reaches := map[lattice.Point]lattice.Reach{}
	for at, c := range f.cells {
		reaches[at] = c.reach()
	}
	f.spacing = f.layout.Space(reaches, gap)
	for at, c := range f.cells {
		f.frame = f.frame.Union(svg.Box{Min: c.content.Min.Add(f.centre(at)), Max: c.content.Max.Add(f.centre(at))})
	}
	for edge := range f.links {
		for _, corner := range f.way(edge) {
			f.frame = f.frame.Union(svg.Around(corner, 1, 1))
		}
	}
	return f
}

// port returns the cell of a port and the heading in which it faces.
func (f *figure) port(p lattice.Port) (*cell, svg.Point) {
	socket := f.layout.Sockets[p.Node][p.Index]
	return f.cells[socket.Cell], vector(socket.Faces)
}

func (f *figure) span(node int) (first, last lattice.Point) {
	return lattice.Span(f.layout.Sockets[node])
}

func (f *figure) centre(cell lattice.Point) svg.Point {
	return f.origin.Add(xy(f.spacing.Centre(cell)))
}

func (f *figure) way(edge int) []svg.Point {
	var points []svg.Point
	for _, corner := range f.spacing.Way(edge) {
		points = append(points, f.origin.Add(xy(corner[0], corner[1])))
	}
	return points
}

func (f *figure) colourOf(s *symbol) string {
	if s.lanes == nil {
		return ink
	}
	return f.colours[s.lanes[0].Stream.Name]
}

func (f *figure) addCells(node int) {
	s, home := f.symbols[node], f.layout.Sockets[node][0].Cell
	switch s.kind {
	case plant.MultiStream:
		f.addBankCells(node)
	case network.Feed, network.Product:
		f.cells[home] = newCell(pill(s.nameText(ink), centred))
	case network.Splitter, network.Mixer:
		f.cells[home] = newCell(svg.Around(centred, junctionRadius, junctionRadius))
	default:
		f.cells[home] = newCell(glyph{kind: s.kind, radius: symbolRadius}.body())
	}
}

func (f *figure) draw(c *svg.Canvas) {
	// Shafts go under the pipes, and each line cuts a gap in those that it crosses.
	for edge, l := range slices.Backward(f.links) {
		style := shaftStyle
		if l.stream != nil {
			style = pipeStyle(f.colours[l.stream.Name])
		}
		way := f.way(edge)
		c.Line(svg.Style{Stroke: white, Width: 8}, way...)
		c.Line(style, way...)
	}
	for node, s := range f.symbols {
		c.Tip(s.tip(), func() { f.drawSymbol(c, node) })
		for i, socket := range f.layout.Sockets[node] {
			if i == 0 || s.kind == plant.MultiStream && i%2 == 0 {
				for _, l := range f.cells[socket.Cell].labels {
					c.Write(l.text, f.centre(socket.Cell).Add(l.at), l.side)
				}
			}
		}
	}
	for edge, l := range f.links {
		if l.pipe == nil {
			continue
		}
		to := f.graph.Edges[edge].To
		cell, faces := f.port(to)
		reach := symbolRadius + 0.0
		if kind := f.symbols[to.Node].kind; !slices.Contains(cost.Kinds(), kind) {
			reach = cell.edge(faces)
		}
		tip := f.centre(f.layout.Sockets[to.Node][to.Index].Cell).Add(faces.Times(reach))
		c.Arrowhead(f.colours[l.stream.Name], tip, faces.Times(-1))
	}
}

func (f *figure) drawSymbol(c *svg.Canvas, node int) {
	s, outlet := f.symbols[node], f.layout.Sockets[node][1]
	at, colour := f.centre(outlet.Cell), f.colourOf(s)
	switch s.kind {
	case plant.MultiStream:
		f.drawBank(c, node)
	case network.Feed:
		drawPill(c, svg.Style{Stroke: colour, Fill: colour, Width: 1.5}, s.nameText(colour), at)
	case network.Product:
		drawPill(c, svg.Style{Stroke: colour, Fill: white, Width: 1.5}, s.nameText(colour), at)
	case network.Splitter, network.Mixer:
		c.Circle(svg.Style{Fill: colour}, at, junctionRadius+0.5)
	default:
		glyph{kind: s.kind, at: at, heading: vector(outlet.Faces), radius: symbolRadius, colour: colour}.draw(c)
	}
}

// tip names the symbol in full.
func (s *symbol) tip() string {
	switch {
	case s.item == nil:
		return plant.DriverName(s.shaft) + ": " + string(s.kind)
	case len(s.item.Walls) == 0:
		return s.item.ID + ": " + string(s.kind) + " on " + s.lanes[0].Stream.Name
	}
	return s.item.ID + ": " + string(s.kind) + ", " + strings.Join(s.item.Side(plant.Hot), ", ") + " to " +
		strings.Join(s.item.Side(plant.Cold), ", ") + ", least approach " + label.Kelvin(s.item.Approach)
}
