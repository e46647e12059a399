package minizinc

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/model"
)

type nodeKind uint8

const (
	numberNode nodeKind = iota
	boolNode
	nameNode
	// otherNode is a string or a float, which only an annotation or a message may hold.
	otherNode
	operatorNode
	callNode
	indexNode // the array, then the indices
	ifNode
	listNode
	matrixNode // its args are the rows
	setNode
)

// node is a part of an expression.
type node struct {
	fault.Place
	kind nodeKind
	// text is the operator or the name, and source all that was written.
	text, source string
	number       int
	args         []*node
	// generators make a list or a set a comprehension, whose one argument is repeated.
	generators []generator
	depth      int
}

// generator takes a name through a set or an array.
type generator struct {
	name        string
	over, where *node
}

type parser struct {
	lexer
	nesting, nodes int
}

// tightness is how tightly the token binds as an operator, or 0 if it is none.
func (p *parser) tightness() int {
	if p.kind != sign {
		return 0
	}
	return 1 + slices.IndexFunc(operatorLevels(), func(level string) bool { return strings.Contains(level, " "+p.text+" ") })
}

func operatorLevels() []string {
	return []string{" <-> ", " -> <- ", ` \/ xor `, ` /\ `, " < > <= >= == = != ", " in ", " union diff intersect ", " .. ", " + - ", " * div mod ", " ^ ", " ++ "}
}

// The levels of operatorLevels that need naming.
const loosest, comparing, belonging, ranging, raising = 1, 5, 6, 8, 11

func (p *parser) finish(n *node, start int) *node {
	for _, arg := range n.args {
		n.depth = max(n.depth, arg.depth+1)
	}
	if n.depth += len(n.generators); n.depth > model.MaxNesting {
		n.Failf("the expression exceeds the limit of 500 levels of nesting")
	} else if p.nodes++; p.nodes > model.MaxTerms/2 {
		n.Failf("the text exceeds the limit of 5,000,000 terms")
	}
	n.source = p.source[start:max(p.previous, start)]
	return n
}

