// Package expression parses expressions, with MiniZinc's operators and their precedence.
package expression

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// Error is a fault at a byte offset of the expression.
type Error struct {
	Offset  int
	Message string
}

// Parser reads expressions over the variables that a builder has declared.
type Parser struct {
	builder *model.Builder
	// codes number the named values of all variables, so that different lists can be compared.
	codes   map[string]int
	symbols []string
	// Names, if set, knows more than the variables.
	Names Names
	// Scale, if it is above 1, allows fractions. They are given in steps, and are listed in Fractions.
	Scale     int
	Fractions map[*model.Expr]bool
}

// Names gives expressions the words of a schedule. Each method gives an expression, a complaint, or neither.
type Names interface {
	// Named is the meaning of a name that is no variable's.
	Named(name string) (*model.Expr, string)
	// Measure is the end or the duration of a task.
	Measure(function, task string) (*model.Expr, string)
}

// NewParser returns a parser for the builder's variables.
func NewParser(builder *model.Builder) *Parser {
	return &Parser{builder: builder, codes: map[string]int{}}
}

// Condition parses an expression that is true or false.
func (p *Parser) Condition(text string) (*model.Expr, *Error) { return p.run(text, (*parse).condition) }

// Integer parses an expression that has a value.
func (p *Parser) Integer(text string) (*model.Expr, *Error) { return p.run(text, (*parse).integer) }

func (p *Parser) run(text string, convert func(*parse, operand) *model.Expr) (*model.Expr, *Error) {
	state := &parse{Parser: p, text: text}
	state.advance()
	whole := state.expression(loosest)
	if state.token.kind != endOfText {
		state.unexpected("an operator")
	}
	return convert(state, whole), state.failure
}

// parse is the state of reading one expression. After a failure, every token is the end of the text.
type parse struct {
	*Parser
	text    string
	offset  int
	token   token
	nesting int
	failure *Error
}

// operand is a parsed part of the expression.
type operand struct {
	// expr is nil for a named value, which only means something beside a variable.
	expr   *model.Expr
	symbol string
	offset int
	depth  int
	// ranked says that a variable with named values stands for the position of its value.
	ranked bool
}

const (
	loosest = iota + 1
	implying
	disjoining
	conjoining
	comparing
	belonging
	adding
	multiplying
	raising
)

func binding(t token) int {
	if t.kind != sign {
		return 0
	}
	switch t.text {
	case "<->":
		return loosest
	case "->", "<-":
		return implying
	case `\/`, "xor":
		return disjoining
	case `/\`:
		return conjoining
	case "=", "!=", "<", "<=", ">", ">=":
		return comparing
	case "in":
		return belonging
	case "+", "-":
		return adding
	case "*", "div", "mod":
		return multiplying
	case "^":
		return raising
	}
	return 0
}

// expression reads operands joined by operators that bind at least this tightly.
func (p *parse) expression(tightness int) operand {
	left := p.unary()
	for binding(p.token) >= tightness {
		operator := p.token
		p.advance()
		if operator.text == "in" {
			left = p.membership(left)
			continue
		}
		left = p.binary(operator.text, left, p.expression(binding(operator)+1))
		if binding(operator) == comparing && binding(p.token) == comparing {
			p.failAt(p.token.offset, `comparisons do not chain; write a < b /\ b < c`)
		}
	}
	return left
}

func (p *parse) unary() operand {
	start := p.token.offset
	p.nesting++
	defer func() { p.nesting-- }()
	p.checkNesting(p.nesting, start)
	var result operand
	switch {
	case p.accept("-"):
		inner := p.unary()
		result = p.node(p.negated(p.integer(inner)), inner)
	case p.accept("+"):
		result = p.unary()
	case p.accept("not"):
		inner := p.unary()
		result = p.node(model.Apply(model.Not, p.condition(inner)), inner)
	case p.accept("("):
		result = p.expression(loosest)
		p.require(")")
	case p.accept("if"):
		result = p.choice()
	case p.accept("["):
		result = p.entry()
	default:
		result = p.atom()
	}
	result.offset = start
	return result
}

func (p *parse) atom() operand {
	t := p.token
	if t.kind == sign || t.kind == endOfText {
		p.unexpected("a variable, a number or (")
		return operand{expr: model.Number(0)}
	}
	p.advance()
	switch {
	case t.kind == number && strings.Contains(t.text, "."):
		return p.fraction(t)
	case t.kind == number:
		v, err := strconv.Atoi(t.text)
		if err != nil || v > -model.MinValue {
			p.failAt(t.offset, "%s exceeds the limit of ±2^31", fault.Shorten(t.text))
		}
		return operand{expr: model.Number(v)}
	case t.kind == symbol:
		return operand{symbol: t.text}
	case !p.accept("("):
		return p.named(t)
	case p.Names != nil && (t.text == "end" || t.text == "duration"):
		return p.measure(t)
	}
	return p.call(t)
}

func (p *parse) fraction(t token) operand {
	time, _ := strconv.ParseFloat(t.text, 64)
	steps, whole := model.InSteps(time, p.Scale)
	if !whole || time > model.MaxValue {
		p.failAt(t.offset, `%s is no whole number of the plan's steps; set a "scale" that makes it one`, fault.Shorten(t.text))
	}
	if p.Fractions == nil {
		p.Fractions = map[*model.Expr]bool{}
	}
	e := model.Number(steps)
	p.Fractions[e] = true
	return operand{expr: e}
}

