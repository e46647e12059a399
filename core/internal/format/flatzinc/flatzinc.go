// Package flatzinc reads what MiniZinc's compiler makes of a model.
//
// The compiler cuts each expression into pieces, and introduces a variable for each. The reader puts them together again,
// so that only the user's variables are scored, and the structure of a schedule shows.
//
// Calls whose names start with leeway_ say what the user has written. The package internal/minizinc adds them.
package flatzinc

import (
	"bytes"
	"slices"
	"strings"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// Recognises reports whether the text has a word that only a compiler writes, and begins as FlatZinc does.
func Recognises(text []byte) bool {
	const enough = 1 << 16
	marks := []string{"output_var", "output_array", "var_is_introduced", "constraint leeway_", "constraint int_", "constraint bool_", "constraint array_"}
	start := text[:bytes.LastIndexByte(text[:min(len(text), enough)], ';')+1]
	if len(text) > enough && len(start) == 0 {
		start = text[:bytes.IndexByte(text, ';')+1]
	}
	if !bytes.Contains(start, []byte(":")) && !bytes.Contains(start, []byte("constraint ")) ||
		!slices.ContainsFunc(marks, func(mark string) bool { return bytes.Contains(text, []byte(mark)) }) {
		return false
	}
	return func() (err error) { defer fault.Catch(&err); parse(start); return nil }() == nil
}

// reader turns a file into a problem.
type reader struct {
	*model.Builder
	*file
	// cells are the user's variables, and items the user's constraints, by their numbers.
	cells []cell
	items map[string]item
	// ranges has that of each variable of the model. For a derived one the builder knows it only at the end.
	ranges []interval.Range
	// tables has the arrays of numbers that elements look into, which many may share.
	tables map[*term][]int
	// orders has the conditions that are comparisons of lists, for which there is a propagator if they must hold.
	orders map[*model.Expr]*call
}

// Range implements model.Ranges.
func (r *reader) Range(x int) interval.Range { return r.ranges[x] }

// Read reads a problem.
func Read(text []byte) (_ *model.Problem, err error) {
	defer fault.Catch(&err)
	r := &reader{Builder: model.NewBuilder(), file: parse(text), items: map[string]item{}, tables: map[*term][]int{}, orders: map[*model.Expr]*call{}}
	if r.goal == "" {
		fault.Place{Line: bytes.Count(text, []byte("\n")) + 1}.Failf("the text ends without a solve item; it may be cut short")
	}
	r.describe()
	r.refuseOtherTypes()
	r.boundUnknowns()
	r.chooseDefinitions()
	r.declare(r.inOrder())
	for i := range r.calls {
		if c := &r.calls[i]; !c.isSpent {
			r.post(c)
		}
	}
	if r.goal != "satisfy" {
		r.Optimise(r.value(r.objective), r.goal == "maximize", fault.Place{})
	}
	p, err := r.Build()
	if err != nil {
		return nil, err
	}
	p.Strategy, p.Print = r.strategy(), r.printer()
	return p, nil
}

func (r *reader) refuseOtherTypes() {
	for _, v := range r.variables {
		name, place := v.name, v.place
		if v.cell != nil {
			name, place = v.cell.name, v.cell.place
		}
		subject := name + " is"
		if strings.HasPrefix(name, introducedPrefix) {
			subject = "an expression of the model needs"
		}
		switch v.kind {
		case floatKind:
			place.Failf("%s a float variable, and Leeway solves for integers; count in hundredths, or in another small unit", subject)
		case setKind:
			place.Failf("%s a set variable; compile the model with --solver leeway, which turns sets into Booleans", subject)
		}
	}
}