// expression reads operands joined by operators that bind at least this tightly.
func (p *parser) expression(least int) *node {
	start := p.start
	left := p.operand()
	for level, last := p.tightness(), ""; level >= least; level = p.tightness() {
		operator := p.text
		if operator == "intersect" && (last == "union" || last == "diff") { // versions of MiniZinc differ on which comes first
			unsupported(p.Place, "intersect after "+last+", without brackets,")
		}
		last = operator
		p.advance()
		right := p.expression(level + 1)
		if (level == comparing || level == belonging || level == ranging) && p.tightness() == level {
			p.Failf(`%s does not chain; write a < b /\ b < c`, p.text)
		}
		if left.kind == operatorNode && left.text == operator && len(left.args) > 1 && (operator == "+" || operator == `/\` || operator == `\/`) {
			left.args, left.depth = append(left.args, right), max(left.depth, right.depth+1) // a long run stays flat
			left.source = p.source[start:p.previous]
			continue
		}
		left = p.finish(&node{Place: left.Place, kind: operatorNode, text: operator, args: []*node{left, right}}, start)
	}
	return left
}

func (p *parser) operand() *node {
	if p.nesting++; p.nesting > model.MaxNesting {
		p.Failf("the expression exceeds the limit of 500 levels of nesting")
	}
	defer func() { p.nesting-- }()
	first := p.token
	if p.accept("-") || p.accept("+") || p.accept("not") { // -2 ^ 2 is -4
		return p.finish(&node{Place: first.Place, kind: operatorNode, text: first.text, args: []*node{p.expression(raising)}}, first.start)
	}
	n := p.atom()
	for p.accept("[") {
		n = p.finish(&node{Place: first.Place, kind: indexNode, args: append([]*node{n}, p.list("]")...)}, first.start)
	}
	p.annotations()
	return n
}

// annotations passes over any that follow. None changes what a solution is.
func (p *parser) annotations() {
	for p.accept("::") {
		if !p.accept("output") {
			p.atom()
		}
	}
}

func (p *parser) atom() *node {
	first := p.token
	n := &node{Place: first.Place, text: first.text}
	switch {
	case first.kind == integer:
		var err error
		if n.number, err = strconv.Atoi(first.text); err != nil || n.number > -model.MinValue {
			handOver(p.Place, fault.Shorten(first.text)+" exceeds the limit of ±2^31")
		}
		p.advance()
	case first.kind == fraction || first.kind == quoted:
		n.kind = otherNode
		p.advance()
	case first.kind == word:
		if n.kind = nameNode; p.name().kind == word && p.accept("(") {
			p.call(n)
		}
	case p.accept("true") || p.accept("false"):
		n.kind, n.number = boolNode, map[string]int{"true": 1}[first.text]
	case p.accept("("):
		n = p.expression(loosest)
		p.require(")")
		return n
	case p.accept("["):
		p.collection(n, listNode, "]")
	case p.accept("{"):
		p.collection(n, setNode, "}")
	case p.accept("[|"):
		p.matrix(n)
	case p.accept("if"):
		p.choice(n)
	case p.at(".."):
		unsupported(p.Place, "open ranges and array slices")
	default:
		p.unexpected("an expression")
	}
	return p.finish(n, first.start)
}

// items reads expressions between commas, up to one of the closing signs.
func (p *parser) items(closings ...string) (items []*node) {
	for !slices.ContainsFunc(closings, p.at) {
		if items = append(items, p.expression(loosest)); !p.accept(",") {
			break
		}
	}
	return items
}

func (p *parser) list(closing string) []*node {
	items := p.items(closing)
	p.require(closing)
	return items
}

func (p *parser) collection(n *node, kind nodeKind, closing string) {
	if n.kind, n.args = kind, p.items(closing); len(n.args) == 1 && p.accept("|") {
		n.generators = p.generators(p.clauses(closing))
	} else if p.at(":") {
		unsupported(p.Place, "arrays with indices written in them")
	} else {
		p.require(closing)
	}
}

func (p *parser) matrix(n *node) {
	for n.kind = matrixNode; !p.accept("|]"); {
		start, row := p.start, &node{Place: p.Place, kind: listNode}
		if row.args = p.items("|", "|]"); !p.at("|]") {
			p.require("|")
		}
		n.args = append(n.args, p.finish(row, start))
	}
}

// call reads f(a, b), and also f(i in S)(e), which is short for f([e | i in S]).
func (p *parser) call(n *node) {
	start := p.start
	clauses := p.clauses(")")
	if n.kind = callNode; p.accept("(") {
		comprehension := &node{Place: n.Place, kind: listNode, generators: p.generators(clauses), args: []*node{p.expression(loosest)}}
		p.require(")")
		n.args = []*node{p.finish(comprehension, start)}
		return
	}
	for _, clause := range clauses {
		if n.args = append(n.args, clause.over); clause.where != nil {
			p.unexpected("an expression in brackets")
		}
	}
}

// clauses reads expressions, each perhaps with a "where". Only what follows tells whether they are generators.
func (p *parser) clauses(closing string) (clauses []generator) {
	for !p.at(closing) {
		clause := generator{over: p.expression(loosest)}
		if p.accept("where") {
			clause.where = p.expression(loosest)
		}
		if clauses = append(clauses, clause); !p.accept(",") {
			break
		}
	}
	p.require(closing)
	return clauses
}

func (p *parser) generators(clauses []generator) (generators []generator) {
	waiting := 0 // names that share the set after them
	for i, clause := range clauses {
		switch n := clause.over; {
		case n.kind == nameNode && clause.where == nil && i < len(clauses)-1:
			generators, waiting = append(generators, generator{name: n.text}), waiting+1
		case n.kind == operatorNode && n.text == "in" && n.args[0].kind == nameNode:
			for ; waiting > 0; waiting-- {
				generators[len(generators)-waiting].over = n.args[1]
			}
			generators = append(generators, generator{n.args[0].text, n.args[1], clause.where})
		default:
			handOver(n.Place, fmt.Sprintf("expected a generator such as i in 1..n, found %q", fault.Shorten(n.source)))
		}
	}
	if generators == nil {
		p.Failf("expected a generator such as i in 1..n")
	}
	return generators
}

// choice reads what follows "if". Without an else, a condition is true.
func (p *parser) choice(n *node) {
	n.kind, n.args = ifNode, []*node{p.expression(loosest)}
	p.require("then")
	n.args = append(n.args, p.expression(loosest))
	switch {
	case p.at("elseif"):
		p.text = "if"
		n.args = append(n.args, p.operand())
		return
	case p.accept("else"):
		n.args = append(n.args, p.expression(loosest))
	default:
		n.args = append(n.args, &node{Place: n.Place, kind: boolNode, number: 1})
	}
	p.require("endif")
}
