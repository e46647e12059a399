// Package xcsp reads XCSP3-core and XCSP 2.1, and writes XCSP3.
//
// A constraint with a rule of its own in the model becomes that. The others become expressions,
// which add no variable that could be scored or shown.
package xcsp

import (
	"bytes"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// Recognises reports whether the text looks like XML.
func Recognises(text []byte) bool { return bytes.HasPrefix(bytes.TrimSpace(text), []byte("<")) }

type reader struct {
	*model.Builder
	kinds map[string]func(*call)
	// arrays has the sizes of each array.
	arrays map[string][]int
	// codes number the named values of all variables, and coded is the expression for a variable's code.
	codes map[string]int
	coded map[int]*model.Expr
	// tables has the rows that the constraints of a group share.
	tables map[*element]rows
	// declared has the element with the domains of each variable or array.
	declared map[string]*element
}

// Read reads an instance of either version.
func Read(text []byte) (_ *model.Problem, err error) {
	defer fault.Catch(&err)
	root := parseXML(text)
	if root.name == "instantiation" {
		root.Failf("this is a solution, and not a problem")
	} else if root.name != "instance" {
		root.Failf("expected an XCSP <instance>, found <%s>", fault.Shorten(root.name))
	}
	r := &reader{model.NewBuilder(), kinds(), map[string][]int{}, map[string]int{}, map[int]*model.Expr{}, map[*element]rows{}, map[string]*element{}}
	if root.child("presentation") != nil || root.child("domains") != nil {
		r.version2(root)
	} else {
		r.version3(root)
	}
	if root.finish(); r.Empty() {
		root.Failf("the instance has no variables")
	}
	return r.Build()
}

func (r *reader) version3(root *element) {
	checkType(root, root.attribute("type"))
	for _, declaration := range root.need("variables").children {
		r.declare(declaration)
	}
	for _, constraints := range root.all("constraints") {
		r.block(constraints, false)
	}
	if objectives := root.child("objectives"); objectives != nil && len(objectives.children) > 1 {
		objectives.children[1].Failf("this is a second objective, and Leeway takes one")
	} else if objectives != nil && len(objectives.children) == 1 {
		r.objective(objectives.children[0])
	}
	if annotations := root.child("annotations"); annotations != nil {
		r.Note("The annotations on line %d only advise a search, and were not used.", annotations.Line)
	}
}

func checkType(e *element, kind string) {
	if kind != "" && kind != "CSP" && kind != "COP" {
		e.Failf("this instance is of the type %s, and Leeway reads CSP and COP", fault.Shorten(kind))
	}
}

func (r *reader) objective(e *element) {
	if e.allow("type"); e.name != "minimize" && e.name != "maximize" {
		e.Failf("expected <minimize> or <maximize>, found <%s>", e.name)
	}
	c := &call{reader: r, element: e}
	terms := c.weighted(c.list(e.main("list")), e.child("coeffs"))
	var value *model.Expr
	switch kind := e.attribute("type"); kind {
	case "", "expression":
		value = c.one(e)
	case "sum":
		value = model.Sum(terms...)
	case "product":
		value = model.Product(terms...)
	case "minimum":
		value = model.Apply(model.Min, terms...)
	case "maximum":
		value = model.Apply(model.Max, terms...)
	case "nValues":
		value = c.countValues(terms, nil)
	case "lex":
		value = terms[0]
		for _, term := range terms[1:] {
			span := c.span(term)
			value = model.Sum(model.Product(value, model.Number(span.Max-span.Min+1)), model.Plus(term, -span.Min))
		}
		r.Note("The objective is one number whose digits, in mixed bases, are the terms of line %d.", e.Line)
	default:
		e.Failf("%s", fault.Unknown("type of objective", kind, []string{"expression", "sum", "product", "minimum", "maximum", "nValues", "lex"}))
	}
	e.finish()
	r.Optimise(value, e.name == "maximize", e.Place)
}
