package report

import (
	"fmt"
	"io"
	"strings"

	"github.com/whens/whens/internal/report/label"
	"github.com/whens/whens/network"
	"github.com/whens/whens/problem"
)

// WriteTargets writes the energy targets of a problem as text, with their notes
// and the problem's.
func WriteTargets(w io.Writer, p *problem.Problem, t network.Targets) error {
	var out page
	out.paragraph("", fmt.Sprintf("%s: energy targets at a minimum approach of %s K", problemName(p), label.Number(t.MinApproach)))
	out.blank()
	rows := [][]string{
		{"Least hot utility", label.Fixed(t.HotUtility, 2) + " kW"},
		{"Least cold utility", label.Fixed(t.ColdUtility, 2) + " kW"},
		{"Most heat recovery", label.Fixed(t.HeatRecovery, 2) + " kW"},
	}
	for _, pinch := range pinchLines(t) {
		rows = append(rows, []string{"Pinch", pinch})
	}
	rows = append(rows, []string{"Least number of units", fmt.Sprintf("%d; %d at the least utility", t.MinUnits, t.MinUnitsPinched)})
	out.columns(rows, nil, pageWidth)
	out.bullets("Notes", t.Notes, p.Notes)
	return out.writeTo(w)
}

func problemName(p *problem.Problem) string {
	if strings.TrimSpace(p.Name) == "" {
		return "Unnamed problem"
	}
	return label.Clean(p.Name)
}

func pinchLines(t network.Targets) []string {
	if len(t.Pinches) == 0 {
		return []string{"none (a threshold problem)"}
	}
	both := func(kelvin float64) string {
		return fmt.Sprintf("%s K (%s °C)", label.Fixed(kelvin, 2), label.Fixed(kelvin-zeroCelsius, 2))
	}
	var lines []string
	for _, pinch := range t.Pinches {
		lines = append(lines, both(pinch.Hot)+" hot, "+both(pinch.Cold)+" cold")
	}
	return lines
}

func (r *Report) targetTable() Table {
	t := Table{Name: "targets", Title: "Design beside the energy targets", columns: []column{
		textColumn("Quantity"), {"Design", "", fourDigits}, {"Target", "", fourDigits}, textColumn("Unit"),
	}}
	use := usageOf(r.design)
	t.add("hot utility", use.load[network.Heater], r.targets.HotUtility, "kW")
	t.add("cold utility", use.load[network.Cooler], r.targets.ColdUtility, "kW")
	t.add("heat recovery", use.load[network.Exchanger], r.targets.HeatRecovery, "kW")
	t.add("matches, with heaters and coolers", float64(use.walls), float64(r.targets.MinUnits), nil)
	if len(r.design.Shafts) > 0 {
		t.add("net power bought", use.netPower(), nil, "kW")
	}
	return t
}

// targetNotes returns the pinches and the targets' own caveats.
func (r *Report) targetNotes() []string {
	pinches := fmt.Sprintf("Pinch at a minimum approach of %s K: %s.",
		label.Number(r.targets.MinApproach), strings.Join(pinchLines(r.targets), "; "))
	return append([]string{pinches}, r.targets.Notes...)
}
