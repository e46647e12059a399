package jsonform

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/format/jsondoc"
	"github.com/leeway-solver/leeway/core/internal/model"
)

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

// sameLength complains of the first list that is not as long as the one before it.
func sameLength(item jsondoc.Node, keys []string, lists ...[]*model.Expr) {
	for i := 1; i < len(lists); i++ {
		if len(lists[i]) != len(lists[0]) {
			item.Get(keys[i]).Failf("expected %d entries, as in %q", len(lists[0]), keys[0])
		}
	}
	fault.Throw(item.Err())
}

// term is an entry of a list of integers.
func (w *writer) term(x int) string {
	switch v := &w.problem.Variables[x]; {
	case v.Hidden && v.Definition.Op == model.Const && v.Domain.Magnitude() <= model.MaxValue:
		return strconv.Itoa(v.Definition.Value)
	case !v.Hidden && v.Symbols == nil:
		return quoted(v.Name)
	}
	return w.expression(model.Ref(x))
}

func (w *writer) terms(key string, variables []int) { w.field(key, joined("[]", variables, w.term)) }

func (w *writer) name(x int) string { return quoted(w.problem.Variables[x].Name) }
