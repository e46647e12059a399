package xcsp

import (
	"slices"
	"strings"

	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// test requires the constraint's condition of an expression.
func (c *call) test(e *model.Expr) { c.require(c.condition(c.need("condition")).of(e)) }

func (c *call) sum() { c.test(model.Sum(c.weighted(c.list(c.need("list")), c.child("coeffs"))...)) }

// occurrences is how many of the terms are among the values.
func (c *call) occurrences(terms []*model.Expr, values ...*model.Expr) *model.Expr {
	return model.Sum(each(terms, func(term *model.Expr) *model.Expr { return c.Admit(among(term, values), c.Place) })...)
}

func (c *call) count() { c.test(c.occurrences(c.list(c.need("list")), c.list(c.need("values"))...)) }

func (c *call) nValues() { c.test(c.countValues(c.list(c.need("list")), c.values(c.child("except")))) }

// countValues counts the values that are taken or, if those are many, the terms that are the first with theirs.
func (c *call) countValues(terms []*model.Expr, except []int) *model.Expr {
	hull := interval.None()
	for _, term := range terms {
		hull = hull.Join(c.span(term))
	}
	var counted []*model.Expr
	if hull.Max-hull.Min <= min(4*len(terms), max(len(terms), 1000)) {
		for _, v := range slices.DeleteFunc(c.reach(terms), func(v int) bool { return slices.Contains(except, v) }) {
			counted = append(counted, c.Admit(among(model.Number(v), terms), c.Place))
		}
		return model.Sum(counted...)
	}
	for i, term := range terms {
		counted = append(counted, c.Admit(model.Negation(model.Any(among(term, terms[:i]), among(term, model.Numbers(except)))), c.Place))
	}
	return model.Sum(counted...)
}

func (c *call) cardinality() {
	list, given, occurs := c.list(c.need("list")), c.need("values"), c.need("occurs")
	values, words, closed := c.list(given), c.wordsOf(occurs), given.flag("closed", false)
	c.expectLength(occurs, len(words), len(values))
	var least []*model.Expr
	for i, word := range words {
		if count := c.occurrences(list, values[i]); strings.Contains(word, "..") {
			bounds := c.ranges(occurs, []string{word})
			c.require(compare("ge", count, model.Number(bounds.Min)), compare("le", count, model.Number(bounds.Max)))
			least = append(least, model.Number(bounds.Min))
		} else {
			least = append(least, c.expression(occurs, word))
			c.require(equal(count, least[i]))
		}
	}
	for i := 0; closed && i < len(list); i++ {
		c.require(among(list[i], values))
	}
	if constants, fixed := model.Constants(values); fixed && new(model.Among(constants)).Size() == len(values) {
		c.imply(compare("le", model.Sum(least...), model.Number(len(list))))
	}
}

func (c *call) knapsack() {
	list, conditions := c.list(c.need("list")), c.all("condition")
	weight, profit := model.Sum(c.weighted(list, c.need("weights"))...), model.Sum(c.weighted(list, c.need("profits"))...)
	if limit := c.child("limit"); limit != nil && len(conditions) == 1 {
		c.require(compare("le", weight, c.one(limit)), c.condition(conditions[0]).of(profit))
	} else if len(conditions) == 2 {
		c.require(c.condition(conditions[0]).of(weight), c.condition(conditions[1]).of(profit))
	} else {
		c.Failf("a knapsack needs a <condition> for its weights and one for its profits")
	}
}

func (c *call) binPacking() {
	bins := c.list(c.need("list"))
	sizes := c.listLike(c.need("sizes"), bins)
	load := func(bin int) *model.Expr {
		shares := make([]*model.Expr, len(bins))
		for i := range bins {
			shares[i] = model.Product(sizes[i], equal(bins[i], model.Number(bin)))
		}
		return c.Admit(model.Sum(shares...), c.Place)
	}
	if single := c.child("condition"); single != nil {
		test := c.condition(single)
		for _, bin := range c.reach(bins) {
			if test.of(model.Number(0)).Is(1) {
				c.require(test.of(load(bin)))
			} else { // it binds only the bins that are used
				c.require(model.Implies(among(model.Number(bin), bins), test.of(load(bin))))
			}
		}
		return
	}
	tests, first := c.binTests()
	var loads []*model.Expr
	for i, test := range tests {
		if c.require(test.of(load(first + i))); test.operator == "eq" {
			loads = append(loads, test.operand)
		}
	}
	for _, bin := range bins {
		c.require(compare("ge", bin, model.Number(first)), compare("lt", bin, model.Number(first+len(tests))))
	}
	if len(loads) == len(tests) {
		c.imply(equal(model.Sum(loads...), model.Sum(sizes...)))
	}
}

// binTests is the condition of each bin, and the number of the first.
func (c *call) binTests() (tests []condition, first int) {
	if conditions := c.child("conditions"); conditions != nil {
		return c.conditions(conditions), conditions.number("startIndex", 0)
	}
	operator, given := "le", c.child("limits")
	if given == nil {
		operator, given = "eq", c.need("loads")
	}
	for _, operand := range c.list(given) {
		tests = append(tests, condition{operator: operator, operand: operand})
	}
	return tests, 0
}

// flow has each node send out its balance more than it takes in. Nodes count from 0, or from 1 if the last one needs that.
func (c *call) flow() {
	flows, balances, given := c.list(c.need("list")), c.list(c.need("balance")), c.need("arcs")
	var ends []int
	for words := range c.tuples(given) {
		c.expectLength(given, len(words), 2)
		ends = append(ends, given.integer(words[0]), given.integer(words[1]))
	}
	c.expectLength(given, len(ends)/2, len(flows))
	first, net := min(max(slices.Max(ends)-len(balances)+1, 0), 1), make([][]*model.Expr, len(balances))
	for i, node := range ends {
		if node -= first; node < 0 || node >= len(net) {
			given.Failf("there is no node %d, as <balance> has %d entries", node+first, len(net))
		}
		net[node] = append(net[node], model.Product(model.Number(1-2*(i%2)), flows[i/2]))
	}
	for node, balance := range balances {
		c.require(equal(model.Sum(net[node]...), balance))
	}
	if weights := c.child("weights"); weights != nil {
		c.test(model.Sum(c.weighted(flows, weights)...))
	}
}
