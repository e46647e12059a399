package textbook

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/textbook/trace"
)

// Picture is the network as a page draws it.
func (n *Network) Picture() *trace.Network {
	picture := &trace.Network{Variables: []trace.Unknown{}, Ties: [][]int{}, Shape: n.shape()}
	for x, values := range n.Values {
		unknown := trace.Unknown{Name: n.problem.Variables[n.Unknowns[x]].Name}
		for a := range values {
			unknown.Values = append(unknown.Values, n.Value(x, a))
		}
		picture.Variables = append(picture.Variables, unknown)
	}
	for _, c := range n.constraints {
		if len(c.scope) > 1 {
			picture.Ties, picture.Labels = append(picture.Ties, c.scope), append(picture.Labels, c.label())
		}
	}
	return picture
}

// shape knows queens and maps by what their constraints allow, however they were written.
func (n *Network) shape() string {
	const mostColours = 8
	ties, size := slices.DeleteFunc(slices.Clone(n.constraints), func(c *constraint) bool { return len(c.scope) < 2 }), len(n.Values)
	if len(ties) == 0 || slices.ContainsFunc(n.Values, func(values []int) bool { return !slices.Equal(values, n.Values[0]) }) {
		return ""
	}
	values := len(n.Values[0])
	switch {
	case values == size && len(ties) == size*(size-1)/2 && n.allSay(ties, func(apart, a, b int) bool { return a != b && a-b != apart && b-a != apart }):
		return "board"
	// A map in the plane has fewer than three borders for each region.
	case values <= mostColours && len(ties) <= max(3*size-6, 1) && n.allSay(ties, func(_, a, b int) bool { return a != b }):
		return "map"
	}
	return ""
}

// allSay reports whether each constraint is on two variables, and allows what the rule does. Of a large one it takes a sample.
func (n *Network) allSay(ties []*constraint, rule func(apart, a, b int) bool) bool {
	value, count := make([]int, len(n.Values)), len(n.Values[0])
	for _, c := range ties {
		if len(c.scope) != 2 {
			return false
		}
		x, y := c.scope[0], c.scope[1]
		for value[x] = 0; value[x] < count; value[x] += 1 + count*count/200 {
			for value[y] = 0; value[y] < count; value[y]++ {
				if n.allows(c, value) != rule(y-x, value[x], value[y]) {
					return false
				}
			}
		}
	}
	return true
}
