package flatzinc

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// fits checks the arguments against letters: v for a variable or a number, n for a number, d for a set and s for a string. A capital is an array.
func (c *call) fits(signature string) bool {
	for i := 0; i < len(c.args) && len(c.args) == len(signature); i++ {
		a, letter := &c.args[i], signature[i]|0x20
		count := len(a.terms)
		switch letter {
		case 'd':
			count = len(a.sets)
		case 's':
			count = len(a.texts)
		}
		if count != len(a.terms)+len(a.sets)+len(a.texts) || letter == signature[i] && count != 1 ||
			letter == 'n' && slices.ContainsFunc(a.terms, func(t term) bool { return t.variable != nil }) {
			return false
		}
	}
	return len(c.args) == len(signature)
}

func (c *call) expect(signature string) {
	if !c.fits(signature) {
		c.fail("has the wrong number or kind of arguments")
	}
}

// expectAlike checks that some arrays are of one length.
func (c *call) expectAlike(args ...int) {
	if slices.ContainsFunc(args, func(at int) bool { return len(c.args[at].terms) != len(c.args[args[0]].terms) }) {
		c.fail("has arrays of different lengths")
	}
}

func (c *call) fail(what string) {
	fault.Place{Line: c.line}.Failf("%s %s", fault.Shorten(c.name), what)
}

func (c *call) number(at int) int { return c.args[at].terms[0].number }

func (c *call) numbers(at int) []int {
	numbers := make([]int, len(c.args[at].terms))
	for i, t := range c.args[at].terms {
		numbers[i] = t.number
	}
	return numbers
}

// value is what a term stands for in the model.
func (r *reader) value(t term) *model.Expr {
	if t.variable == nil {
		return model.Number(t.number)
	}
	return t.expr
}

func (r *reader) one(c *call, at int) *model.Expr { return r.value(c.args[at].terms[0]) }

func (r *reader) many(c *call, at int) []*model.Expr {
	values := make([]*model.Expr, len(c.args[at].terms))
	for i, t := range c.args[at].terms {
		values[i] = r.value(t)
	}
	return values
}
