package xcsp

import (
	"cmp"
	"iter"
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// version2 reads XCSP 2.1 in its abridged notation.
func (r *reader) version2(root *element) {
	if presentation := root.child("presentation"); presentation != nil {
		checkType(presentation, presentation.attribute("type"))
	}
	domains := map[string]domain{}
	for name, e := range named(root, "domains", "domain") {
		e.finish()
		domains[name] = r.domain(e, false)
	}
	for name, e := range named(root, "variables", "variable") {
		d, known := domains[e.attribute("domain")]
		if !known {
			e.Failf("unknown domain %q", fault.Shorten(e.attribute("domain")))
		}
		r.addVariable(name, d, e.Place)
	}
	relations, predicates := maps.Collect(named(root, "relations", "relation")), maps.Collect(named(root, "predicates", "predicate"))
	for name, e := range named(root, "constraints", "constraint") {
		c := &call{reader: r, element: e, constraint: model.Constraint{Name: name, Place: e.Place}}
		scope, reference := c.terms(e, strings.Fields(e.attribute("scope"))), e.attribute("reference")
		switch global, isGlobal := strings.CutPrefix(strings.ToLower(reference), "global:"); {
		case len(scope) == 0:
			e.Failf("the scope is empty")
		case isGlobal:
			c.global(global, scope)
		case relations[reference] != nil:
			c.relation(relations[reference], scope)
		case predicates[reference] != nil:
			c.predicate(predicates[reference])
		default:
			e.Failf("%q is no relation and no predicate", fault.Shorten(reference))
		}
		e.finish()
	}
}

// named yields the items of a section, which may be absent, by their names.
func named(root *element, section, item string) iter.Seq2[string, *element] {
	return func(yield func(string, *element) bool) {
		for _, parent := range root.all(section) {
			items := parent.all(item)
			parent.finish()
			for _, e := range items {
				if !yield(e.attribute("name"), e) {
					return
				}
			}
		}
	}
}

func (c *call) relation(e *element, scope []*model.Expr) {
	semantics := e.attribute("semantics")
	if e.finish(); semantics != "supports" && semantics != "conflicts" {
		e.Failf("Leeway reads relations of supports and of conflicts, not %q", fault.Shorten(semantics))
	}
	table := c.tables[e]
	if table.width != len(scope) {
		table = rows{width: len(scope)}
		for tuple := range strings.SplitSeq(e.text, "|") {
			words := strings.Fields(tuple)
			if len(words) != len(scope) && e.text != "" {
				e.Failf("the tuple %q needs %d values, one for each variable of %s", fault.Shorten(tuple), len(scope), c.constraint.Name)
			} else if len(table.cells) > c.CellsLeft() {
				c.SpendCells(len(table.cells), e.Place)
			}
			for _, word := range words {
				table.cells = append(table.cells, int32(e.integer(word)))
			}
		}
		table = table.sorted()
		c.tables[e] = table
	}
	c.AddTable(c.constraint, scope, table.cells, semantics == "supports", false)
}

func (c *call) predicate(e *element) {
	formal, given := strings.Fields(e.need("parameters").text), c.need("parameters")
	actual := strings.Fields(given.text)
	c.expectLength(given, len(actual), len(formal)/2)
	c.bound = make(map[string]string, len(actual))
	for i, word := range actual {
		c.expression(given, word) // so that a bad one is reported where it stands
		c.bound[formal[2*i+1]] = word
	}
	c.require(c.one(e.need("expression").need("functional")))
}

// global reads the four global constraints that the competitions used.
func (c *call) global(name string, scope []*model.Expr) {
	given := cmp.Or(c.child("parameters"), c.element)
	words := strings.FieldsFunc(given.text, func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune("[]{}", r) })
	last := len(words) - 1
	switch {
	case name == "alldifferent" && len(words) > 0:
		c.AddAllDifferent(c.constraint, c.terms(given, words), nil)
	case name == "alldifferent":
		c.AddAllDifferent(c.constraint, scope, nil)
	case name == "weightedsum" && len(words) >= 4 && len(words)%2 == 0:
		products := each(slices.Collect(slices.Chunk(c.terms(given, words[:last-1]), 2)), func(pair []*model.Expr) *model.Expr { return model.Product(pair...) })
		c.require(compare(c.comparison(given, words[last-1]), model.Sum(products...), c.expression(given, words[last])))
	case name == "element" && len(words) >= 3:
		terms := c.terms(given, words)
		c.require(equal(terms[last], model.Entry(terms[1:last], model.Plus(terms[0], -1))))
	case name == "cumulative" && len(words)%4 == 1 && len(words) > 1:
		c.oldCumulative(given, words[:last], c.expression(given, words[last]))
	case slices.Contains([]string{"weightedsum", "element", "cumulative"}, name):
		given.Failf("these are not the parameters of %s", c.attribute("reference"))
	default:
		c.Failf("Leeway does not read the constraint %s", fault.Shorten(c.attribute("reference")))
	}
}

// oldCumulative reads tasks as an origin, a duration, an end and a height. One of the first three may be nil.
func (c *call) oldCumulative(e *element, words []string, limit *model.Expr) {
	var origins, durations, heights []*model.Expr
	for task := range slices.Chunk(words, 4) {
		part := func(i int) *model.Expr { return c.expression(e, task[i]) }
		switch heights = append(heights, part(3)); slices.Index(task, "nil") {
		case 0:
			origins, durations = append(origins, model.Minus(part(2), part(1))), append(durations, part(1))
		case 1:
			origins, durations = append(origins, part(0)), append(durations, model.Minus(part(2), part(0)))
			c.require(compare("le", part(0), part(2)))
		case 2:
			origins, durations = append(origins, part(0)), append(durations, part(1))
		default:
			origins, durations = append(origins, part(0)), append(durations, part(1))
			c.require(equal(part(2), model.Sum(part(0), part(1))))
		}
	}
	c.AddCumulative(c.constraint, origins, durations, c.sizes(e, heights), limit)
}
