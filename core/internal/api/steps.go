package api

import "github.com/leeway-solver/leeway/core/internal/textbook/trace"

// Stepping says which steps of which algorithm are wanted.
type Stepping struct {
	Algorithm string `json:"algorithm"`
	// From is the number of the first step, from 0. If there are not so many, it is the last.
	From int `json:"from,omitzero"`
	// Count is how many steps, at most 1,000. The default is 100.
	Count int `json:"count,omitzero"`
	// Until passes over steps, from that first one on, until one is a "failure", a "solution" or the "end".
	Until string       `json:"until,omitzero"`
	Picks []trace.Pick `json:"picks,omitzero"`
	// Old is the assignment that epdb mends. A variable that it leaves out starts at its first value.
	Old Solution `json:"old,omitzero"`
}

// Steps are some steps of an algorithm, in order.
type Steps struct {
	// Leeway is the version of this format.
	Leeway    int             `json:"leeway"`
	Algorithm trace.Algorithm `json:"algorithm"`
	// Network is there for algorithms whose steps have domains.
	Network *trace.Network `json:"network,omitzero"`
	Steps   []trace.Step   `json:"steps"`
	// Cut says that time ran out first, and that the last step is where the algorithm had got to.
	Cut     bool    `json:"cut,omitzero"`
	Seconds float64 `json:"seconds"`
}
