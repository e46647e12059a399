package minizinc

import (
	"strings"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
)

// declaration is a parameter, an enum or a variable, or an array of them.
type declaration struct {
	token
	// dimensions has the index sets of an array. One that is just "int" is nil.
	dimensions         []*node
	isVariable, isSet  bool
	isBool, isEnum     bool
	domain, definition *node
	// inData says that the definition comes from the data.
	inData bool
	// value is worked out when it is first needed.
	value   *value
	pending bool
}

type assignment struct {
	token
	definition *node
}

// program is the items of a model, or of its data.
type program struct {
	declarations []*declaration
	assignments  []assignment
	constraints  []*node
	includes     []token
	solve        *token
	objective    *node
	// outputFault says why some output item is not among the outputs.
	outputs     []*node
	outputFault error
}

func parse(text []byte) *program {
	p, m := &parser{lexer: newLexer(text)}, &program{}
	for p.advance(); p.kind != endOfText; {
		if p.item(m); p.kind != endOfText {
			p.require(";")
		}
	}
	return m
}

func (p *parser) item(m *program) {
	switch first := p.token; {
	case p.accept("include"):
		if m.includes = append(m.includes, p.token); p.kind != quoted {
			p.unexpected("the name of a file")
		} else if !isStandard(strings.Trim(p.text, `"`)) {
			unsupported(p.Place, "the included file "+p.text)
		}
		p.advance()
	case p.accept("output"):
		p.output(m)
	case p.accept("constraint"):
		p.annotations()
		m.constraints = append(m.constraints, p.expression(loosest))
	case p.accept("solve"):
		if p.annotations(); m.solve != nil {
			first.Failf("this is a second solve item; the first is on line %d", m.solve.Line)
		}
		if m.solve = new(p.token); p.accept("minimize") || p.accept("maximize") {
			m.objective = p.expression(loosest)
		} else if !p.accept("satisfy") {
			p.unexpected("satisfy, minimize or maximize")
		}
	case p.accept("enum"):
		m.declarations = append(m.declarations, p.declared(&declaration{isEnum: true}))
	case p.isAssignment():
		name := p.name()
		p.require("=")
		m.assignments = append(m.assignments, assignment{name, p.expression(loosest)})
	default:
		m.declarations = append(m.declarations, p.declared(p.typeOf()))
	}
}

func (p *parser) isAssignment() bool {
	return p.kind == word && strings.HasPrefix(p.skipComments(p.source[p.end:]), "=")
}

// output passes over an item that it cannot read, as the solutions are the same without it.
func (p *parser) output(m *program) {
	trial := *p
	err := func() (err error) {
		defer fault.Catch(&err)
		if n := trial.expression(loosest); trial.at(";") || trial.kind == endOfText {
			m.outputs = append(m.outputs, n)
		} else {
			trial.unexpected(";")
		}
		return nil
	}()
	if err == nil {
		*p = trial
		return
	}
	if m.outputFault == nil {
		m.outputFault = func() (own error) { defer fault.Catch(&own); unsupported(p.Place, "this output item"); return nil }()
	}
	p.skipItem()
}

// skipItem passes over tokens up to the semicolon that ends an item.
func (p *parser) skipItem() {
	for depth := 0; p.kind != endOfText && (depth > 0 || !p.at(";")); p.advance() {
		switch {
		case p.at("{"):
			depth++
		case p.at("}"):
			depth--
		case depth == 0 && (p.at("constraint") || p.at("solve")):
			p.unexpected(";")
		}
	}
}

func (p *parser) typeOf() *declaration {
	d := &declaration{}
	if p.accept("array") {
		for p.require("["); len(d.dimensions) == 0 || p.accept(","); {
			if d.dimensions = append(d.dimensions, nil); !p.accept("int") {
				d.dimensions[len(d.dimensions)-1] = p.expression(loosest)
			}
		}
		p.require("]")
		p.require("of")
	}
	if d.isVariable = p.accept("var"); !d.isVariable {
		p.accept("par")
	}
	if p.at("set") && d.isVariable {
		unsupported(p.Place, `"var set"`)
	} else if d.isSet = p.accept("set"); d.isSet {
		p.require("of")
	}
	if d.isBool = p.accept("bool"); !d.isBool && !p.accept("int") {
		d.domain = p.expression(belonging + 1)
	}
	p.require(":")
	return d
}

func (p *parser) declared(d *declaration) *declaration {
	if d.token = p.name(); p.at("(") {
		unsupported(d.Place, "the function "+d.text)
	}
	if p.annotations(); p.accept("=") {
		d.definition = p.expression(loosest)
	}
	return d
}
