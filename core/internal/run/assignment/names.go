// Package assignment converts between a solution as users give it, by names and dates, and the values of a model.
package assignment

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/leeway-solver/leeway/core/internal/api"
	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/format/draft"
	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/model/calendar"
)

// Named is values as a solution.
func Named(p *model.Problem, values []int) api.Solution {
	solution := make(api.Solution, len(values))
	for x, v := range values {
		if variable := &p.Variables[x]; variable.IsOwn() {
			solution[variable.Name] = variable.Shown(v)
		}
	}
	return solution
}

// Numbered reads a solution as values, and tells which variables it gives. A named value that
// the variable does not list is an error; a number outside the domain is left to the checker.
func Numbered(p *model.Problem, solution api.Solution) (values []int, given []bool, err error) {
	values, given = make([]int, len(p.Variables)), make([]bool, len(p.Variables))
	index := p.IndexByName()
	for _, name := range slices.Sorted(maps.Keys(solution)) {
		x, known := index[name]
		if !known {
			return nil, nil, fault.Errorf("the solution has the unknown variable %q%s", fault.Shorten(name), fault.Suggest(name, p.Names()))
		}
		if values[x], err = numberOrStep(p, x, solution[name]); err != nil {
			return nil, nil, err
		}
		given[x] = true
	}
	return values, given, nil
}

// numberOrStep is NumberOf, where the start of a task may also be a date.
func numberOrStep(p *model.Problem, x int, value any) (int, error) {
	if date := dateIn(p, x, value); date != nil {
		step, _ := date.In(p.Schedule, false)
		return step, nil
	}
	return NumberOf(&p.Variables[x], value)
}

// dateIn is the value of a variable as a moment, if that is the start of a task in a dated plan and the value is a date.
func dateIn(p *model.Problem, x int, value any) *draft.Moment {
	if text, isText := value.(string); isText && p.Schedule != nil && p.Schedule.Clock != nil && x < len(p.Schedule.Tasks) {
		if date, valid := calendar.ParseDate(text); valid {
			return &draft.Moment{Date: &date}
		}
	}
	return nil
}

// NumberOf is a value as the model has it.
func NumberOf(variable *model.Variable, value any) (int, error) {
	if variable.Symbols != nil {
		symbol, isText := value.(string)
		if number, isInt := value.(int); isInt && slices.Contains(variable.Symbols, strconv.Itoa(number)) {
			symbol = strconv.Itoa(number) // a sheet cannot tell the name 1 from the number
		} else if !isText {
			return 0, fault.Errorf("%q takes named values, such as %q, not %v", variable.Name, variable.Symbols[0], value)
		}
		if rank := slices.Index(variable.Symbols, symbol); rank >= 0 {
			return rank, nil
		}
		return 0, fault.Errorf("%q has the %s", variable.Name, fault.Unknown("value", symbol, variable.Symbols))
	}
	scale := max(variable.Scale, 1)
	switch number := value.(type) {
	case int:
		return interval.Times(number, scale), nil
	case float64:
		if steps, whole := model.InSteps(number, scale); whole {
			return steps, nil
		}
	}
	if text, isText := value.(string); isText && strings.Count(text, "-") == 2 {
		return 0, fault.Errorf("%q cannot start at %q: that is no date, or the problem has none", variable.Name, fault.Shorten(text))
	} else if scale > 1 {
		return 0, fault.Errorf("%q takes multiples of %g, not %#v", variable.Name, 1/float64(scale), value)
	}
	return 0, fault.Errorf("%q takes integers, not %#v", variable.Name, value)
}

// Completed reads a solution that gives every unknown, and computes the derived variables that it leaves out.
func Completed(p *model.Problem, solution api.Solution) ([]int, error) {
	values, given, err := Numbered(p, solution)
	if err != nil {
		return nil, err
	}
	inside := true
	for _, x := range p.Unknowns() {
		if !given[x] {
			return nil, fault.Errorf("the solution has no value for %q", p.Variables[x].Name)
		}
		inside = inside && p.Variables[x].Domain.Has(values[x])
	}
	if inside {
		computed := append([]int(nil), values...)
		p.Derive(computed)
		for _, x := range p.Derived {
			if !given[x] {
				values[x] = computed[x]
			}
		}
	}
	return values, nil
}
