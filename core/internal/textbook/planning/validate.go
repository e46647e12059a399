package planning

import (
	"fmt"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/format/pddl"
)

// Validate carries out a plan on the task as it was read. It shares nothing with the planners, or with their grounding.
func Validate(task *pddl.Task, plan []pddl.Atom) error {
	state := map[string]bool{}
	for _, fact := range task.Init {
		state[fact.String()] = true
	}
	for i, call := range plan {
		if err := carryOut(task, call, state); err != nil {
			return fmt.Errorf("action %d, %s: %w", i+1, call, err)
		}
	}
	for _, fact := range task.Goal {
		if !state[fact.String()] {
			return fmt.Errorf("the goal %s does not hold at the end", fact)
		}
	}
	return nil
}

func carryOut(task *pddl.Task, call pddl.Atom, state map[string]bool) error {
	at := slices.IndexFunc(task.Operators, func(o pddl.Operator) bool { return o.Name == call[0] && len(o.Parameters) == len(call)-1 })
	if at < 0 {
		return fmt.Errorf("the domain has no such action")
	}
	operator, objects := task.Operators[at], map[string]string{}
	for i, parameter := range operator.Parameters {
		if objects[parameter.Name] = call[i+1]; !task.IsA(call[i+1], parameter.Types) {
			return fmt.Errorf("%s is not of the type of %s", call[i+1], parameter.Name)
		}
	}
	filledIn := func(atom pddl.Atom) string {
		fact := slices.Clone(atom)
		for i, term := range atom[1:] {
			if object, isParameter := objects[term]; isParameter {
				fact[i+1] = object
			}
		}
		return fact.String()
	}
	for _, atom := range operator.Needs {
		if !state[filledIn(atom)] {
			return fmt.Errorf("its precondition %s does not hold", filledIn(atom))
		}
	}
	for _, atom := range operator.Deletes {
		delete(state, filledIn(atom))
	}
	for _, atom := range operator.Adds {
		state[filledIn(atom)] = true
	}
	return nil
}
