package draw

import (
	"fmt"
	"math"
	"slices"

	"github.com/whens/whens/internal/report/label"
	"github.com/whens/whens/internal/report/plant"
	"github.com/whens/whens/internal/report/svg"
	"github.com/whens/whens/network"
)

var (
	largeChart = xy(460, 320)
	smallChart = xy(270, 160)
	pinchStyle = svg.Style{Stroke: ink, Width: 1.2, Dash: "4 3"}
)

func curveOf(points []network.CurvePoint) []svg.Point {
	curve := make([]svg.Point, len(points))
	for i, p := range points {
		curve[i] = xy(p.Heat, p.T)
	}
	return curve
}

func targetRemark(t network.Targets) string {
	remark := "Minimum approach " + label.Number(t.MinApproach) + " K."
	if t.Guide {
		remark += " Streams at supply pressure and no cycle: only a guide."
	}
	return remark
}

// markUtilities draws the least utilities as bars, each from a point to the right.
func (c *chart) markUtilities(t network.Targets, hot, cold svg.Point) {
	bar := func(name, colour string, from svg.Point, duty float64) {
		if duty > 0 {
			c.plot("least "+name+" utility, "+label.KW(duty), svg.Style{Stroke: colour, Width: 6}, from, from.Add(xy(duty, 0)))
		}
	}
	bar("hot", "#f2a7a0", hot, t.HotUtility)
	bar("cold", "#9cc7f0", cold, t.ColdUtility)
}

// markPinches draws a line for each pinch, and names the first few in the key.
func (c *chart) markPinches(t network.Targets, line func(network.Pinch) []svg.Point) {
	const mostNamed = 3
	for i, pinch := range t.Pinches {
		c.plot(fmt.Sprintf("pinch, %s hot and %s cold", label.Kelvin(pinch.Hot), label.Kelvin(pinch.Cold)), pinchStyle, line(pinch)...)
		if i >= mostNamed {
			c.key = c.key[:len(c.key)-1]
		}
	}
}

// Composites draws the hot and cold composite curves, or returns nil if no stream
// has to be heated or cooled.
func Composites(t network.Targets, title string) []byte {
	hot, cold := curveOf(t.HotComposite), curveOf(t.ColdComposite)
	if len(hot)+len(cold) == 0 {
		return nil
	}
	c := newChart(largeChart, "Heat (kW)", "Temperature (K)", hot, cold)
	var top, bottom svg.Point
	if len(cold) > 0 {
		top = cold[len(cold)-1].Add(xy(-t.HotUtility, 0))
	}
	if len(hot) > 0 {
		bottom = hot[0]
	}
	c.plot("hot composite", curveStyle(red), hot...)
	c.plot("cold composite", curveStyle(blue), cold...)
	c.markUtilities(t, top, bottom)
	c.markPinches(t, func(pinch network.Pinch) []svg.Point {
		heat := max(heatBelow(hot, pinch.Hot), heatBelow(cold, pinch.Cold))
		return []svg.Point{xy(heat, c.y.lo), xy(heat, c.y.hi)}
	})
	return c.finish(title, targetRemark(t))
}

// heatBelow returns the heat at which a composite curve first reaches the temperature t.
func heatBelow(curve []svg.Point, t float64) float64 {
	const rounding = 1e-6
	var heat float64
	for i, b := range curve {
		if heat = b.X; b.Y >= t-rounding {
			if i > 0 && b.Y > t {
				a := curve[i-1]
				heat -= (b.X - a.X) * (b.Y - t) / (b.Y - a.Y)
			}
			break
		}
	}
	return heat
}

// GrandComposite draws the grand composite curve, or returns nil as [Composites] does.
func GrandComposite(t network.Targets, title string) []byte {
	curve := curveOf(t.GrandComposite)
	if len(curve) < 2 || len(t.HotComposite)+len(t.ColdComposite) == 0 {
		return nil
	}
	c := newChart(largeChart, "Net heat flow (kW)", "Shifted temperature (K)", curve)
	c.plot("grand composite", curveStyle(mixed[0]), curve...)
	c.markUtilities(t, xy(0, curve[len(curve)-1].Y), xy(0, curve[0].Y))
	c.markPinches(t, func(pinch network.Pinch) []svg.Point {
		shifted := (pinch.Hot + pinch.Cold) / 2
		return []svg.Point{xy(0, shifted), xy(c.x.hi, shifted)}
	})
	return c.finish(title, targetRemark(t))
}

// Profile draws the temperatures along an exchanger, a heater or a cooler. The
// walls of a multi-stream exchanger lie side by side, so its streams are drawn
// against the share of their duty.
func Profile(item *plant.Item, profiles map[string][]network.ProfilePoint) []byte {
	xTitle := "Heat from the cold end (kW)"
	along := func(_ string, p network.ProfilePoint) float64 { return p.Duty }
	if item.Kind == plant.MultiStream {
		xTitle = "Share of each duty, from the cold end (%)"
		along = func(wall string, p network.ProfilePoint) float64 {
			return 100 * p.Duty / max(profiles[wall][len(profiles[wall])-1].Duty, math.SmallestNonzeroFloat64)
		}
	}
	var names, colours []string
	var curves [][]svg.Point
	for _, side := range []plant.Role{plant.Hot, plant.Cold} {
		palette := map[plant.Role][]string{plant.Hot: warm, plant.Cold: cool}[side]
		for i, wall := range wallsOn(item, side) {
			var curve []svg.Point
			for _, p := range profiles[wall] {
				curve = append(curve, xy(along(wall, p), map[plant.Role]float64{plant.Hot: p.Hot, plant.Cold: p.Cold}[side]))
			}
			curves, colours = append(curves, curve), append(colours, palette[i%len(palette)])
		}
		names = append(names, item.Side(side)...)
	}
	c := newChart(smallChart, xTitle, "Temperature (K)", curves...)
	for i, curve := range curves {
		c.plot(label.Shorten(names[i], 36), curveStyle(colours[i]), curve...)
	}
	gap := func(p network.ProfilePoint) float64 { return p.Hot - p.Cold }
	wall := item.Walls[slices.IndexFunc(item.Walls, func(u network.Unit) bool { return u.Approach == item.Approach })].ID
	closest := profiles[wall][0]
	for _, p := range profiles[wall] {
		if gap(p) < gap(closest) {
			closest = p
		}
	}
	dots := func(points ...svg.Point) {
		for _, p := range points {
			c.Circle(svg.Style{Fill: ink}, p, 2.5)
		}
	}
	x := along(wall, closest)
	dots(c.pixels(xy(x, closest.Hot), xy(x, closest.Cold))...)
	c.key = append(c.key, keyEntry{"least approach", func(at svg.Point) { dots(at.Add(xy(8, -4)), at.Add(xy(8, 4))) }})
	return c.finish(short(item.ID)+", "+string(item.Kind),
		fmt.Sprintf("%s, %s m², least approach %s K", label.KW(item.Duty), label.Number(item.Area), label.Fixed(item.Approach, 2)))
}

// wallsOn returns a wall for each name that [plant.Item.Side] gives.
func wallsOn(item *plant.Item, side plant.Role) []string {
	var walls []string
	for _, p := range item.Passages {
		if p.Role == side {
			walls = append(walls, p.Wall)
		}
	}
	for _, name := range item.Utilities(side) {
		walls = append(walls, item.Walls[slices.IndexFunc(item.Walls, func(u network.Unit) bool { return u.Utility == name })].ID)
	}
	return walls
}
