package draw

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/whens/whens/internal/report/svg"
)

// picture is a drawing read back from its file. Elements are numbered in painting order.
type picture struct {
	view    svg.Box
	texts   []writing
	strokes []stroke
	patches []patch
}

type writing struct {
	text  string
	box   svg.Box
	order int
}

type stroke struct {
	from, to svg.Point
	width    float64
	order    int
}

// patch is an opaque rectangle or circle, which hides what was painted before it.
type patch struct {
	box   svg.Box
	order int
}

func parse(t *testing.T, file []byte) picture {
	t.Helper()
	require.NotRegexp(t, `="[^"]*(NaN|Inf)`, string(file))
	var p picture
	decoder := xml.NewDecoder(bytes.NewReader(file))
	for order := 0; ; order++ {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return p
		}
		require.NoError(t, err)
		if element, ok := token.(xml.StartElement); ok {
			p.add(t, decoder, element, order)
		}
	}
}

func numbers(list string) []float64 {
	var values []float64
	for _, field := range strings.Fields(strings.ReplaceAll(list, ",", " ")) {
		v, _ := strconv.ParseFloat(field, 64)
		values = append(values, v)
	}
	return values
}

func (p *picture) add(t *testing.T, decoder *xml.Decoder, element xml.StartElement, order int) {
	attribute := map[string]string{}
	for _, a := range element.Attr {
		attribute[a.Name.Local] = a.Value
	}
	number := func(name string) float64 { return append(numbers(attribute[name]), 0)[0] }
	var corners []svg.Point
	var area svg.Box
	switch element.Name.Local {
	case "svg":
		v := numbers(attribute["viewBox"])
		p.view = svg.Between(xy(v[0], v[1]), xy(v[0]+v[2], v[1]+v[3]))
	case "text":
		var text string
		require.NoError(t, decoder.DecodeElement(&text, &element))
		size := number("font-size")
		width := svg.Font{Size: size, Bold: attribute["font-weight"] == "bold"}.Of(text).Size().X
		x := number("x") - width*map[string]float64{"middle": 0.5, "end": 1}[attribute["text-anchor"]]
		// From the top of a capital to the foot of a descender.
		p.texts = append(p.texts, writing{text, svg.Between(xy(x, number("y")-0.75*size), xy(x+width, number("y")+0.22*size)), order})
	case "polyline", "polygon":
		v := numbers(attribute["points"])
		for i := 0; i < len(v); i += 2 {
			corners = append(corners, xy(v[i], v[i+1]))
		}
		if element.Name.Local == "polygon" {
			corners = append(corners, corners[0])
		}
	case "rect":
		area = svg.Between(xy(number("x"), number("y")), xy(number("x")+number("width"), number("y")+number("height")))
		corners = []svg.Point{area.Min, xy(area.Max.X, area.Min.Y), area.Max, xy(area.Min.X, area.Max.Y), area.Min}
	case "circle":
		centre, r := xy(number("cx"), number("cy")), number("r")
		area = svg.Around(centre, r, r)
		for i := range 17 {
			sin, cos := math.Sincos(float64(i) * math.Pi / 8)
			corners = append(corners, centre.Add(xy(cos, sin).Times(r)))
		}
	case "g", "title":
	default:
		require.Failf(t, "unexpected element", "<%s>", element.Name.Local)
	}
	if attribute["fill"] != "" {
		p.patches = append(p.patches, patch{area, order})
	}
	for i := 1; i < len(corners) && attribute["stroke"] != white; i++ {
		p.strokes = append(p.strokes, stroke{corners[i-1], corners[i], number("stroke-width"), order})
	}
}

func holds(outer, inner svg.Box) bool { return outer != svg.Box{} && outer.Union(inner) == outer }

// cuts reports whether the stroke passes through the box (Liang and Barsky's clipping).
func (s stroke) cuts(b svg.Box) bool {
	b = b.Grown(s.width / 2)
	enter, leave := 0.0, 1.0
	for _, axis := range [][4]float64{{s.from.X, s.to.X, b.Min.X, b.Max.X}, {s.from.Y, s.to.Y, b.Min.Y, b.Max.Y}} {
		from, run, lo, hi := axis[0], axis[1]-axis[0], axis[2], axis[3]
		if run == 0 {
			if from <= lo || from >= hi {
				return false
			}
			continue
		}
		enter, leave = max(enter, min((lo-from)/run, (hi-from)/run)), min(leave, max((lo-from)/run, (hi-from)/run))
	}
	return enter < leave
}

// overlaps lists each label that leaves the picture, touches another, is crossed
// by a line or an outline, or is painted over.
func (p picture) overlaps() []string {
	var faults []string
	for i, a := range p.texts {
		if !holds(p.view, a.box) {
			faults = append(faults, fmt.Sprintf("%q leaves the picture", a.text))
		}
		for _, b := range p.texts[:i] {
			if a.box.Meets(b.box) {
				faults = append(faults, fmt.Sprintf("%q overlaps %q at %v", a.text, b.text, a.box.Min))
			}
		}
		ground := 0
		for _, patch := range p.patches {
			if patch.box.Meets(a.box) && holds(patch.box, a.box) {
				ground = patch.order
			}
		}
		if ground > a.order {
			faults = append(faults, fmt.Sprintf("%q is painted over", a.text))
		}
		for _, s := range p.strokes {
			if s.order >= ground && s.cuts(a.box) {
				faults = append(faults, fmt.Sprintf("%q is crossed by the line from %v to %v", a.text, s.from, s.to))
			}
		}
	}
	return faults
}

func (p picture) count(text string) int {
	n := 0
	for _, w := range p.texts {
		if w.text == text {
			n++
		}
	}
	return n
}

func TestOverlapCheckFindsEachFault(t *testing.T) {
	cases := map[string]func(c *svg.Canvas){
		"overlaps":     func(c *svg.Canvas) { c.Write(plainFont.Of("other"), xy(10, 4), centred) },
		"crossed":      func(c *svg.Canvas) { c.Line(pipeStyle(red), xy(-30, -30), xy(30, 30)) },
		"painted over": func(c *svg.Canvas) { c.Rect(outline, svg.Around(centred, 40, 40), 0) },
	}
	for fault, spoil := range cases {
		var c svg.Canvas
		c.Line(pipeStyle(red), xy(-50, 0), xy(50, 0))
		drawPill(&c, outline, plainFont.Of("label"), centred)
		require.Empty(t, parse(t, c.Document("")).overlaps(), "a pill hides the line under it")
		spoil(&c)
		assert.Contains(t, strings.Join(parse(t, c.Document("")).overlaps(), "\n"), fault)
	}
}
