package flatzinc

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// term is a variable of the file or, if that is nil, a number. Truth is 1.
type term struct {
	*variable
	number int
}

// argument is any value. One that is no array has one entry.
type argument struct {
	terms []term
	// sets has nil for an empty one.
	sets  []*model.Domain
	texts []string
	// calls has annotations.
	calls []call
}

// call is a constraint or an annotation.
type call struct {
	name string
	args []argument
	line int
	// defines and item are what its annotations say: the variable that it gives a value to, and the user's constraint that it comes from.
	defines *variable
	item    string
	// isSpent says that a definition or a description has taken its place.
	isSpent bool
}

type kind uint8

const (
	intKind kind = iota
	boolKind
	floatKind
	setKind
)

// declaration is a variable, or an array of them, by the name that the file has for it.
type declaration struct {
	name  string
	terms []term
	place fault.Place
	// dimensions is nil unless it is an array.
	dimensions                     []interval.Range
	isBool, isOutput, isIntroduced bool
}

type file struct {
	variables    []*variable
	declarations []declaration
	calls        []call
	// goal is satisfy, minimize or maximize.
	goal      string
	objective term
	searches  []call
}

type parser struct {
	lexer
	file
	named map[string]argument
	depth int
}

func parse(text []byte) *file {
	p := &parser{lexer: lexer{text: string(text), line: 1}, named: map[string]argument{}}
	for p.next(); p.token != ""; p.require(";") {
		switch {
		case p.accept("predicate"):
			for p.token != ";" && p.token != "=" && p.token != "" {
				p.next()
			}
		case p.accept("constraint"):
			p.constraint()
		case p.accept("solve"):
			p.solve()
		default:
			p.declaration()
		}
	}
	return &p.file
}

func (p *parser) constraint() {
	c := call{line: p.line, name: p.name()}
	p.require("(")
	c.args = p.arguments(false)
	for _, a := range p.annotations() {
		switch {
		case len(a.args) != 1:
		case a.name == "defines_var" && len(a.args[0].terms) == 1:
			c.defines = a.args[0].terms[0].variable
		case a.name == "mzn_constraint_name" && len(a.args[0].texts) == 1:
			c.item = a.args[0].texts[0]
		}
	}
	p.calls = append(p.calls, c)
}

func (p *parser) solve() {
	if p.searches = p.annotations(); !slices.Contains([]string{"satisfy", "minimize", "maximize"}, p.token) {
		p.unexpected("satisfy, minimize or maximize")
	}
	if p.goal = p.next(); p.goal != "satisfy" {
		// A float has no term, and its variables are refused.
		if terms := p.argument(false).terms; len(terms) == 1 {
			p.objective = terms[0]
		}
	}
}

func (p *parser) declaration() {
	d := declaration{place: p.place()}
	if p.accept("array") {
		p.require("[")
		d.dimensions = []interval.Range{rangeOf(p.set())}
		p.require("]")
		p.require("of")
	}
	isVariable := p.accept("var")
	prototype := p.typeOf()
	p.require(":")
	d.name, d.isBool = p.name(), prototype.kind == boolKind
	d.annotate(p.annotations())
	var value argument
	if p.accept("=") {
		value = p.argument(false)
	} else if !isVariable || d.dimensions != nil {
		p.unexpected("=")
	}
	if isVariable && d.dimensions == nil {
		v := new(prototype)
		if v.name, v.place = d.name, d.place; len(p.variables) >= model.MaxTerms/2 {
			d.place.Failf("the file exceeds the limit of 5,000,000 variables")
		}
		own := argument{terms: []term{{variable: v}}}
		if p.variables = append(p.variables, v); value.terms != nil {
			p.calls = append(p.calls, call{name: "int_eq", args: []argument{own, value}, line: d.place.Line, defines: v})
		}
		value = own
	} else if isVariable && prototype.isBounded && prototype.kind == intKind {
		for i := range value.terms {
			p.calls = append(p.calls, call{name: "set_in", args: []argument{{terms: value.terms[i : i+1]}, {sets: []*model.Domain{prototype.domain}}}, line: d.place.Line})
		}
	}
	if p.named[d.name], d.terms = value, value.terms; isVariable {
		p.declarations = append(p.declarations, d)
	}
}

func (d *declaration) annotate(annotations []call) {
	for _, a := range annotations {
		d.isOutput, d.isIntroduced = d.isOutput || a.name == "output_var" || a.name == "output_array", d.isIntroduced || a.name == "var_is_introduced"
		if a.name == "output_array" && len(a.args) == 1 {
			d.dimensions = []interval.Range{}
			for _, set := range a.args[0].sets {
				d.dimensions = append(d.dimensions, rangeOf(set))
			}
		}
	}
}

