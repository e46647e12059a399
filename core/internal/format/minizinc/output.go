package minizinc

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// This file prints output items, by evaluating them with each variable fixed.

func text(s string) value { return value{text: &s} }

// printer is nil if the model has no output item. With a compiler at hand, an item that it cannot print is left to that.
func (r *reader) printer(m *program, canCompile bool) func(values []int) (string, error) {
	if m.outputs == nil && m.outputFault == nil {
		return nil
	}
	declarations := r.declarations
	printer := func(values []int) (printed string, err error) {
		defer fault.Catch(&err)
		fault.Throw(m.outputFault)
		fixed := &reader{Builder: model.NewBuilder(), declarations: make(map[string]*declaration, len(declarations)), isPrinting: true}
		for name, d := range declarations {
			if fixed.declarations[name] = d; d.isVariable {
				fixed.declarations[name] = &declaration{value: new(d.value.under(values))}
			}
		}
		for _, n := range m.outputs {
			printed += strings.Join(fixed.texts(n), "")
		}
		return printed, nil
	}
	if canCompile {
		fault.Throw(m.outputFault)
		for _, n := range m.outputs {
			checkPrintable(n)
		}
	}
	return printer
}

// checkPrintable throws for a function or a float that printing would stop at.
func checkPrintable(n *node) {
	const known = "show show_int fix join concat sum product min max abs pow bool2int card length index_set index_set_1of2 index_set_2of2 array1d forall exists"
	parts := slices.Clone(n.args)
	switch {
	case n.kind == callNode && !slices.Contains(strings.Fields(known), n.text):
		unsupported(n.Place, n.text+" in an output item")
	case n.kind == otherNode && n.text[0] != '"':
		unsupported(n.Place, "a float in an output item")
	case n.kind == otherNode:
		_, parts = piecesOf(n)
	}
	for _, g := range n.generators {
		parts = append(parts, g.over, g.where)
	}
	for _, part := range parts {
		if part != nil {
			checkPrintable(part)
		}
	}
}

func (v value) under(values []int) value {
	if v.array == nil {
		number, _ := v.expr.Eval(values)
		v.expr = model.Number(number)
		return v
	}
	cells := make([]value, len(v.array.cells))
	for i, cell := range v.array.cells {
		cells[i] = cell.under(values)
	}
	return shaped(v.array.dimensions, cells)
}

// piecesOf cuts a string at each \( … ). There is one more plain piece than there are expressions.
func piecesOf(n *node) (plain []string, expressions []*node) {
	unescape := strings.NewReplacer(`\n`, "\n", `\t`, "\t", `\"`, `"`, `\'`, `'`, `\\`, `\`).Replace
	rest := n.text[1 : len(n.text)-1]
	for at := 0; at < len(rest)-1; at++ {
		if rest[at] != '\\' {
			continue
		} else if at++; rest[at] == '(' {
			p := &parser{lexer: newLexer([]byte(strings.Repeat("\n", n.Line-1) + rest[at+1:]))}
			p.advance()
			if plain, expressions = append(plain, unescape(rest[:at-1])), append(expressions, p.expression(loosest)); !p.at(")") {
				p.unexpected(")")
			}
			rest, at = p.source[p.end:], -1
		}
	}
	return append(plain, unescape(rest)), expressions
}

func (r *reader) interpolate(n *node) value {
	plain, expressions := piecesOf(n)
	for i, e := range expressions {
		plain[i] += r.eval(e).shown(e)
	}
	return text(strings.Join(plain, ""))
}

func (v value) asText(n *node) string {
	if v.text == nil {
		mismatch(n, "a string", v)
	}
	return *v.text
}

// texts takes one string as well as an array.
func (r *reader) texts(n *node) (texts []string) {
	v := r.eval(n)
	if v.text != nil {
		return []string{*v.text}
	}
	for _, cell := range v.asArray(n).cells {
		texts = append(texts, cell.asText(n))
	}
	return texts
}

func (v value) shown(n *node) string {
	var entries []string
	switch {
	case v.text != nil:
		return strconv.Quote(*v.text)
	case v.array != nil:
		for _, cell := range v.asArray(n).cells {
			entries = append(entries, cell.shown(n))
		}
		return "[" + strings.Join(entries, ", ") + "]"
	case v.set != nil && v.set.enum == nil && v.set.Dense() && !v.set.Empty():
		return v.set.String()
	case v.set != nil:
		for _, member := range v.set.Values() {
			entries = append(entries, v.set.label(member))
		}
		return "{" + strings.Join(entries, map[bool]string{true: ",", false: ", "}[v.set.enum == nil]) + "}"
	case v.isBool:
		return strconv.FormatBool(v.fixed(n) == 1)
	}
	return (&set{enum: v.enum}).label(v.fixed(n))
}

// callOnText reports whether the function is one for printing.
func (r *reader) callOnText(n *node) (value, bool) {
	const widest = 1000
	switch n.text {
	case "show":
		return text(r.eval(r.only(n, 1)[0]).shown(n)), true
	case "show_int":
		return text(fmt.Sprintf("%*d", max(min(r.eval(r.only(n, 2)[0]).fixed(n), widest), -widest), r.eval(n.args[1]).fixed(n))), true
	case "fix":
		return r.eval(r.only(n, 1)[0]), true
	case "concat":
		return r.joined(r.texts(r.only(n, 1)[0]), "", n), true
	case "join":
		return r.joined(r.texts(r.only(n, 2)[1]), r.eval(n.args[0]).asText(n), n), true
	}
	return value{}, false
}

func (r *reader) joined(texts []string, separator string, n *node) value {
	for _, piece := range texts {
		r.spend((len(piece)+len(separator))/8, n)
	}
	return text(strings.Join(texts, separator))
}
