package jsonform

import (
	"slices"
	"strconv"

	"github.com/leeway-solver/leeway/core/internal/format/jsondoc"
	"github.com/leeway-solver/leeway/core/internal/model"
)

func allDifferentType() constraintType {
	return constraintType{"allDifferent", []string{"scope", "except"}, (*reader).allDifferent}
}

func (r *reader) allDifferent(item jsondoc.Node, c model.Constraint) {
	scope, except := r.terms(item, "scope", &c), wholeNumbers(item.Get("except"))
	symbolic, sameLists, seen := 0, true, map[int]bool{}
	for _, t := range scope {
		if t.symbols != nil {
			symbolic++
		}
		if sameLists = sameLists && slices.Equal(t.symbols, scope[0].symbols); t.Op == model.Var && seen[t.Value] && except == nil {
			item.Get("scope").Failf("the scope names a variable twice, and none differs from itself")
		}
		seen[t.Value] = seen[t.Value] || t.Op == model.Var
	}
	switch {
	case symbolic > 0 && (symbolic < len(scope) || except != nil):
		item.Get("scope").Failf("the scope mixes integers and named values")
	case !sameLists:
		for i, t := range scope {
			scope[i].Expr = r.parser.Code(t.Value)
		}
	}
	r.builder.AddAllDifferent(c, expressions(scope), except)
}

func wholeNumbers(list jsondoc.Node) (numbers []int) {
	for entry := range list.Items() {
		numbers = append(numbers, entry.Int())
	}
	return numbers
}

func (w *writer) AllDifferent(r *model.AllDifferent) bool {
	symbols := w.problem.Variables[r.Variables[0]].Symbols
	unlike := func(x int) bool { return !slices.Equal(w.problem.Variables[x].Symbols, symbols) }
	repeats := func(x int) bool {
		return w.problem.Variables[x].Hidden && w.problem.Variables[x].Definition.Op == model.Var
	}
	if slices.ContainsFunc(r.Variables, repeats) {
		return w.Expression(&model.Expression{Condition: model.Number(0)})
	}
	if w.kind("allDifferent"); symbols == nil || slices.ContainsFunc(r.Variables, unlike) {
		w.terms("scope", r.Variables)
	} else {
		w.field("scope", joined("[]", r.Variables, w.name))
	}
	return true
}

func (w *writer) AllDifferentExcept(r *model.AllDifferentExcept) bool {
	w.kind("allDifferent")
	w.terms("scope", r.Variables)
	w.field("except", joined("[]", r.Except.Values(), strconv.Itoa))
	return true
}
