// Package svg writes plain SVG: shapes and text with presentation attributes, and
// no style sheet, script, id or link. A drawing thus looks the same in a browser,
// in an editor and inside another page.
package svg

import (
	"bytes"
	"fmt"
	"html"
	"math"
	"strconv"

	"github.com/whens/whens/internal/report/label"
)

// Point is a place in pixels. Y grows downwards.
type Point struct{ X, Y float64 }

// Add returns p moved by q.
func (p Point) Add(q Point) Point { return Point{p.X + q.X, p.Y + q.Y} }

// Times returns p scaled by k.
func (p Point) Times(k float64) Point { return Point{k * p.X, k * p.Y} }

// Toward returns the point that lies ahead of p along a unit vector, and aside to its right.
func (p Point) Toward(heading Point, ahead, aside float64) Point {
	return p.Add(heading.Times(ahead)).Add(Point{-heading.Y, heading.X}.Times(aside))
}

// Box is a rectangle. Its zero value is empty.
type Box struct{ Min, Max Point }

// Around returns the box that reaches dx and dy from p.
func Around(p Point, dx, dy float64) Box { return Box{p.Add(Point{-dx, -dy}), p.Add(Point{dx, dy})} }

// Between returns the box with the corners p and q.
func Between(p, q Point) Box {
	return Box{Point{min(p.X, q.X), min(p.Y, q.Y)}, Point{max(p.X, q.X), max(p.Y, q.Y)}}
}

// Union returns the least box that holds both.
func (b Box) Union(o Box) Box {
	if b == (Box{}) {
		return o
	}
	return Box{Between(b.Min, o.Min).Min, Between(b.Max, o.Max).Max}
}

// Grown returns the box with a margin.
func (b Box) Grown(margin float64) Box {
	return Box{b.Min.Add(Point{-margin, -margin}), b.Max.Add(Point{margin, margin})}
}

// Meets reports whether the boxes overlap.
func (b Box) Meets(o Box) bool {
	return b.Min.X < o.Max.X && o.Min.X < b.Max.X && b.Min.Y < o.Max.Y && o.Min.Y < b.Max.Y
}

// Size returns the width and the height.
func (b Box) Size() Point { return b.Max.Add(b.Min.Times(-1)) }

// Centre returns the middle of the box.
func (b Box) Centre() Point { return b.Min.Add(b.Max).Times(0.5) }

// Style is the look of a shape. Colours are the program's, never a user's text.
type Style struct {
	Stroke, Fill string // none if empty
	Width        float64
	Dash         string
}

// Canvas collects shapes, each over those before. Its zero value is ready for use.
type Canvas struct {
	body   bytes.Buffer
	bounds Box
}

// Bounds returns the box around all that is drawn.
func (c *Canvas) Bounds() Box { return c.bounds }

// Cover makes the drawing include the box.
func (c *Canvas) Cover(b Box) { c.bounds = c.bounds.Union(b) }

func number(v float64) string { return strconv.FormatFloat(math.Round(10*v)/10+0, 'f', -1, 64) }

func (c *Canvas) attribute(name, value string) {
	if value != "" {
		c.body.WriteString(" " + name + `="` + value + `"`)
	}
}

func (c *Canvas) endShape(s Style, bounds Box) {
	c.attribute("fill", s.Fill)
	c.attribute("stroke", s.Stroke)
	if s.Width != 0 {
		c.attribute("stroke-width", number(s.Width))
	}
	c.attribute("stroke-dasharray", s.Dash)
	c.body.WriteString("/>\n")
	c.Cover(bounds)
}

func (c *Canvas) poly(element string, s Style, points []Point) {
	c.body.WriteString("<" + element + ` points="`)
	bounds := Box{points[0], points[0]}
	for i, p := range points {
		if i > 0 {
			c.body.WriteByte(' ')
		}
		c.body.WriteString(number(p.X) + "," + number(p.Y))
		bounds = Box{Between(bounds.Min, p).Min, Between(bounds.Max, p).Max}
	}
	c.body.WriteByte('"')
	c.endShape(s, bounds)
}

// Line draws an open line through the points.
func (c *Canvas) Line(s Style, points ...Point) { c.poly("polyline", s, points) }

// Polygon draws a closed shape.
func (c *Canvas) Polygon(s Style, points ...Point) { c.poly("polygon", s, points) }

// Arrowhead draws a head with its tip at a point, along a unit vector.
func (c *Canvas) Arrowhead(colour string, tip, heading Point) {
	c.Polygon(Style{Fill: colour}, tip, tip.Toward(heading, -10, 4.3), tip.Toward(heading, -10, -4.3))
}

// Circle draws a circle.
func (c *Canvas) Circle(s Style, centre Point, radius float64) {
	fmt.Fprintf(&c.body, `<circle cx="%s" cy="%s" r="%s"`, number(centre.X), number(centre.Y), number(radius))
	c.endShape(s, Around(centre, radius, radius))
}

// Rect draws a box with corners of the given radius.
func (c *Canvas) Rect(s Style, b Box, radius float64) {
	c.body.WriteString("<rect " + place(b))
	if radius > 0 {
		c.attribute("rx", number(radius))
	}
	c.endShape(s, b)
}

func place(b Box) string {
	return fmt.Sprintf(`x="%s" y="%s" width="%s" height="%s"`, number(b.Min.X), number(b.Min.Y), number(b.Size().X), number(b.Size().Y))
}

// Tip gives all that draw adds a tooltip.
func (c *Canvas) Tip(tip string, draw func()) {
	c.body.WriteString("<g><title>" + escape(tip) + "</title>\n")
	draw()
	c.body.WriteString("</g>\n")
}

func escape(text string) string { return html.EscapeString(label.Clean(text)) }

// Document returns the drawing as a file, on a white card so that it reads on
// light and dark pages alike.
func (c *Canvas) Document(title string) []byte {
	const margin = 16
	b := c.bounds.Grown(margin)
	b = Box{Point{math.Floor(b.Min.X), math.Floor(b.Min.Y)}, Point{math.Ceil(b.Max.X), math.Ceil(b.Max.Y)}}
	var out bytes.Buffer
	fmt.Fprintf(&out, `<svg xmlns="http://www.w3.org/2000/svg" role="img" width="%[3]s" height="%[4]s" viewBox="%[1]s %[2]s %[3]s %[4]s"`,
		number(b.Min.X), number(b.Min.Y), number(b.Size().X), number(b.Size().Y))
	fmt.Fprintf(&out, ` font-family="%s" fill="none" stroke-linejoin="round">`+"\n<title>%s</title>\n", fonts, escape(title))
	fmt.Fprintf(&out, `<rect %s rx="8" fill="#fff"/>`+"\n", place(b))
	out.Write(c.body.Bytes())
	out.WriteString("</svg>\n")
	return out.Bytes()
}

// Width returns the width in pixels of a file that [Canvas.Document] made.
func Width(document []byte) float64 {
	_, rest, _ := bytes.Cut(document, []byte(` width="`))
	digits, _, _ := bytes.Cut(rest, []byte(`"`))
	width, _ := strconv.ParseFloat(string(digits), 64) // 0 for any other file
	return width
}
