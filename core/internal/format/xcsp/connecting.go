package xcsp

import (
	"slices"
	"strings"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/model"
)

func (c *call) extremeOf(list []*model.Expr) *model.Expr {
	if strings.HasPrefix(c.name, "min") {
		return model.Fold(model.Min, list...)
	}
	return model.Fold(model.Max, list...)
}

func (c *call) extreme() {
	given, index := c.need("list"), c.child("index")
	list := c.list(given)
	extreme := c.extremeOf(list)
	if index != nil {
		c.locate(list, model.Plus(c.one(index), -given.number("startIndex", 0)), index, func(term *model.Expr) *model.Expr { return equal(term, extreme) })
	}
	if index == nil || c.child("condition") != nil {
		c.test(extreme)
	}
}

// locate requires that the term at a position, from 0, passes a test. By an element's rank it is the first or the last to.
func (c *call) locate(list []*model.Expr, position *model.Expr, ranked *element, test func(*model.Expr) *model.Expr) {
	c.require(test(model.Entry(list, position)))
	if operator := c.rank(ranked); operator != "" {
		for i, term := range list {
			c.require(model.Implies(test(term), compare(operator, position, model.Number(i))))
		}
	}
}

// rank is how the chosen position compares with every other that would do, or nothing if any will do.
func (c *call) rank(e *element) string {
	operator, known := map[string]string{"": "", "any": "", "first": "le", "last": "ge"}[e.attribute("rank")]
	if !known {
		e.Failf("%s", fault.Unknown("rank", e.attribute("rank"), []string{"any", "first", "last"}))
	}
	return operator
}

func (c *call) extremeArg() {
	given, test := c.need("list"), c.condition(c.need("condition"))
	list, rank := c.list(given), c.rank(c.element)
	extreme, cases := c.extremeOf(list), make([]*model.Expr, len(list))
	for i, term := range list {
		rivals := map[string][]*model.Expr{"le": list[:i], "ge": list[i+1:]}[rank]
		position := model.Number(i + given.number("startIndex", 0))
		cases[i] = c.Admit(model.All(test.of(position), equal(term, extreme), model.Negation(among(term, rivals))), c.Place)
	}
	c.require(model.Any(cases...))
}

func (c *call) elementOf() {
	test := condition{operator: "eq"}
	if value := c.child("value"); value != nil {
		test.operand = c.one(value)
	} else {
		test = c.condition(c.need("condition"))
	}
	if matrix := c.child("matrix"); matrix != nil {
		rows, indices := c.matrix(matrix), c.list(c.need("index"))
		c.expectLength(c.need("index"), len(indices), 2)
		top, left := matrix.number("startRowIndex", 0), matrix.number("startColIndex", 0)
		c.Spend(len(rows[0]), c.Place)
		position := c.Grid(indices, []interval.Range{{Min: top, Max: top + len(rows) - 1}, {Min: left, Max: left + len(rows[0]) - 1}})
		c.require(test.of(model.Entry(slices.Concat(rows...), position)))
		return
	}
	given := c.need("list")
	if index := c.child("index"); index != nil {
		c.locate(c.list(given), model.Plus(c.one(index), -given.number("startIndex", 0)), index, test.of)
	} else {
		c.require(model.Any(each(c.list(given), test.of)...))
	}
}

func (c *call) channel() {
	given := c.all("list")
	if len(given) == 0 {
		given = []*element{c.element}
	} else if len(given) > 2 {
		given[2].Failf("a channel has one or two lists")
	}
	first, last := given[0], given[len(given)-1]
	list, base := c.list(first), first.number("startIndex", 0)
	if value := c.child("value"); value != nil {
		chosen := c.one(value)
		c.require(compare("ge", chosen, model.Number(base)), compare("lt", chosen, model.Number(base+len(list))))
		for i, term := range list {
			if c.bit(term) != term {
				term = equal(term, model.Number(1))
			}
			c.require(equal(term, equal(chosen, model.Number(base+i))))
		}
		return
	}
	rule := &model.Inverse{From: c.Scope(c.constraint, list...), FromBase: base, ToBase: last.number("startIndex", 0)}
	if rule.To = rule.From; last != first {
		rule.To = c.Scope(c.constraint, c.list(last)...)
	}
	c.AddRule(c.constraint, rule)
}

func (c *call) circuit() {
	given := c.main("list")
	list, base := c.list(given), given.number("startIndex", 0)
	c.AddRule(c.constraint, &model.Circuit{Successors: c.Scope(c.constraint, list...), Base: base})
	if size := c.child("size"); size != nil {
		c.require(equal(model.Sum(zip("ne", list, model.Numbers(new(model.Between(base, base+len(list)-1)).Values()))...), c.one(size)))
	}
}
