package xcsp

import (
	"cmp"
	"iter"
	"maps"
	"slices"
	"strings"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// call is one constraint: an element and, if that is the template of a group or a slide, its arguments.
type call struct {
	*reader
	*element
	constraint model.Constraint
	args       []string
	// rest is the first argument that %... stands for.
	rest int
	// bound has the arguments of an XCSP 2 predicate, by the names of its parameters.
	bound map[string]string
}

// filled is the text of an element, with the arguments in place of %0, %1 and %....
func (c *call) filled(e *element) string {
	if !strings.Contains(e.text, "%") {
		return e.text
	}
	var text strings.Builder
	depth := 0
	for i, part := range strings.Split(e.text, "%") {
		digits := leadingDigits(part)
		switch {
		case i == 0:
		case strings.HasPrefix(part, "..."):
			c.Spend(len(c.args), e.Place)
			text.WriteString(strings.Join(c.args[min(c.rest, len(c.args)):], map[bool]string{true: ",", false: " "}[depth > 0]))
			part = part[len("..."):]
		case digits == "" || e.integer(digits) >= len(c.args):
			c.constraint.Place.Failf("the parameter %%%s of line %d has no argument", digits, e.Line)
		default:
			c.Spend(len(c.args[e.integer(digits)])/16, e.Place)
			text.WriteString(c.args[e.integer(digits)])
			part = part[len(digits):]
		}
		text.WriteString(part)
		depth += strings.Count(part, "(") - strings.Count(part, ")")
	}
	return text.String()
}

func leadingDigits(text string) string {
	return text[:len(text)-len(strings.TrimLeft(text, "0123456789"))]
}

// split cuts text at the separators that are outside all brackets, and drops what is empty.
func split(text, separators string) (parts []string) {
	depth, start := 0, 0
	for i := 0; i <= len(text); i++ {
		switch {
		case i == len(text) || depth == 0 && strings.IndexByte(separators, text[i]) >= 0:
			if part := strings.TrimSpace(text[start:i]); part != "" {
				parts = append(parts, part)
			}
			start = i + 1
		case text[i] == '(' || text[i] == '{':
			depth++
		case text[i] == ')' || text[i] == '}':
			depth--
		}
	}
	return parts
}

const space = " \t\n"

// words spells out the compact forms of a list: x[], x[1..3] and 0x5.
func (c *call) words(e *element, compact []string) (words []string) {
	for _, word := range compact {
		value, times, repeated := strings.Cut(word, "x")
		switch {
		case repeated && (isNumber(value) || value == "*") && isNumber(times):
			c.Spend(max(e.integer(times), 0), e.Place)
			words = append(words, slices.Repeat([]string{value}, max(e.integer(times), 0))...)
		case !strings.Contains(word, "(") && strings.Contains(word, "[") && (strings.Contains(word, "[]") || strings.Contains(word, "..")):
			words = append(words, slices.DeleteFunc(c.cells(e, word), func(name string) bool {
				_, exists := c.Find(name)
				return !exists
			})...)
		default:
			words = append(words, word)
		}
	}
	return words
}

func isNumber(word string) bool {
	digits := strings.TrimLeft(word, "+-")
	return digits != "" && leadingDigits(digits) == digits
}

func (c *call) wordsOf(e *element) []string { return c.words(e, split(c.filled(e), space)) }

func (c *call) terms(e *element, words []string) []*model.Expr {
	terms := make([]*model.Expr, len(words))
	for i, word := range words {
		terms[i] = c.expression(e, word)
	}
	return terms
}

// list is the terms of an element: variables, values or expressions. There is at least one.
func (c *call) list(e *element) []*model.Expr {
	terms := c.terms(e, c.wordsOf(e))
	if len(terms) == 0 {
		e.Failf("<%s> is empty", e.name)
	}
	return terms
}

// listLike is a list that must be as long as another.
func (c *call) listLike(e *element, other []*model.Expr) []*model.Expr {
	terms := c.list(e)
	c.expectLength(e, len(terms), len(other))
	return terms
}

func (c *call) expectLength(e *element, found, wanted int) {
	if found != wanted {
		cmp.Or(c.constraint.Place, e.Place).Failf("<%s> has %d entries, but needs %d", e.name, found, wanted)
	}
}

func (c *call) one(e *element) *model.Expr { return c.expression(e, c.filled(e)) }

// values is a list of constants, in which a range stands for its values. The element may be nil.
func (c *call) values(e *element) (values []int) {
	if e == nil {
		return nil
	}
	for _, word := range c.wordsOf(e) {
		if strings.Contains(word, "..") {
			values = append(values, c.valuesIn(c.ranges(e, []string{word}).Domain)...)
		} else {
			values = append(values, c.value(e, word))
		}
	}
	return values
}

func (c *call) value(e *element, word string) int {
	if code, named := c.codes[word]; named {
		return code
	}
	return e.integer(word)
}

func (c *call) valuesIn(d model.Domain) []int {
	c.Spend(d.Size(), c.Place)
	return d.Values()
}

// span is the range that a term can take.
func (c *call) span(term *model.Expr) interval.Range {
	if span := c.Admit(term, c.Place).Estimate(c.Builder).Range; !span.Empty() {
		return span
	}
	return interval.Point(0)
}

// reach lists, in order, the values that any of the terms can take, and perhaps more.
func (c *call) reach(terms []*model.Expr) []int {
	var values []int
	var last model.Domain
	for i, term := range terms {
		d := model.Domain{Range: c.span(term)}
		if term.Op == model.Var {
			d = c.Variable(term.Value).Domain
		}
		if i == 0 || !d.Equal(&last) {
			values, last = append(values, c.valuesIn(d)...), d
		}
	}
	slices.Sort(values)
	return slices.Compact(values)
}

// weighted multiplies terms by the coefficients of an element, which may be nil.
func (c *call) weighted(terms []*model.Expr, coefficients *element) []*model.Expr {
	if coefficients == nil {
		return terms
	}
	products := c.listLike(coefficients, terms)
	for i, term := range terms {
		products[i] = model.Product(products[i], term)
	}
	return products
}

// tuples yields the words of each (a,b,c).
func (c *call) tuples(e *element) iter.Seq[[]string] {
	return func(yield func([]string) bool) {
		for text := c.filled(e); text != ""; {
			end, depth := 1, 1
			for ; end < len(text) && depth > 0; end++ {
				switch text[end] {
				case '(':
					depth++
				case ')':
					depth--
				}
			}
			if text[0] != '(' || depth > 0 {
				e.Failf("expected a tuple such as (1,2) in <%s>, found %q", e.name, fault.Shorten(text))
			} else if !yield(split(text[1:end-1], ",")) {
				return
			}
			text = strings.TrimLeft(text[end:], space)
		}
	}
}

// matrix reads rows of one length, given as tuples or as x[][].
func (c *call) matrix(e *element) (rows [][]*model.Expr) {
	if text := c.filled(e); !strings.HasPrefix(text, "(") {
		_, spans := c.spans(e, text)
		width := 1
		for i, index := range strings.Split(text, "[")[1:] {
			if index == "]" || strings.Contains(index, "..") {
				width = spans[i].Max - spans[i].Min + 1
			}
		}
		return slices.Collect(slices.Chunk(c.terms(e, c.cells(e, text)), width))
	}
	for words := range c.tuples(e) {
		rows = append(rows, c.terms(e, c.words(e, words)))
		c.expectLength(e, len(rows[len(rows)-1]), max(len(rows[0]), 1))
	}
	return rows
}

func transposed(rows [][]*model.Expr) [][]*model.Expr {
	columns := make([][]*model.Expr, len(rows[0]))
	for _, row := range rows {
		for j, term := range row {
			columns[j] = append(columns[j], term)
		}
	}
	return columns
}

// condition is a test such as (le,10) or (in,2..5).
type condition struct {
	operator string
	operand  *model.Expr
	set      domain
}

func (c *call) conditions(e *element) (found []condition) {
	for words := range c.tuples(e) {
		if len(words) != 2 {
			e.Failf("a condition is an operator and an operand, such as (le,10)")
		}
		test := condition{operator: words[0]}
		if test.operator != "in" && test.operator != "notin" {
			test.operand = c.expression(e, words[1])
			c.comparison(e, test.operator)
		} else if members := split(strings.Trim(strings.TrimPrefix(words[1], "set"), "{}()"), ","); members != nil {
			test.set = c.ranges(e, members)
		} else {
			e.Failf("the set of the condition is empty")
		}
		found = append(found, test)
	}
	return found
}

func (c *call) condition(e *element) condition {
	found := c.conditions(e)
	c.expectLength(e, len(found), 1)
	return found[0]
}

func operators() map[string]string {
	return map[string]string{"lt": "<", "le": "<=", "ge": ">=", "gt": ">", "eq": "=", "ne": "!="}
}

// comparison checks that a word is lt, le, ge, gt, eq or ne.
func (c *call) comparison(e *element, word string) string {
	if operators()[word] == "" {
		e.Failf("%s", fault.Unknown("operator", word, slices.Sorted(maps.Keys(operators()))))
	}
	return word
}

func compare(operator string, a, b *model.Expr) *model.Expr {
	switch operator {
	case "gt":
		return model.Fold(model.Lt, b, a)
	case "ge":
		return model.Fold(model.Le, b, a)
	case "lt":
		return model.Fold(model.Lt, a, b)
	case "le":
		return model.Fold(model.Le, a, b)
	case "ne":
		return model.Fold(model.Ne, a, b)
	}
	return equal(a, b)
}

func equal(a, b *model.Expr) *model.Expr { return model.Fold(model.Eq, a, b) }

// of is the condition as it applies to an expression.
func (t condition) of(e *model.Expr) *model.Expr {
	switch t.operator {
	case "in":
		return t.set.has(e)
	case "notin":
		return model.Negation(t.set.has(e))
	}
	return compare(t.operator, e, t.operand)
}
