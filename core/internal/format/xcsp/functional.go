package xcsp

import (
	"cmp"
	"math"
	"strings"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// functional parses an expression such as le(add(x,2),y).
type functional struct {
	*call
	within *element
	rest   string
	depth  int
}

func (c *call) expression(e *element, text string) *model.Expr {
	f := &functional{call: c, within: e, rest: text}
	parsed := f.term()
	if strings.TrimSpace(f.rest) != "" {
		f.fail("unexpected %q after an expression", fault.Shorten(f.rest))
	}
	return parsed
}

func (f *functional) fail(format string, args ...any) {
	if f.args != nil {
		f.constraint.Place.Failf(format, args...)
	}
	f.within.Failf(format, args...)
}

func (f *functional) accept(sign string) (found bool) {
	f.rest, found = strings.CutPrefix(strings.TrimLeft(f.rest, space), sign)
	return found
}

func (f *functional) word() string {
	f.rest = strings.TrimLeft(f.rest, space)
	end := strings.IndexAny(f.rest, "(),"+space)
	if end < 0 {
		end = len(f.rest)
	}
	word := f.rest[:end]
	f.rest = f.rest[end:]
	return word
}

func (f *functional) term() *model.Expr {
	word := f.word()
	if f.Spend(1, f.within.Place); !f.accept("(") {
		return f.leaf(word)
	}
	if f.depth++; f.depth > model.MaxNesting {
		f.fail("the expression exceeds the limit of 500 levels of nesting")
	}
	defer func() { f.depth-- }()
	if word != "in" && word != "notin" {
		return f.apply(word, f.arguments())
	}
	member := f.term()
	if !f.accept(",") || f.word() != "set" || !f.accept("(") {
		f.fail("%s takes an expression and a set(…)", word)
	}
	test := among(member, f.arguments())
	if !f.accept(")") {
		f.fail("%s takes an expression and a set(…)", word)
	} else if word == "notin" {
		return model.Negation(test)
	}
	return test
}

// among is the condition that a term equals one of some others.
func among(term *model.Expr, others []*model.Expr) *model.Expr {
	if values, constant := model.Constants(others); constant && len(values) > 0 {
		return model.Member(term, model.Among(values))
	}
	return model.Any(each(others, func(other *model.Expr) *model.Expr { return equal(term, other) })...)
}

func each[T any](items []T, to func(T) *model.Expr) []*model.Expr {
	made := make([]*model.Expr, len(items))
	for i, item := range items {
		made[i] = to(item)
	}
	return made
}

func (f *functional) arguments() (args []*model.Expr) {
	for !f.accept(")") {
		if len(args) > 0 && !f.accept(",") {
			f.fail("expected a comma or a closing bracket, found %q", fault.Shorten(f.rest))
		}
		args = append(args, f.term())
	}
	return args
}

func (f *functional) leaf(word string) *model.Expr {
	word = cmp.Or(f.bound[word], word)
	if x, found := f.Find(word); found {
		return cmp.Or(f.coded[x], model.Ref(x))
	} else if _, named := f.codes[word]; named || isNumber(word) {
		return model.Number(f.value(f.within, word))
	} else if word == "true" || word == "false" {
		return model.Number(map[string]int{"true": 1}[word])
	} else if word == "" {
		f.fail("expected a variable or a value in <%s>", f.within.name)
	}
	f.fail("unknown variable %q%s", fault.Shorten(word), fault.Suggest(word, f.Names()))
	return nil
}

func (f *functional) apply(name string, args []*model.Expr) *model.Expr {
	least, most := arity(name)
	if least == 0 {
		f.fail("unknown operator %q", fault.Shorten(name))
	} else if len(args) < least || len(args) > most {
		f.fail("%s takes %d argument(s), not %d", name, least, len(args))
	}
	if computed := arithmetic(name, args); computed != nil {
		return computed
	}
	switch name {
	case "not":
		return model.Negation(args[0])
	case "and":
		return model.All(args...)
	case "or":
		return model.Any(args...)
	case "imp":
		return model.Implies(args[0], args[1])
	case "xor":
		if truths := each(args, f.bit); len(args) != 2 {
			return model.Truth(model.Fold(model.Mod, model.Sum(truths...), model.Number(2)))
		}
		name, args = "ne", each(args, f.bit)
	case "iff":
		name, args = "eq", each(args, f.bit)
	}
	if name == "ne" {
		return f.pairwise(len(args), func(i, j int) *model.Expr { return compare(name, args[i], args[j]) })
	}
	return chain(name, args)
}

// arity is how many arguments an operator takes, or zeros if there is no such operator.
func arity(name string) (least, most int) {
	switch name {
	case "neg", "abs", "sqr", "not":
		return 1, 1
	case "sub", "div", "mod", "pow", "dist", "imp":
		return 2, 2
	case "if":
		return 3, 3
	case "add", "mul", "min", "max", "and", "or", "xor":
		return 1, math.MaxInt
	case "lt", "le", "ge", "gt", "eq", "ne", "iff":
		return 2, math.MaxInt
	}
	return 0, 0
}

func arithmetic(name string, args []*model.Expr) *model.Expr {
	switch name {
	case "add":
		return model.Sum(args...)
	case "sub":
		return model.Minus(args[0], args[1])
	case "mul":
		return model.Product(args...)
	case "sqr":
		return model.Fold(model.Pow, args[0], model.Number(2))
	case "dist":
		return model.Fold(model.Abs, model.Minus(args[0], args[1]))
	case "if":
		return model.Choose(args[0], args[1], args[2])
	case "neg", "abs", "div", "mod", "pow", "min", "max":
		return model.Fold(map[string]model.Op{
			"neg": model.Neg, "abs": model.Abs, "div": model.Div, "mod": model.Mod, "pow": model.Pow, "min": model.Min, "max": model.Max,
		}[name], args...)
	}
	return nil
}

// bit is a term as 0 or 1. A variable that is one already stays alone, so that an equality can define it.
func (c *call) bit(term *model.Expr) *model.Expr {
	if term.Op == model.Var && c.Range(term.Value).Min >= 0 && c.Range(term.Value).Max <= 1 {
		return term
	}
	return model.Truth(term)
}

// chain compares each term with the next.
func chain(operator string, terms []*model.Expr) *model.Expr {
	links := make([]*model.Expr, len(terms)-1)
	for i := range links {
		links[i] = compare(operator, terms[i], terms[i+1])
	}
	return model.All(links...)
}

// pairwise is that a condition holds for every i < j below n.
func (c *call) pairwise(n int, holds func(i, j int) *model.Expr) *model.Expr {
	c.Spend(n*(n-1)/2, c.Place)
	var conditions []*model.Expr
	for i := range n {
		for j := i + 1; j < n; j++ {
			conditions = append(conditions, c.Admit(holds(i, j), c.Place))
		}
	}
	return model.All(conditions...)
}
