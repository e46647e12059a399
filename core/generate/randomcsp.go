package generate

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// mulberry is the generator mulberry32, which is as easy to repeat in JavaScript.
type mulberry uint32

func (state *mulberry) below(n int) int {
	*state += 0x6d2b79f5
	s := uint32(*state)
	t := (s ^ s>>15) * (s | 1)
	t ^= t + (t^t>>7)*(t|61)
	return int(uint64(t^t>>14) * uint64(n) >> 32)
}

// sample draws count different integers below n, and lists them in order.
func (state *mulberry) sample(n, count int) []int {
	chosen := make(map[int]bool, count)
	for len(chosen) < count {
		chosen[state.below(n)] = true
	}
	return slices.Sorted(maps.Keys(chosen))
}

// RandomCSP makes a random binary problem of model B, as JSON: so many constraints, on different
// pairs of variables, each of which forbids the same share of the pairs of values.
func RandomCSP(variables, values, constraints int, tightness float64, seed int) ([]byte, error) {
	const mostVariables, mostValues = 65_536, 65_536 // so that the pairs can be numbered in 32 bits
	if err := cmp.Or(
		within("the number of variables", variables, 1, mostVariables),
		within("the number of values", values, 1, mostValues),
		within("the number of constraints", constraints, 0, variables*(variables-1)/2),
		within("the tightness", tightness, 0, 1),
	); err != nil {
		return nil, err
	}
	forbidden := int(math.Round(tightness * float64(values) * float64(values)))
	if 2*float64(forbidden+1)*float64(constraints) > model.MaxTableCells {
		return nil, fault.Errorf("the tables would exceed the limit of 20,000,000 cells")
	}
	state := mulberry(seed)
	text := appendVariables([]byte(`{"leeway":1,`+"\n"), variables, values)
	text = append(text, `"constraints":[`...)
	x, firstPairOfX := 0, 0
	for i, pair := range state.sample(variables*(variables-1)/2, constraints) {
		for ; pair-firstPairOfX >= variables-1-x; x++ {
			firstPairOfX += variables - 1 - x
		}
		text = fmt.Appendf(separate(text, i), "\n"+`{"type":"table","scope":["x%d","x%d"],"forbidden":`, x, x+1+pair-firstPairOfX)
		text = append(appendPairs(text, state.sample(values*values, forbidden), values), '}')
	}
	return append(text, "]}\n"...), nil
}

func appendVariables(text []byte, variables, values int) []byte {
	text = append(text, `"variables":[`...)
	for x := range variables {
		text = fmt.Appendf(separate(text, x), "\n"+`{"name":"x%d","min":0,"max":%d}`, x, values-1)
	}
	return append(text, "],\n"...)
}

func appendPairs(text []byte, pairs []int, values int) []byte {
	text = append(text, '[')
	for i, pair := range pairs {
		text = strconv.AppendInt(append(separate(text, i), '['), int64(pair/values), 10)
		text = append(strconv.AppendInt(append(text, ','), int64(pair%values), 10), ']')
	}
	return append(text, ']')
}

// separate adds the comma that goes before every item but the first.
func separate(text []byte, item int) []byte {
	if item == 0 {
		return text
	}
	return append(text, ',')
}
