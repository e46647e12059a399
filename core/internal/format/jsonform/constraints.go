package jsonform

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/leeway-solver/leeway/core/internal/fault"
	"github.com/leeway-solver/leeway/core/internal/format/jsondoc"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// constraintType is one value of "type": the keys that go with it, and how to read them.
type constraintType struct {
	name string
	keys []string
	read func(r *reader, item jsondoc.Node, c model.Constraint)
}

func constraintTypes() []constraintType {
	return []constraintType{
		{"expression", []string{"expression"}, func(r *reader, item jsondoc.Node, c model.Constraint) {
			r.condition(item.Need("expression"), c)
		}},
		{"table", []string{"scope", "allowed", "forbidden"}, (*reader).table},
		{"allDifferent", []string{"scope"}, (*reader).allDifferent},
		{"linear", []string{"scope", "coefficients", "operator", "constant"}, (*reader).linear},
	}
}

func (r *reader) constraint(item jsondoc.Node) {
	c := model.Constraint{Place: item.Place()}
	if item.IsText() {
		r.condition(item, c)
		return
	}
	kind := item.Need("type")
	var names []string
	for _, t := range constraintTypes() {
		if t.name == kind.Text() {
			item.Allow(append(t.keys, "type", "name", "symmetryBreaking")...)
			c.Name, c.SymmetryBreaking = item.Get("name").Text(), item.Get("symmetryBreaking").Bool()
			t.read(r, item, c)
			return
		}
		names = append(names, t.name)
	}
	kind.Failf("%s", fault.Unknown("constraint type", kind.Text(), names))
}

func (r *reader) condition(text jsondoc.Node, c model.Constraint) {
	c.Name = cmp.Or(c.Name, fault.Shorten(text.Text()))
	r.builder.AddCondition(c, r.expression(text, r.parser.Condition))
}

// scope reads the constraint's variables, and names the constraint after them if it has no name.
// It returns nil after any complaint.
func (r *reader) scope(item jsondoc.Node, c *model.Constraint) []int {
	var scope []int
	var names []string
	list := item.Need("scope")
	for entry := range list.Items() {
		scope, names = append(scope, r.find("variable", entry)), append(names, entry.Text())
	}
	if scope == nil {
		list.Failf("the scope is empty")
	}
	if item.Err() != nil {
		return nil
	}
	c.Name = cmp.Or(c.Name, fmt.Sprintf("%s(%s)", item.Get("type").Text(), fault.Shorten(strings.Join(names, ", "))))
	return scope
}

func (r *reader) table(item jsondoc.Node, c model.Constraint) {
	rows, forbidden := oneOf(item, "allowed", "forbidden")
	scope := r.scope(item, &c)
	if scope == nil {
		return
	}
	columns := make([]jsondoc.Column, len(scope))
	for i, x := range scope {
		if r.builder.Variable(x).Symbols != nil {
			columns[i] = func(symbol string) (int, string) { return r.parser.Rank(x, symbol) }
		}
	}
	cells, within := rows.Rows(columns, model.MaxTableCells-r.tableCells)
	if !within {
		rows.Failf("the tables exceed the limit of 20,000,000 cells")
	}
	r.tableCells += len(cells)
	c.Rule = model.NewTable(scope, cells, !forbidden)
	r.builder.AddConstraint(c)
}

func (r *reader) allDifferent(item jsondoc.Node, c model.Constraint) {
	scope := r.scope(item, &c)
	symbolic, sameLists := 0, true
	for _, x := range scope {
		symbols := r.builder.Variable(x).Symbols
		if symbols != nil {
			symbolic++
		}
		sameLists = sameLists && slices.Equal(symbols, r.builder.Variable(scope[0]).Symbols)
	}
	switch {
	case len(slices.Compact(slices.Sorted(slices.Values(scope)))) < len(scope):
		item.Get("scope").Failf("the scope names a variable twice, and none differs from itself")
	case symbolic > 0 && symbolic < len(scope):
		item.Get("scope").Failf("the scope mixes integers and named values")
	case !sameLists:
		for i, x := range scope {
			scope[i] = r.builder.AddHidden(r.builder.Variable(x).Name, r.parser.Code(x), c.Place)
		}
	}
	c.Rule = &model.AllDifferent{Variables: scope}
	r.builder.AddConstraint(c)
}

func (r *reader) linear(item jsondoc.Node, c model.Constraint) {
	scope := r.scope(item, &c)
	coefficients := slices.Collect(item.Need("coefficients").Items())
	if len(coefficients) != len(scope) {
		item.Get("coefficients").Failf("expected %d coefficients, one for each variable of the scope", len(scope))
		return
	}
	sum := model.Apply(model.Add)
	for i, x := range scope {
		if v := r.builder.Variable(x); v.Symbols != nil {
			item.Get("scope").Failf("%q has named values, which are not numbers", v.Name)
		}
		sum.Args = append(sum.Args, model.Apply(model.Mul, model.Number(coefficients[i].Int()), model.Ref(x)))
	}
	operator := item.Need("operator")
	comparison, known := model.Compare(operator.Text(), sum, model.Number(item.Need("constant").Int()))
	if !known {
		operator.Failf("%s", fault.Unknown("operator", operator.Text(), []string{"<=", "<", ">=", ">", "=", "!="}))
		return
	}
	r.builder.AddCondition(c, comparison)
}
