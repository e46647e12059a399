package xcsp

import (
	"slices"
	"strings"

	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/model"
)

func ones(n int) []*model.Expr { return slices.Repeat([]*model.Expr{model.Number(1)}, n) }

// sizes refuses lengths or heights that can be negative.
func (c *call) sizes(e *element, terms []*model.Expr) []*model.Expr {
	if slices.ContainsFunc(terms, func(term *model.Expr) bool { return c.span(term).Min < 0 }) {
		e.Failf("<%s> has an entry that can be negative", e.name)
	}
	return terms
}

func (c *call) noOverlap() {
	given, sized, zeroIgnored := c.need("origins"), c.need("lengths"), c.flag("zeroIgnored", true)
	var origins, lengths [][]*model.Expr
	if text := c.filled(given); strings.HasPrefix(text, "(") || strings.HasPrefix(c.filled(sized), "(") {
		origins, lengths = c.matrix(given), c.matrix(sized)
	} else {
		origins, lengths = transposed([][]*model.Expr{c.list(given)}), transposed([][]*model.Expr{c.list(sized)})
	}
	c.expectLength(sized, len(lengths), len(origins))
	c.expectLength(sized, len(lengths[0]), len(origins[0]))
	starts, extents := transposed(origins), transposed(lengths)
	mayBeZero := slices.ContainsFunc(c.sizes(sized, slices.Concat(lengths...)), func(length *model.Expr) bool { return c.span(length).Min == 0 })
	if len(starts) == 1 {
		if c.AddCumulative(c.constraint, starts[0], extents[0], ones(len(origins)), model.Number(1)); zeroIgnored || !mayBeZero {
			return
		}
	}
	c.require(c.pairwise(len(origins), func(i, j int) *model.Expr {
		var ways []*model.Expr
		for d := range starts {
			for _, pair := range [2][2]int{{i, j}, {j, i}} {
				length := lengths[pair[0]][d]
				if ways = append(ways, compare("le", model.Sum(origins[pair[0]][d], length), origins[pair[1]][d])); zeroIgnored && mayBeZero {
					ways = append(ways, equal(length, model.Number(0)))
				}
			}
		}
		return model.Any(ways...)
	}))
	// Boxes that do not overlap also fit, along each axis, within the room that they have across it.
	for d := 0; len(starts) == 2 && d < 2; d++ {
		c.AddCumulative(c.constraint, starts[d], extents[d], extents[1-d], c.roomFor(starts[1-d], extents[1-d]))
	}
}

// roomFor is the length in which some boxes lie. If their extents vary, the domains say too little of their ends, so it goes by the last of those.
func (c *call) roomFor(origins, extents []*model.Expr) *model.Expr {
	room, ends := interval.None(), make([]*model.Expr, len(origins))
	for i, origin := range origins {
		ends[i] = model.Sum(origin, extents[i])
		room = room.Join(c.span(origin)).Join(c.span(ends[i]))
	}
	if !slices.ContainsFunc(extents, func(extent *model.Expr) bool { return !c.span(extent).Single() }) {
		return model.Number(room.Max - room.Min)
	}
	return model.Sum(model.Apply(model.Max, ends...), model.Number(-room.Min))
}

func (c *call) cumulative() {
	origins := c.list(c.need("origins"))
	lengths, heights := c.sizes(c.need("lengths"), c.listLike(c.need("lengths"), origins)), c.sizes(c.need("heights"), c.listLike(c.need("heights"), origins))
	ends := make([]*model.Expr, len(origins))
	for i := range ends {
		ends[i] = model.Sum(origins[i], lengths[i])
	}
	if stated := c.child("ends"); stated != nil {
		c.require(zip("eq", c.listLike(stated, origins), ends)...)
	}
	switch test := c.condition(c.need("condition")); test.operator {
	case "le":
		c.AddCumulative(c.constraint, origins, lengths, heights, test.operand)
	case "lt":
		c.AddCumulative(c.constraint, origins, lengths, heights, model.Plus(test.operand, -1))
	default: // the load changes only where a task starts or ends, and counts only while one runs
		for _, moment := range slices.Concat(origins, ends) {
			running, loads := make([]*model.Expr, len(origins)), make([]*model.Expr, len(origins))
			for i := range origins {
				running[i] = model.All(compare("le", origins[i], moment), compare("lt", moment, ends[i]))
				loads[i] = model.Product(heights[i], running[i])
			}
			c.require(model.Implies(model.Any(running...), test.of(model.Sum(loads...))))
		}
	}
}