func (p *parse) negated(e *model.Expr) *model.Expr {
	negative := negated(e)
	if p.Fractions[e] {
		p.Fractions[negative] = true
	}
	return negative
}

// measure reads what follows "end(" or "duration(".
func (p *parse) measure(function token) operand {
	task := p.token
	p.advance()
	p.require(")")
	e, complaint := p.Names.Measure(function.text, task.text)
	if e == nil {
		p.failAt(task.offset, "%s", complaint)
		e = model.Number(0)
	}
	return operand{expr: e}
}

func (p *parse) named(t token) operand {
	if x, found := p.builder.Find(t.text); found {
		return operand{expr: model.Ref(x)}
	}
	if _, found := p.codes[t.text]; found {
		return operand{symbol: t.text}
	}
	if p.Names != nil {
		if e, complaint := p.Names.Named(t.text); e != nil {
			return operand{expr: e}
		} else if complaint != "" {
			p.failAt(t.offset, "%s", complaint)
		}
	}
	switch t.text {
	case "true":
		return operand{expr: model.Number(1)}
	case "false":
	default:
		p.failAt(t.offset, "unknown variable %q%s", fault.Shorten(t.text), fault.Suggest(t.text, append(p.builder.Names(), p.symbols...)))
	}
	return operand{expr: model.Number(0)}
}

// choice reads what follows "if" or "elseif".
func (p *parse) choice() operand {
	test := p.expression(loosest)
	p.require("then")
	then := p.expression(loosest)
	var otherwise operand
	if p.token.kind == sign && p.token.text == "elseif" {
		p.token.text = "if"
		otherwise = p.unary()
	} else {
		p.require("else")
		otherwise = p.expression(loosest)
		p.require("endif")
	}
	return p.node(model.Apply(model.If, p.condition(test), p.integer(then), p.integer(otherwise)), test, then, otherwise)
}

// entry reads what follows the first bracket of [a, b, c][i], where i counts from 1.
func (p *parse) entry() operand {
	parts := p.list("]")
	entries := make([]*model.Expr, len(parts))
	for i, part := range parts {
		entries[i] = p.integer(part)
	}
	p.require("[")
	index := p.expression(loosest)
	p.require("]")
	return p.node(model.Entry(entries, model.Plus(p.integer(index), -1)), append(parts, index)...)
}

// list reads expressions between commas, and the closing bracket.
func (p *parse) list(closing string) []operand {
	items := []operand{p.expression(loosest)}
	for p.accept(",") {
		items = append(items, p.expression(loosest))
	}
	p.require(closing)
	return items
}

// node makes the operand for an expression over the parts.
func (p *parse) node(e *model.Expr, parts ...operand) operand {
	result := operand{expr: e, offset: parts[0].offset}
	for _, part := range parts {
		result.depth = max(result.depth, part.depth+1)
	}
	p.checkNesting(result.depth, result.offset)
	return result
}

func (p *parse) checkNesting(depth, offset int) {
	if depth > model.MaxNesting {
		p.failAt(offset, "the expression exceeds the limit of 500 levels of nesting")
	}
}

func (p *parse) accept(text string) bool {
	found := p.token.kind == sign && p.token.text == text
	if found {
		p.advance()
	}
	return found
}

func (p *parse) require(text string) {
	if !p.accept(text) {
		p.unexpected(text)
	}
}

func (p *parse) unexpected(wanted string) {
	if p.token.kind == endOfText {
		p.failAt(p.token.offset, "the expression ends where %s should follow", wanted)
	} else {
		p.failAt(p.token.offset, "expected %s, found %q", wanted, fault.Shorten(p.token.text))
	}
}

func (p *parse) failAt(offset int, format string, args ...any) {
	if p.failure == nil {
		p.failure = &Error{Offset: offset, Message: fmt.Sprintf(format, args...)}
	}
	p.token.kind = endOfText
}
