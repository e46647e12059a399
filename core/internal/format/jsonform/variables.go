package jsonform

import (
	"github.com/leeway-solver/leeway/core/internal/format/jsondoc"
	"github.com/leeway-solver/leeway/core/internal/model"
)

func (r *reader) variables(list jsondoc.Node) {
	var derived []func() // a definition may use a variable that is declared after it
	for item := range list.Items() {
		item.Allow("name", "min", "max", "values", "definedAs", "inferred", "helper")
		v := model.Variable{Name: item.Need("name").Text(), Place: item.Place(), Helper: item.Get("helper").Bool()}
		isDerived := item.Get("definedAs").Present()
		if !isDerived || item.Get("inferred").Bool() {
			v.Domain, v.Symbols = domain(item, v.Name)
		}
		x, err := r.builder.AddVariable(v)
		item.Report(err)
		r.parser.Learn(v.Symbols)
		if isDerived {
			derived = append(derived, func() { r.define(x, item) })
		}
	}
	for _, define := range derived {
		if list.Err() == nil {
			define()
		}
	}
}

// define gives a derived variable its definition. Any domain that it states becomes a constraint.
func (r *reader) define(x int, item jsondoc.Node) {
	v, definition := r.builder.Variable(x), r.expression(item.Get("definedAs"), r.parser.Integer)
	if item.Get("inferred").Bool() {
		r.builder.DefineInferred(x, definition, model.Constraint{Name: "the definition of " + v.Name, Place: v.Place})
		return
	}
	r.builder.Define(x, definition)
	restrict := func(e *model.Expr) {
		r.builder.AddCondition(model.Constraint{Name: "the domain of " + v.Name, Place: v.Place}, e)
	}
	low, high := item.Get("min"), item.Get("max")
	if item.Get("values").Present() || low.Present() && high.Present() {
		set, symbols := domain(item, v.Name)
		if symbols != nil {
			item.Failf("%q is derived, so its values must be integers", v.Name)
		}
		if !set.Dense() || !low.Present() {
			restrict(&model.Expr{Op: model.In, Args: []*model.Expr{model.Ref(x)}, Set: &set})
		}
	}
	if low.Present() {
		restrict(model.Apply(model.Le, model.Number(low.Int()), model.Ref(x)))
	}
	if high.Present() {
		restrict(model.Apply(model.Le, model.Ref(x), model.Number(high.Int())))
	}
}

func domain(item jsondoc.Node, name string) (model.Domain, []string) {
	values, hasBound := item.Get("values"), item.Get("min").Present() || item.Get("max").Present()
	if values.Present() == hasBound {
		item.Failf(`%q needs either "min" and "max", or "values"`, name)
	}
	if !values.Present() {
		low, high := item.Need("min").Int(), item.Need("max").Int()
		if low > high {
			item.Failf("the domain of %q is empty: its min %d is above its max %d", name, low, high)
		}
		return model.Between(low, high), nil
	}
	var numbers []int
	var symbols []string
	seen := map[string]bool{}
	for value := range values.Items() {
		if numbers != nil || symbols == nil && !value.IsText() {
			numbers = append(numbers, value.Int())
			continue
		}
		symbol := value.Text()
		if seen[symbol] {
			value.Failf("%q lists the value %q twice", name, symbol)
		}
		seen[symbol], symbols = true, append(symbols, symbol)
	}
	if numbers != nil {
		return model.Among(numbers), nil
	}
	if symbols == nil {
		values.Failf("the domain of %q is empty", name)
	}
	return model.Between(0, len(symbols)-1), symbols
}
