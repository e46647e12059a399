package xcsp

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// lists is the lists of the constraint, which must be of one length.
func (c *call) lists() (lists [][]*model.Expr) {
	for _, e := range c.all("list") {
		lists = append(lists, c.list(e))
		c.expectLength(e, len(lists[len(lists)-1]), len(lists[0]))
	}
	if lists == nil {
		return [][]*model.Expr{c.list(c.main("list"))}
	}
	return lists
}

func (c *call) allDifferent() {
	except := c.child("except")
	if matrix := c.child("matrix"); matrix != nil {
		rows := c.matrix(matrix)
		for _, line := range append(rows, transposed(rows)...) {
			c.AddAllDifferent(c.constraint, line, c.values(except))
		}
		return
	}
	lists := c.lists()
	if len(lists) == 1 {
		c.AddAllDifferent(c.constraint, lists[0], c.values(except))
		return
	}
	var exceptions [][]*model.Expr
	if except != nil && except.text != "" {
		exceptions = c.matrix(except)
		c.expectLength(except, len(exceptions[0]), len(lists[0]))
	}
	c.require(c.pairwise(len(lists), func(i, j int) *model.Expr {
		excepted := each(exceptions, func(tuple []*model.Expr) *model.Expr { return model.All(zip("eq", lists[i], tuple)...) })
		return model.Any(append(zip("ne", lists[i], lists[j]), excepted...)...)
	}))
}

// zip compares two lists place by place.
func zip(operator string, a, b []*model.Expr) []*model.Expr {
	comparisons := make([]*model.Expr, len(a))
	for i := range a {
		comparisons[i] = compare(operator, a[i], b[i])
	}
	return comparisons
}

func (c *call) allEqual() {
	lists, except := c.lists(), c.values(c.child("except"))
	switch {
	case len(lists) > 1 && except == nil:
		for _, column := range transposed(lists) {
			c.require(chain("eq", column))
		}
	case len(lists) > 1:
		c.Failf("Leeway does not read exceptions in an allEqual of several lists")
	case except == nil:
		c.require(chain("eq", lists[0]))
	default:
		c.require(compare("le", c.countValues(lists[0], except), model.Number(1)))
	}
}

// order is the operator of an ordered or a lex.
func (c *call) order() string {
	word := map[string]string{"increasing": "le", "strictlyIncreasing": "lt", "decreasing": "ge", "strictlyDecreasing": "gt"}[c.attribute("case")]
	if word == "" {
		word = c.filled(c.need("operator"))
	}
	if orders := []string{"lt", "le", "ge", "gt"}; !slices.Contains(orders, word) {
		c.Failf("%s", fault.Unknown("operator", word, orders))
	}
	return word
}

func (c *call) ordered() {
	list, operator := c.list(c.main("list")), c.order()
	ends := slices.Clone(list[:len(list)-1])
	if lengths := c.child("lengths"); lengths != nil {
		for i, length := range c.listLike(lengths, ends) {
			ends[i] = model.Sum(ends[i], length)
		}
	}
	c.require(zip(operator, ends, list[1:])...)
}

func (c *call) lex() {
	operator := c.order()
	inOrder := func(lists [][]*model.Expr) {
		for i := 1; i < len(lists); i++ {
			first, second := lists[i-1], lists[i]
			if operator[0] == 'g' {
				first, second = second, first
			}
			c.AddLex(c.constraint, first, second, operator[1] == 't')
		}
	}
	if matrix := c.child("matrix"); matrix != nil {
		inOrder(c.matrix(matrix))
		inOrder(transposed(c.matrix(matrix)))
	} else {
		inOrder(c.lists())
	}
}
