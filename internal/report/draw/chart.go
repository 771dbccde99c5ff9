package draw

import (
	"math"

	"github.com/whens/whens/internal/report/label"
	"github.com/whens/whens/internal/report/svg"
)

// axis maps a range of values onto a length, with ticks at round numbers.
type axis struct{ lo, hi, step, length float64 }

// newAxis returns an axis from lo to hi whose ticks are at least room apart.
func newAxis(lo, hi, length, room float64) axis {
	const leastRange = 0.01
	a := axis{lo: lo, hi: max(hi, lo+leastRange), length: length}
	finest := (a.hi - a.lo) * room / length
	power := math.Pow(10, math.Floor(math.Log10(finest)))
	for _, multiple := range []float64{10, 5, 2, 1} {
		if multiple*power >= finest {
			a.step = multiple * power
		}
	}
	return a
}

func (a axis) at(v float64) float64 { return a.length * (v - a.lo) / (a.hi - a.lo) }

// ticks calls mark with the place and the text of each tick.
func (a axis) ticks(mark func(at float64, text svg.Text)) {
	decimals := max(0, -int(math.Floor(math.Log10(a.step)+1e-9)))
	first := math.Ceil(a.lo/a.step - 1e-9)
	for i := range int(a.hi/a.step+1e-9-first) + 1 {
		v := (first + float64(i)) * a.step
		mark(a.at(v), noteFont.Of(label.Fixed(v, decimals)))
	}
}

// chart is a plot of temperature. Its only labels stand outside the frame.
type chart struct {
	svg.Canvas
	x, y axis
	key  []keyEntry
}

// newChart draws axes that hold all the curves, whose X is heat and whose Y is in K.
func newChart(size svg.Point, xTitle, yTitle string, curves ...[]svg.Point) *chart {
	lo, hi := xy(0, math.Inf(1)), xy(0, math.Inf(-1))
	for _, curve := range curves {
		for _, p := range curve {
			lo.Y, hi = min(lo.Y, p.Y), xy(max(hi.X, p.X), max(hi.Y, p.Y))
		}
	}
	pad := max(0.06*(hi.Y-lo.Y), 0.5)
	c := &chart{
		x: newAxis(0, hi.X, size.X, max(42, 12+noteFont.Of(label.Fixed(hi.X, 0)).Size().X)),
		y: newAxis(max(0, lo.Y-pad), hi.Y+pad, size.Y, 24),
	}
	rule := svg.Style{Stroke: hairline, Width: 1}
	c.x.ticks(func(x float64, text svg.Text) {
		c.Line(rule, xy(x, 0), xy(x, -size.Y))
		c.Write(text, xy(x, 7), below)
	})
	c.y.ticks(func(y float64, text svg.Text) {
		c.Line(rule, xy(0, -y), xy(size.X, -y))
		c.Write(text, xy(-7, -y), left)
	})
	c.Rect(svg.Style{Stroke: steel, Width: 1}, svg.Between(centred, xy(size.X, -size.Y)), 0)
	c.Write(plainFont.Of(xTitle), xy(size.X/2, 23), below)
	c.Write(plainFont.Of(yTitle), xy(c.Bounds().Min.X, -size.Y-9), aboveRight)
	return c
}

func (c *chart) pixels(curve ...svg.Point) []svg.Point {
	points := make([]svg.Point, len(curve))
	for i, p := range curve {
		points[i] = xy(c.x.at(p.X), -c.y.at(p.Y))
	}
	return points
}

// plot draws a curve and adds it to the key.
func (c *chart) plot(name string, style svg.Style, curve ...svg.Point) {
	if len(curve) > 1 {
		c.Line(style, c.pixels(curve...)...)
		c.key = append(c.key, lineKey(&c.Canvas, name, style))
	}
}

func (c *chart) finish(title, remark string) []byte {
	writeKey(&c.Canvas, c.key)
	return finish(&c.Canvas, title, remark)
}

func curveStyle(colour string) svg.Style { return svg.Style{Stroke: colour, Width: 2.2} }