func rangeOf(set *model.Domain) interval.Range {
	if set == nil {
		return interval.Range{Min: 1}
	}
	return set.Range
}

func (p *parser) typeOf() variable {
	switch {
	case p.accept("int") || p.accept("string"):
		return variable{domain: new(model.Between(-model.MaxDerived, model.MaxDerived))}
	case p.accept("bool"):
		return variable{kind: boolKind, domain: new(model.Between(0, 1)), isBounded: true}
	case p.accept("float"):
		return variable{kind: floatKind}
	case p.accept("set"):
		if p.require("of"); p.token == "set" {
			p.unexpected("a type")
		}
		p.typeOf()
		return variable{kind: setKind}
	case !p.atNumber() && p.token != "{":
		p.unexpected("a type")
	}
	if sets := p.argument(false).sets; len(sets) == 1 {
		return variable{domain: sets[0], isBounded: true}
	}
	return variable{kind: floatKind}
}

func (p *parser) set() *model.Domain {
	sets := p.argument(false).sets
	if len(sets) != 1 {
		p.place().Failf("expected a set of integers")
	}
	return sets[0]
}

func (p *parser) annotations() (list []call) {
	for p.accept("::") {
		list = append(list, p.argument(true).calls...)
	}
	return list
}

func (p *parser) arguments(inAnnotation bool) (list []argument) {
	for len(list) == 0 || p.accept(",") {
		list = append(list, p.argument(inAnnotation))
	}
	p.require(")")
	return list
}

func (p *parser) argument(inAnnotation bool) (a argument) {
	if p.depth++; p.depth > model.MaxNesting {
		p.place().Failf("the annotation exceeds the limit of 500 levels of nesting")
	}
	if named, isKnown := p.named[p.token]; isKnown && p.byteAt(p.end) != '[' && p.byteAt(p.end) != '(' {
		p.next()
		a = named
	} else if p.accept("[") {
		for p.token != "]" {
			if p.addEntry(&a, inAnnotation); !p.accept(",") {
				break
			}
		}
		p.require("]")
	} else {
		p.addEntry(&a, inAnnotation)
	}
	p.depth--
	return a
}

// addEntry passes over a float.
func (p *parser) addEntry(a *argument, inAnnotation bool) {
	switch {
	case p.atNumber():
		p.addNumberOrRange(a)
	case p.token == "true" || p.token == "false":
		a.terms = append(a.terms, term{number: len("false") - len(p.next())})
	case p.accept("{"):
		p.addSet(a)
	case p.token != "" && p.token[0] == '"':
		a.texts = append(a.texts, p.quoted())
	default:
		p.addNamed(a, inAnnotation)
	}
}

func (p *parser) addNumberOrRange(a *argument) {
	low, isInteger := p.number()
	if !p.accept("..") {
		if isInteger {
			a.terms = append(a.terms, term{number: low})
		}
	} else if high, _ := p.number(); isInteger && low <= high {
		a.sets = append(a.sets, new(model.Between(low, high)))
	} else if isInteger {
		a.sets = append(a.sets, nil)
	}
}

func (p *parser) addSet(a *argument) {
	var members []int
	areIntegers := true
	for p.token != "}" {
		member, isInteger := p.number()
		if members, areIntegers = append(members, member), areIntegers && isInteger; !p.accept(",") {
			break
		}
	}
	if p.require("}"); members == nil {
		a.sets = append(a.sets, nil)
	} else if areIntegers {
		a.sets = append(a.sets, new(model.Among(members)))
	}
}

func (p *parser) addNamed(a *argument, inAnnotation bool) {
	place, name := p.place(), p.name()
	named, isKnown := p.named[name]
	switch {
	case inAnnotation && p.accept("("):
		a.calls = append(a.calls, call{name: name, args: p.arguments(true)})
	case isKnown && p.accept("["):
		at, _ := p.number()
		if p.require("]"); at < 1 || at > len(named.terms) {
			place.Failf("%s has no entry %d", name, at)
		}
		a.terms = append(a.terms, named.terms[at-1])
	case isKnown && len(named.terms)+len(named.sets)+len(named.texts) <= 1:
		a.terms, a.sets, a.texts = append(a.terms, named.terms...), append(a.sets, named.sets...), append(a.texts, named.texts...)
	case isKnown:
		place.Failf("an array cannot hold the array %s", name)
	case inAnnotation:
		a.calls = append(a.calls, call{name: name})
	default:
		place.Failf("%q is not declared", fault.Shorten(name))
	}
}
