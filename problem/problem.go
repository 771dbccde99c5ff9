// Package problem describes what a user asks for: streams, utilities, the
// equipment on offer and its cost, an objective and restrictions.
//
// Numbers are in K, MPa, kg/s, kJ/kg, kW, m², $ and years. A field left at its
// zero value takes the default that its comment gives.
package problem

import (
	"github.com/whens/whens/cost"
	"github.com/whens/whens/thermo"
)

// Version is the version of the problem file format.
const Version = 1

// Problem is a work and heat exchanger network synthesis problem.
type Problem struct {
	Version     int       `json:"version,omitempty"`
	Name        string    `json:"name"`
	MinApproach float64   `json:"min_approach"` // K, everywhere along every exchanger
	Streams     []Stream  `json:"streams"`
	Utilities   []Utility `json:"utilities,omitempty"`

	// Equipment holds the cost laws. Heaters and coolers default to the
	// exchanger's. A compressor, expander or valve is offered only if listed.
	Equipment    map[cost.Kind]cost.Law `json:"equipment,omitempty"`
	AnnualFactor float64                `json:"annual_factor,omitempty"` // 1/yr; default 1
	Electricity  Electricity            `json:"electricity,omitzero"`

	Objective    Goal         `json:"objective,omitempty"` // default TAC
	Ambient      float64      `json:"ambient,omitempty"`   // K; default 298.15
	Restrictions Restrictions `json:"restrictions,omitzero"`
	Grid         Grid         `json:"grid,omitzero"`

	// Minimize, if set, takes the place of Objective.
	Minimize cost.Objective `json:"-"`
	// Constraints are further limits that every design must keep.
	Constraints []cost.Constraint `json:"-"`
	// Notes say what a reader assumed or ignored; reports repeat them.
	Notes []string `json:"-"`
}

// Stream is a process stream, or a closed cycle. It has either CP, or Flow and Fluid.
type Stream struct {
	Name string `json:"name"`

	CP    float64 `json:"cp,omitempty"`    // kW/K; the stream counts as 1 kg/s
	Gamma float64 `json:"gamma,omitempty"` // with CP, makes the stream an ideal gas

	Flow  Range        `json:"flow,omitzero"` // kg/s; a range only for a cycle
	Fluid thermo.Fluid `json:"fluid,omitzero"`

	Supply Supply `json:"supply,omitzero"`
	// Target defaults to any temperature, and to the supply pressure.
	Target Window `json:"target,omitzero"`
	// Limits hold at every point of the stream. Pressure defaults to the span
	// of supply and target; for temperature see [Problem.Bounds].
	Limits Window `json:"limits,omitzero"`

	Film float64 `json:"film,omitempty"` // kW/(m² K); default 1
	// Cycle makes the stream a closed loop, which has Limits but no Supply or Target.
	Cycle bool `json:"cycle,omitempty"`
}

// Supply is the state in which a stream arrives. P may be 0, for unstated, where
// pressure plays no part.
type Supply struct {
	T float64 `json:"t"`
	P float64 `json:"p,omitempty"`
}

// Window is a range of temperatures and a range of pressures.
type Window struct {
	T Range `json:"t,omitzero"`
	P Range `json:"p,omitzero"`
}

// UtilityKind says whether a utility heats or cools.
type UtilityKind string

// The kinds of utility.
const (
	Hot  UtilityKind = "hot"
	Cold UtilityKind = "cold"
)

// Utility is a source or sink of heat, available in any amount.
type Utility struct {
	Name  string      `json:"name"`
	Kind  UtilityKind `json:"kind"`
	TIn   float64     `json:"t_in"`
	TOut  float64     `json:"t_out"`
	Price float64     `json:"price,omitempty"` // $/(kW yr)
	Film  float64     `json:"film,omitempty"`  // kW/(m² K); default 1
	U     float64     `json:"u,omitempty"`     // overall coefficient; if set, no film counts
}

// Electricity holds the prices of power, in $/(kW yr).
type Electricity struct {
	Buy  float64 `json:"buy"`
	Sell float64 `json:"sell"`
}

// Goal names a built-in objective.
type Goal string

// The built-in objectives; package cost defines each.
const (
	TAC        Goal = "tac"
	Exergy     Goal = "exergy"
	UtilityUse Goal = "utility"
	UnitCount  Goal = "units"
)

// Match names two streams, or a stream and a utility, in either order.
type Match [2]string

// Is reports whether the match joins a and b.
func (m Match) Is(a, b string) bool { return m == Match{a, b} || m == Match{b, a} }

// RequiredDuty is the least duty, in kW, of a unit that counts as a required match.
const RequiredDuty = 1.0

// Restrictions rule out designs that a plant could not accept.
type Restrictions struct {
	Forbidden []Match `json:"forbidden_matches,omitempty"`
	// Required matches each need a unit of at least RequiredDuty.
	Required []Match `json:"required_matches,omitempty"`
	// MaxUnits caps [cost.UnitCount]; 0 means no cap.
	MaxUnits int `json:"max_units,omitempty"`
	// MaxPressureRatio caps high over low pressure in each compressor and expander; 0 means no cap.
	MaxPressureRatio float64 `json:"max_pressure_ratio,omitempty"`
	// NoSplit names streams that stay whole, also inside multi-stream exchangers.
	NoSplit []string `json:"no_split,omitempty"`
}

// Walls says which neighbouring blocks may exchange heat.
type Walls string

// The directions in which heat may flow between blocks.
const (
	Both       Walls = "both"
	Horizontal Walls = "horizontal" // between neighbours in a row
	Vertical   Walls = "vertical"   // between neighbours in a column
)

// Grid shapes the block superstructure. What is stated binds every solver.
// The switches are on unless set to false.
type Grid struct {
	Rows    int   `json:"rows,omitempty"` // with Columns; 0 leaves the size to the library
	Columns int   `json:"columns,omitempty"`
	Jumps   *bool `json:"jumps,omitempty"`
	// Splits, when false, gives each block one inlet and one outlet. A block may
	// still have several walls, which makes a multi-stream exchanger.
	Splits *bool `json:"splits,omitempty"`
	Valves *bool `json:"valves,omitempty"`
	Walls  Walls `json:"walls,omitempty"`  // default Both
	Shafts int   `json:"shafts,omitempty"` // most shafts; 0 leaves it to the library
}

// Sized reports whether the grid states its rows and columns.
func (g Grid) Sized() bool { return g.Rows > 0 && g.Columns > 0 }

// HasJumps reports whether a stream may jump between blocks that do not touch.
func (g Grid) HasJumps() bool { return g.Jumps == nil || *g.Jumps }

// HasSplits reports whether a stream may split between blocks.
func (g Grid) HasSplits() bool { return g.Splits == nil || *g.Splits }
