package xcsp

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/model"
)

func kinds() map[string]func(*call) {
	return map[string]func(*call){
		"intension": (*call).intension, "extension": (*call).extension, "instantiation": (*call).instantiation, "clause": (*call).clause,
		"regular": (*call).regular, "mdd": (*call).mdd, "precedence": (*call).precedence,
		"allDifferent": (*call).allDifferent, "allEqual": (*call).allEqual, "ordered": (*call).ordered, "lex": (*call).lex,
		"sum": (*call).sum, "count": (*call).count, "nValues": (*call).nValues, "cardinality": (*call).cardinality,
		"minimum": (*call).extreme, "maximum": (*call).extreme, "minimumArg": (*call).extremeArg, "maximumArg": (*call).extremeArg,
		"element": (*call).elementOf, "channel": (*call).channel, "circuit": (*call).circuit,
		"noOverlap": (*call).noOverlap, "cumulative": (*call).cumulative,
		"binPacking": (*call).binPacking, "knapsack": (*call).knapsack, "flow": (*call).flow,
	}
}

// block reads the constraints in an element.
func (r *reader) block(parent *element, symmetryBreaking bool) {
	for _, e := range parent.children {
		c := model.Constraint{Name: e.attribute("id"), Place: e.Place, SymmetryBreaking: symmetryBreaking || breaksSymmetry(e)}
		switch e.name {
		case "block":
			e.allow()
			r.block(e, c.SymmetryBreaking)
		case "group":
			r.group(e, c)
		case "slide":
			r.slide(e, c)
		default:
			r.template(e)(c, nil)
		}
	}
}

func breaksSymmetry(e *element) bool {
	return strings.Contains(strings.ToLower(strings.ReplaceAll(e.attribute("class"), "-", "")), "symmetrybreaking")
}

// template returns the function that adds the element's constraint for some arguments.
func (r *reader) template(e *element) func(c model.Constraint, args []string) {
	read, rest := r.kinds[e.name], parameters(e)
	if read == nil {
		e.Failf("Leeway does not read the constraint <%s>%s", e.name, fault.Suggest(e.name, slices.Sorted(maps.Keys(r.kinds))))
	}
	e.allow("zeroIgnored", "case", "rank")
	return func(constraint model.Constraint, args []string) {
		c := &call{reader: r, element: e, constraint: constraint, args: args, rest: rest}
		c.constraint.SymmetryBreaking = constraint.SymmetryBreaking || breaksSymmetry(e)
		c.constraint.Name = cmp.Or(constraint.Name, c.describe())
		read(c)
		e.finish()
	}
}

// parameters is one more than the highest %n in an element.
func parameters(e *element) (count int) {
	for _, part := range strings.Split(e.text, "%")[1:] {
		if digits := leadingDigits(part); digits != "" {
			count = max(count, e.integer(digits)+1)
		}
	}
	for _, child := range e.children {
		count = max(count, parameters(child))
	}
	return count
}

// describe names a constraint that has no id.
func (c *call) describe() string {
	first := c.element
	if first.text == "" && len(first.children) > 0 {
		first = first.children[0]
	}
	text := c.filled(first)
	if text = fault.Shorten(strings.Join(strings.Fields(text[:min(len(text), 300)]), " ")); c.name == "intension" {
		return text
	}
	return c.name + "(" + text + ")"
}

func (r *reader) group(e *element, c model.Constraint) {
	if e.allow(); len(e.children) == 0 {
		e.Failf("the group is empty")
	}
	add, id := r.template(e.children[0]), c.Name
	e.children[0].seen = true
	for i, args := range e.all("args") {
		if c.Place = args.Place; id != "" {
			c.Name = fmt.Sprintf("%s[%d]", id, i)
		}
		add(c, (&call{reader: r, element: args, constraint: c}).wordsOf(args))
	}
	e.finish()
}

// slide moves a window along each of its lists, by that list's offset, until one of them runs out.
func (r *reader) slide(e *element, c model.Constraint) {
	e.allow("circular")
	lists := e.all("list")
	if len(lists) == 0 || len(e.children) != len(lists)+1 || e.children[len(lists)].name == "list" {
		e.Failf("a slide has one or more <list>, and then one constraint")
	}
	template, steps := e.children[len(lists)], math.MaxInt
	words, offsets, widths := make([][]string, len(lists)), make([]int, len(lists)), make([]int, len(lists))
	for i, list := range lists {
		if widths[i] = 1; len(lists) == 1 {
			widths[i] = parameters(template)
		}
		words[i], offsets[i], widths[i] = (&call{reader: r, element: e, constraint: c}).wordsOf(list), list.number("offset", 1), list.number("collect", widths[i])
		switch length := len(words[i]); {
		case offsets[i] < 1 || widths[i] < 1 || widths[i] > length:
			list.Failf("a slide takes from 1 up to all %d entries of its list at a time, and moves by at least 1", length)
		case e.flag("circular", false):
			steps = min(steps, interval.CeilDiv(length, offsets[i]))
		default:
			steps = min(steps, (length-widths[i])/offsets[i]+1)
		}
	}
	add := r.template(template)
	for step := range steps {
		var args []string
		for i, list := range words {
			for at := range widths[i] {
				args = append(args, list[(step*offsets[i]+at)%len(list)])
			}
		}
		r.Spend(len(args), e.Place)
		add(c, args)
	}
}

// require adds conditions. An equality among them may define a variable, unless that has named values.
func (c *call) require(conditions ...*model.Expr) {
	e := c.Admit(model.All(conditions...), c.constraint.Place)
	if len(c.codes) > 0 && slices.ContainsFunc(e.Variables(), func(x int) bool { return c.Variable(x).Symbols != nil }) {
		c.AddCondition(c.constraint, e)
	} else {
		c.AddInferring(c.constraint, e)
	}
}

// imply adds a condition that follows from the others, and only helps the search.
func (c *call) imply(condition *model.Expr) {
	c.AddCondition(c.constraint, c.Admit(condition, c.constraint.Place))
}

func (c *call) intension() { c.require(c.one(c.main("function"))) }

func (c *call) instantiation() {
	list, values := c.list(c.need("list")), c.need("values")
	words := c.wordsOf(values)
	c.expectLength(values, len(words), len(list))
	for i, word := range words {
		if word != "*" {
			c.require(equal(list[i], model.Number(c.value(values, word))))
		}
	}
}

func (c *call) clause() { c.require(model.Any(c.list(c.main("list"))...)) }
