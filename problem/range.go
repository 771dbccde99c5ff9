package problem

import (
	"encoding/json"
	"fmt"
)

// Range is a closed interval. Its zero value means "not stated". In a file it
// is a number or [lo, hi].
type Range struct{ Lo, Hi float64 }

// Exactly returns the range that holds v alone.
func Exactly(v float64) Range { return Range{Lo: v, Hi: v} }

// Between returns the range from lo to hi.
func Between(lo, hi float64) Range { return Range{Lo: lo, Hi: hi} }

// IsZero reports whether the range is not stated.
func (r Range) IsZero() bool { return r == Range{} }

// Fixed reports whether the range is stated and holds one value.
func (r Range) Fixed() bool { return !r.IsZero() && r.Lo == r.Hi }

// Contains reports whether v lies in the range, or at most tolerance outside it.
func (r Range) Contains(v, tolerance float64) bool {
	return r.Lo-tolerance <= v && v <= r.Hi+tolerance
}

// Clamp returns the value of the range that is nearest to v.
func (r Range) Clamp(v float64) float64 { return min(r.Hi, max(r.Lo, v)) }

// hull returns the least range that holds both; an unstated one adds nothing.
func (r Range) hull(other Range) Range {
	switch {
	case r.IsZero():
		return other
	case other.IsZero():
		return r
	}
	return Range{Lo: min(r.Lo, other.Lo), Hi: max(r.Hi, other.Hi)}
}

// String returns "v" or "lo to hi".
func (r Range) String() string {
	if r.Lo == r.Hi {
		return fmt.Sprintf("%.6g", r.Lo)
	}
	return fmt.Sprintf("%.6g to %.6g", r.Lo, r.Hi)
}

// MarshalJSON writes a number or [lo, hi].
func (r Range) MarshalJSON() ([]byte, error) {
	if r.Lo == r.Hi {
		return json.Marshal(r.Lo)
	}
	return json.Marshal([2]float64{r.Lo, r.Hi})
}

// UnmarshalJSON reads a number or [lo, hi].
func (r *Range) UnmarshalJSON(data []byte) error {
	var one float64
	if json.Unmarshal(data, &one) == nil {
		*r = Exactly(one)
		return nil
	}
	var two []float64
	if json.Unmarshal(data, &two) != nil || len(two) != 2 {
		return fmt.Errorf("%.40s is not a range; write a number or [lo, hi]", data)
	}
	*r = Between(two[0], two[1])
	return nil
}
