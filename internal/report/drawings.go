package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/whens/whens/internal/report/draw"
	"github.com/whens/whens/internal/report/label"
)

// Drawing is one picture of the report.
type Drawing struct {
	Name  string // lower-case letters, digits and hyphens; unique, and fit for a file
	Title string
	SVG   []byte // a whole file
}

const profilePrefix = "profile-"

// Drawings returns flowsheet, grid-diagram, blocks, composite, grand-composite and
// balanced-composite, and then a profile of each exchanger, heater and cooler, such
// as profile-e1. It leaves out those that the design gives nothing to draw for.
func (r *Report) Drawings() []Drawing { return slices.Clone(r.drawings()) }

func (r *Report) draw() []Drawing {
	var drawings []Drawing
	add := func(name, title string, draw func(title string) []byte) {
		if file := draw(title + " of " + label.Shorten(problemName(r.problem), 50)); file != nil {
			drawings = append(drawings, Drawing{Name: name, Title: title, SVG: file})
		}
	}
	add("flowsheet", "Flowsheet", func(title string) []byte { return draw.Flowsheet(r.plant, title, sentence(r.headline())) })
	add("grid-diagram", "Grid diagram", func(title string) []byte { return draw.GridDiagram(r.plant, title) })
	add("blocks", "Block grid", func(title string) []byte { return draw.Blocks(r.plant, title) })
	add("composite", "Composite curves", func(title string) []byte { return draw.Composites(r.targets, title) })
	add("grand-composite", "Grand composite curve", func(title string) []byte { return draw.GrandComposite(r.targets, title) })
	add("balanced-composite", "Balanced composite curves", func(title string) []byte { return draw.DesignComposites(r.profiles, title) })
	taken := map[string]bool{}
	for _, item := range r.plant.Equipment() {
		if len(item.Walls) == 0 {
			continue
		}
		name := profilePrefix + slug(item.ID)
		for n := len(drawings); taken[name]; n++ {
			name = fmt.Sprint(profilePrefix, slug(item.ID), "-", n)
		}
		taken[name] = true
		drawings = append(drawings, Drawing{
			Name: name, Title: "Temperature profile of " + label.Clean(item.ID), SVG: draw.Profile(item, r.profiles),
		})
	}
	return drawings
}

// sentence capitalises a text that starts with a word of ours.
func sentence(s string) string { return strings.ToUpper(s[:1]) + s[1:] }

// slug returns the ASCII letters and digits of an id, in lower case.
func slug(id string) string {
	const longest = 32
	s := strings.Map(func(r rune) rune {
		if 'a' <= r && r <= 'z' || '0' <= r && r <= '9' {
			return r
		}
		return -1
	}, strings.ToLower(id))
	if s == "" {
		return "unit"
	}
	return s[:min(len(s), longest)]
}
