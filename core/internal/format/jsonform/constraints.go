package jsonform

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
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
		{"allDifferent", []string{"scope", "except"}, (*reader).allDifferent},
		{"linear", []string{"scope", "coefficients", "operator", "constant"}, (*reader).linear},
		{"cumulative", []string{"starts", "durations", "demands", "capacity"}, (*reader).cumulative},
		{"lex", []string{"first", "second", "strict"}, (*reader).lex},
		{"inverse", []string{"from", "to", "fromBase", "toBase"}, (*reader).inverse},
		{"circuit", []string{"scope", "base"}, (*reader).circuit},
		{"regular", []string{"scope", "start", "final", "transitions"}, (*reader).regular},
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
			if r.scale > 1 && !slices.Contains([]string{"expression", "table", "linear"}, t.name) {
				kind.Failf(`a problem with a "scale" cannot have the type %s`, t.name)
			}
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

// term is an entry of a list: the name of a variable, a number or an expression.
type term struct {
	*model.Expr
	// symbols are the named values of a variable that is given by its name.
	symbols []string
}

func (r *reader) term(entry jsondoc.Node) term {
	if !entry.IsText() {
		return term{Expr: model.Number(entry.Int())}
	}
	if _, found := r.builder.Find(entry.Text()); !found {
		// A misspelt name may not parse either, and is better reported as a name.
		if _, failure := r.parser.Integer(entry.Text()); failure == nil || strings.ContainsAny(entry.Text(), "+*(<=>") {
			return term{Expr: r.expression(entry, r.parser.Integer)}
		}
	}
	if x := r.find("variable", entry); entry.Err() == nil {
		return term{model.Ref(x), r.builder.Variable(x).Symbols}
	}
	return term{Expr: model.Number(0)}
}

// terms reads the list under a key, and names the constraint after it if it has no name. It throws the first complaint.
func (r *reader) terms(item jsondoc.Node, key string, c *model.Constraint) (list []term) {
	var names []string
	for entry := range item.Need(key).Items() {
		list, names = append(list, r.term(entry)), append(names, entry.Label())
	}
	if list == nil {
		item.Get(key).Failf("the %s is empty", cmp.Or(map[string]string{"scope": key}[key], "list"))
	}
	fault.Throw(item.Err())
	c.Name = cmp.Or(c.Name, fmt.Sprintf("%s(%s)", item.Get("type").Text(), fault.Shorten(strings.Join(names, ", "))))
	return list
}

// integers is terms, where none may have named values.
func (r *reader) integers(item jsondoc.Node, key string, c *model.Constraint) []*model.Expr {
	list := r.terms(item, key, c)
	if at := slices.IndexFunc(list, func(t term) bool { return t.symbols != nil }); at >= 0 {
		item.Get(key).Failf("%q has named values, which are not numbers", r.builder.Variable(list[at].Value).Name)
	}
	return expressions(list)
}

func expressions(list []term) []*model.Expr {
	plain := make([]*model.Expr, len(list))
	for i, t := range list {
		plain[i] = t.Expr
	}
	return plain
}

func (r *reader) table(item jsondoc.Node, c model.Constraint) {
	rows, forbidden := oneOf(item, "allowed", "forbidden")
	scope := r.terms(item, "scope", &c)
	columns := make([]jsondoc.Column, len(scope))
	for i, t := range scope {
		if t.symbols != nil {
			columns[i] = func(symbol string) (int, string) { return r.parser.Rank(t.Value, symbol) }
		}
	}
	cells, within := rows.Rows(columns, r.builder.CellsLeft())
	if !within {
		rows.Failf("the tables exceed the limit of 20,000,000 cells")
	}
	for i, cell := range cells {
		if r.scale > 1 && cell != model.AnyValue && !r.isChoice(scope[i%len(scope)].Expr) {
			cells[i] = int32(min(max(int(cell)*r.scale, -1), model.MaxValue)) // no task can start at either end
		}
	}
	starred := slices.Contains(cells, model.AnyValue) && bytes.Contains(rows.Raw(), []byte("null"))
	r.builder.AddTable(c, expressions(scope), cells, !forbidden, starred)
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

func (r *reader) linear(item jsondoc.Node, c model.Constraint) {
	scope := r.integers(item, "scope", &c)
	coefficients := slices.Collect(item.Need("coefficients").Items())
	if len(coefficients) != len(scope) {
		item.Get("coefficients").Failf("expected %d coefficients, one for each variable of the scope", len(scope))
		return
	}
	sum := model.Apply(model.Add)
	for i, e := range scope {
		sum.Args = append(sum.Args, model.Apply(model.Mul, model.Number(coefficients[i].Int()), e))
	}
	operator := item.Need("operator")
	scale := r.scale
	if !slices.ContainsFunc(scope, func(e *model.Expr) bool { return !r.isChoice(e) }) {
		scale = 1
	}
	comparison, known := model.Compare(operator.Text(), sum, model.Number(item.Need("constant").Time(scale, model.MinValue)))
	if !known {
		operator.Failf("%s", fault.Unknown("operator", operator.Text(), []string{"<=", "<", ">=", ">", "=", "!="}))
		return
	}
	r.builder.AddCondition(c, comparison)
}
