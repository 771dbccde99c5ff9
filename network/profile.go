package network

import (
	"fmt"
	"slices"

	"github.com/whens/whens/problem"
	"github.com/whens/whens/thermo"
)

// ProfilePoint is a place along a counter-current exchanger, heater or cooler.
type ProfilePoint struct {
	Duty      float64 // kW transferred between the cold end and here
	Hot, Cold float64 // K
}

// Profiles returns, by unit id, the temperatures along each exchanger, heater and
// cooler: at both ends and at every bubble and dew point between.
func Profiles(p *problem.Problem, n Network) (map[string][]ProfilePoint, error) {
	d, err := Rate(p, n)
	if err != nil {
		return nil, fmt.Errorf("temperature profiles: %w", err)
	}
	w, _ := wire(d.Network)
	r := newRating(p, w)
	profiles := map[string][]ProfilePoint{}
	for _, u := range d.Units {
		if transfersHeat(u.Kind) {
			profiles[u.ID] = r.profile(u)
		}
	}
	return profiles, nil
}

// side is the temperature of one side against heat, from the cold end.
type side []thermo.State

func (r *rating) streamSide(coldEnd, hotEnd Pipe) side {
	return r.fluid(coldEnd).Isobar(coldEnd.H, hotEnd.H, coldEnd.P)
}

func (r *rating) utilitySide(name string) side {
	t := r.problem.Utilities[r.problem.UtilityIndex(name)].Temperatures()
	return side{{T: t.Lo, H: 0}, {T: t.Hi, H: 1}}
}

// share returns the part of the duty that lies between the cold end and state i.
func (s side) share(i int) float64 {
	if last := len(s) - 1; 0 < i && i < last {
		return (s[i].H - s[0].H) / (s[last].H - s[0].H)
	}
	return min(1, float64(i))
}

func (s side) temperature(share float64) float64 {
	i := 1
	for i < len(s)-1 && share > s.share(i) {
		i++
	}
	return s[i-1].T + (s[i].T-s[i-1].T)*(share-s.share(i-1))/(s.share(i)-s.share(i-1))
}

func (r *rating) profile(u Unit) []ProfilePoint {
	in, out := r.pipes(u.In), r.pipes(u.Out)
	var hot, cold side
	switch u.Kind {
	case Heater:
		hot, cold = r.utilitySide(u.Utility), r.streamSide(in[0], out[0])
	case Cooler:
		hot, cold = r.streamSide(out[0], in[0]), r.utilitySide(u.Utility)
	default:
		hot, cold = r.streamSide(out[0], in[0]), r.streamSide(in[1], out[1])
	}
	var shares []float64
	for _, s := range []side{hot, cold} {
		for i := range s {
			shares = append(shares, s.share(i))
		}
	}
	slices.Sort(shares)
	var profile []ProfilePoint
	for _, x := range slices.Compact(shares) {
		profile = append(profile, ProfilePoint{Duty: x * u.Duty, Hot: hot.temperature(x), Cold: cold.temperature(x)})
	}
	return profile
}
