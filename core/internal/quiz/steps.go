package quiz

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/leeway-solver/leeway/core/internal/api"
	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/run"
	"github.com/leeway-solver/leeway/core/internal/textbook"
	"github.com/leeway-solver/leeway/core/internal/textbook/trace"
)

// These questions show one step of an algorithm, and ask for the next.

func (a *asking) steps(algorithm string) *api.Steps {
	const mostSteps = 300
	return must(run.Trace(a.ctx, a.text, a.reading, api.Stepping{Algorithm: algorithm, Count: mostSteps}, api.Options{Effort: effort}))
}

// pick takes a step that meets the first test or, unless the problem can be drawn again, the second. It poses the one before it.
func (a *asking) pick(steps *api.Steps, tests ...func(before, step *trace.Step) bool) (*Posed, *trace.Step) {
	for _, test := range tests {
		var fitting []int
		for at := 1; at < len(steps.Steps); at++ {
			if test(&steps.Steps[at-1], &steps.Steps[at]) {
				fitting = append(fitting, at)
			}
		}
		if fitting != nil {
			at := fitting[a.Number%len(fitting)]
			before := steps.Steps[at-1]
			before.Choices, before.Focus, before.Domains = nil, nil, slices.Clone(before.Domains)
			for x := range before.Domains {
				before.Domains[x].Note, before.Domains[x].Lost = "", nil
			}
			return &Posed{Variants: len(fitting), Network: steps.Network, Step: &before}, &steps.Steps[at]
		} else if a.Seed != nil {
			break
		}
	}
	return nil, nil
}

func inHand(step *trace.Step) *trace.Arc {
	if at := slices.IndexFunc(step.Arcs, func(arc trace.Arc) bool { return arc.State == textbook.InHand }); at >= 0 {
		return &step.Arcs[at]
	}
	return nil
}

func (a *asking) arc() (*Posed, func(string) Verdict) {
	steps := a.steps("ac3")
	posed, step := a.pick(steps,
		func(_, step *trace.Step) bool {
			return inHand(step) != nil && step.Domains[inHand(step).Variable].Lost != nil
		},
		func(before, step *trace.Step) bool { return inHand(step) != nil && step.Counts[0] != before.Counts[0] })
	if posed == nil {
		return nil, nil
	}
	arc, lost := *inHand(step), []string{}
	x := steps.Network.Variables[arc.Variable]
	for _, value := range posed.Step.Domains[arc.Variable].Left {
		if posed.Choices = append(posed.Choices, x.Values[value]); slices.Contains(step.Domains[arc.Variable].Lost, value) {
			lost = append(lost, x.Values[value])
		}
	}
	posed.Step.Arcs, posed.Step.Lists, posed.Step.Says, posed.Several = []trace.Arc{arc}, nil, "", true
	posed.Asks = fmt.Sprintf("The domains are as shown. Which values of %s does the arc %s remove, by “%s”?", x.Name, arc.Name, steps.Network.Labels[arc.Tie])
	return posed, func(answer string) Verdict {
		given := strings.FieldsFunc(answer, func(r rune) bool { return r == '\n' })
		right := slices.Equal(slices.Compact(slices.Sorted(slices.Values(given))), slices.Sorted(slices.Values(lost)))
		return Verdict{right, cmp.Or(strings.Join(lost, ", "), "none"), step.Says}
	}
}

func nodes(step *trace.Step) float64 { return step.Counts[0].Value }

func current(step *trace.Step) string {
	return step.Tree[slices.IndexFunc(step.Tree, func(b trace.Branch) bool { return b.Current })].Label
}

func (a *asking) next() (*Posed, func(string) Verdict) {
	algorithm := cmp.Or(a.Algorithm, "bt")
	if searches := []string{"bt", "fc", "mac"}; !slices.Contains(searches, algorithm) {
		fault.Throw(fault.Errorf("%s", fault.Unknown("algorithm", algorithm, searches)))
	}
	steps := a.steps(algorithm)
	tries := func(before, step *trace.Step) bool { return nodes(step) == nodes(before)+1 && nodes(before) > 0 }
	// After a failure there is more to think about.
	posed, step := a.pick(steps, func(before, step *trace.Step) bool { return tries(before, step) && before.Kind == trace.Failure }, tries)
	if posed == nil {
		return nil, nil
	}
	for _, x := range steps.Network.Variables {
		for _, value := range x.Values {
			posed.Choices = append(posed.Choices, x.Name+" = "+value)
		}
	}
	posed.Asks = steps.Algorithm.Title + " has got to the step that is shown. It takes variables and values in their written order. What does it try next?"
	return posed, exactly(current(step), "It takes the next value of the deepest variable that has one left to try. "+step.Says)
}

func (a *asking) jump() (*Posed, func(string) Verdict) {
	steps := a.steps("cbj")
	goesBack := func(_, step *trace.Step) bool {
		return step.Kind == trace.Plain && step.Line == len(steps.Algorithm.Code) && len(step.Focus) == 2 && step.Counts[2].Value == 0
	}
	// Variables are taken in their order, so a jump passes over some.
	posed, step := a.pick(steps, func(before, step *trace.Step) bool { return goesBack(before, step) && step.Focus[1] < step.Focus[0]-1 }, goesBack)
	if posed == nil {
		return nil, nil
	}
	name := func(x int) string { return steps.Network.Variables[x].Name }
	for x := range step.Focus[0] {
		posed.Choices = append(posed.Choices, name(x))
	}
	posed.Asks = fmt.Sprintf("Conflict-directed backjumping has tried every value of %s in vain. To which variable does it go back?", name(step.Focus[0]))
	return posed, exactly(name(step.Focus[1]), fmt.Sprintf("%s %s. %s", name(step.Focus[0]), step.Domains[step.Focus[0]].Note, step.Says))
}
