// Package minizinc reads the part of MiniZinc that a first course teaches, and leaves the rest, by name, to MiniZinc's compiler.
//
// It parses the whole text, and then evaluates it: parameters come to numbers, loops are unrolled, and
// whatever depends on variables becomes an expression of the model.
package minizinc

import (
	"bytes"
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// mostSteps bounds the evaluations of all loops together.
const mostSteps = 20_000_000

// Recognises reports whether the text begins, after any comments, as an item of MiniZinc does.
func Recognises(text []byte) bool {
	const enough = 1 << 16
	begins := false
	_ = func() (err error) { // whatever does not lex is not MiniZinc
		defer fault.Catch(&err)
		p := &parser{lexer: newLexer(text[:min(len(text), enough)])}
		p.advance()
		starts := strings.Fields("include int bool float string var par array set enum constraint solve output predicate function test annotation type any opt")
		if !slices.ContainsFunc(starts, p.at) {
			if p.isAssignment() {
				p.name()
				p.require("=")
				p.expression(loosest)
			} else {
				p.declared(p.typeOf())
			}
			begins = p.at(";")
			return nil
		}
		first, _, _ := strings.Cut(p.source[p.start:], "\n")
		begins = strings.ContainsAny(first, `:="`) || strings.HasSuffix(strings.TrimSpace(first), ";") || !strings.ContainsAny(first, ",\t") && strings.Contains(p.source, ";")
		return nil
	}()
	return begins
}

// reader evaluates a model.
type reader struct {
	*model.Builder
	declarations map[string]*declaration
	// bindings are the names of the generators that are running, the innermost last.
	bindings     []binding
	steps, depth int
	isPrinting   bool
}

type binding struct {
	name string
	value
}

// Read reads a model and its data, which may be empty or in the model's own text.
func Read(text, data []byte, canCompile bool) (_ *model.Problem, err error) {
	defer fault.Catch(&err)
	r := &reader{Builder: model.NewBuilder(), declarations: map[string]*declaration{}}
	m := parse(text)
	if len(m.declarations)+len(m.constraints) == 0 && len(m.assignments) > 0 {
		m.assignments[0].Failf("this is only data; give it as the option data, beside its model")
	}
	for _, d := range m.declarations {
		r.declare(d.text, d)
	}
	r.assign(m.assignments, false)
	within(true, func() {
		if bytes.HasPrefix(bytes.TrimSpace(data), []byte("{")) {
			unsupported(fault.Place{}, "JSON")
		}
		given := parse(data)
		if len(given.declarations)+len(given.constraints)+len(given.includes) > 0 || given.solve != nil {
			fault.Place{}.Failf("it may hold only assignments, such as n = 8;")
		}
		r.assign(given.assignments, true)
	})
	for _, d := range m.declarations {
		r.declareValues(d)
	}
	for _, d := range m.declarations {
		r.valueOf(d)
	}
	r.state(m)
	p, err := r.Build()
	if bad, ok := errors.AsType[*fault.Error](err); ok {
		handOver(fault.Place{Line: bad.Line, Column: bad.Column}, bad.Message) // the compiler works out tighter bounds
	}
	p.Print = r.printer(m, canCompile)
	return p, nil
}

// state adds the definitions of variables, the constraints and the objective.
func (r *reader) state(m *program) {
	for _, d := range m.declarations {
		if d.isVariable && d.definition != nil {
			within(d.inData, func() { r.define(d) })
		}
	}
	for _, constraint := range m.constraints {
		r.require(constraint, false)
	}
	if m.objective != nil {
		r.Optimise(r.eval(m.objective).integer(m.objective), m.solve.text == "maximize", m.objective.Place)
	}
	if r.Empty() && (m.outputs != nil || m.outputFault != nil) {
		handOver(fault.Place{Line: 1}, "the model has no variables")
	} else if r.Empty() {
		fault.Place{Line: 1}.Failf("the model has no variables")
	}
}

// within runs f, and says so if a fault of it lies in the data. A place is only given for the model.
func within(data bool, f func()) {
	err := func() (err error) {
		defer fault.Catch(&err)
		f()
		return nil
	}()
	if bad, ok := errors.AsType[*fault.Error](err); ok && data && !strings.HasPrefix(bad.Message, "the data") {
		err = &fault.Error{Message: "the data: " + err.Error(), NeedsCompiler: bad.NeedsCompiler}
	}
	fault.Throw(err)
}

func (r *reader) declare(name string, d *declaration) {
	if first, taken := r.declarations[name]; taken {
		d.Failf("the name %q is used twice (first on line %d)", name, first.Line)
	}
	r.declarations[name] = d
}

func (r *reader) assign(assignments []assignment, inData bool) {
	for _, a := range assignments {
		d := r.declarations[a.text]
		if d == nil {
			a.Failf("%q is not declared%s", fault.Shorten(a.text), fault.Suggest(a.text, slices.Sorted(maps.Keys(r.declarations))))
		} else if d.definition != nil {
			a.Failf("%q already has a value", a.text)
		}
		d.definition, d.inData = a.definition, inData
	}
}

// spend counts steps of evaluation against the limit.
func (r *reader) spend(steps int, n *node) {
	if r.steps += steps; r.steps > mostSteps {
		handOver(n.Place, "unrolled, the comprehensions exceed the limit of 20,000,000 steps")
	}
}
