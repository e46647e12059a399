package minizinc

import (
	"slices"
	"strings"
)

// This file finds the items of a model without parsing them. The compiler has passed the text, or will refuse it.

type token struct {
	text      string
	end, line int
	// depth is the number of brackets round it.
	depth int
}

type declaration struct {
	line int
	// isGiven says that it has a value there.
	isVariable, isGiven bool
}

type constraint struct {
	text string
	line int
	// label is where the name of the constraint is to go, in place of any that it has.
	label [2]int
}

// outline is what skimming finds.
type outline struct {
	text         string
	declarations map[string]declaration
	// includes has the names of files, and names those of the declarations, in order.
	includes    []string
	names       []string
	constraints []constraint
	// symmetries has the calls that break one, and interpolations the strings with \( … ) outside constraints.
	symmetries, interpolations []token
	hasOutput, hasEnums        bool
}

const symmetry = "symmetry_breaking_constraint"

func isWordPart(b byte) bool {
	return b == '_' || '0' <= b && b <= '9' || 'a' <= b|0x20 && b|0x20 <= 'z'
}

// lengthOf is that of the token, the comment or the space that a text starts with.
func lengthOf(text string) (length int, isToken bool) {
	through := func(from int, closing string) int {
		if at := strings.Index(text[from:], closing); at >= 0 {
			return from + at + len(closing)
		}
		return len(text)
	}
	switch first := text[0]; {
	case first <= ' ':
		return 1, false
	case first == '%':
		return through(1, "\n"), false
	case strings.HasPrefix(text, "/*"):
		return through(2, "*/"), false
	case first == '\'':
		return through(1, "'"), true
	case first == '"':
		return closedLength(text), true
	case strings.HasPrefix(text, "::"):
		return 2, true
	}
	for length < len(text) && isWordPart(text[length]) {
		length++
	}
	return max(length, 1), true
}

// closedLength is that of the string or the bracket that a text starts with. It follows \( … ), inside which a string may hold others.
func closedLength(text string) int {
	open := []byte{text[0]}
	for at := 1; at < len(text); at++ {
		switch inString := open[len(open)-1] == '"'; {
		case inString && text[at] == '\\':
			if at++; strings.HasPrefix(text[at:], "(") {
				open = append(open, '(')
			}
		case inString && text[at] == '"' || !inString && text[at] == ')':
			if open = open[:len(open)-1]; len(open) == 0 {
				return at + 1
			}
		case !inString && (text[at] == '"' || text[at] == '('):
			open = append(open, text[at])
		}
	}
	return len(text)
}

func skim(text string) *outline {
	o := &outline{text: text, declarations: map[string]declaration{}}
	var item []token
	for at, line, depth := 0, 1, 0; at < len(text); {
		length, isToken := lengthOf(text[at:])
		t := token{text[at : at+length], at + length, line, depth}
		at, line = at+length, line+strings.Count(t.text, "\n")
		switch {
		case !isToken:
			continue
		case t.text == ";" && depth == 0:
			o.addItem(item)
			item = item[:0]
			continue
		case t.text == symmetry:
			o.symmetries = append(o.symmetries, t)
		case strings.Contains(t.text, `\(`) && len(item) > 0 && item[0].text != "constraint":
			o.interpolations = append(o.interpolations, t)
		case length == 1 && strings.ContainsAny(t.text, "([{"):
			depth++
		case length == 1 && strings.ContainsAny(t.text, ")]}"):
			depth--
		}
		item = append(item, t)
	}
	o.addItem(item)
	return o
}

func (o *outline) addItem(item []token) {
	at := func(text string) int {
		return slices.IndexFunc(item, func(t token) bool { return t.text == text && t.depth == 0 })
	}
	if len(item) < 2 {
		return
	}
	switch first, colon, equals := item[0].text, at(":"), at("="); {
	case first == "constraint":
		o.addConstraint(item)
	case first == "include":
		o.includes = append(o.includes, strings.Trim(item[1].text, `"`))
	case first == "output":
		o.hasOutput = true
	case first == "enum":
		o.hasEnums = true
		o.declare(item[1], declaration{})
	case colon > 0 && colon+1 < len(item) && (equals < 0 || colon < equals) && !slices.Contains([]string{"predicate", "function", "test", "solve", "annotation"}, first):
		isVariable := slices.ContainsFunc(item[:colon], func(t token) bool { return t.text == "var" })
		// With "any", or a type of the model's own, only the compiler knows whether it is a variable.
		if isVariable || first != "any" && !strings.Contains(o.text, "type ") {
			o.declare(item[colon+1], declaration{item[colon+1].line, isVariable, equals > 0})
		}
	}
}

func (o *outline) declare(name token, d declaration) {
	plain := strings.Trim(name.text, "'")
	o.declarations[plain], o.names = d, append(o.names, plain)
}

func (o *outline) addConstraint(item []token) {
	const longest = 60
	c, body := constraint{line: item[1].line, label: [2]int{item[0].end, item[0].end}}, item[1:]
	if len(body) > 2 && body[0].text == "::" && body[1].text[0] == '"' {
		c.label[1], body = body[1].end, body[1:2]
	}
	var words []byte
	for i := 0; i < len(body) && len(words) < 4*longest; i++ {
		if i > 0 && body[i].end-len(body[i].text) > body[i-1].end {
			words = append(words, ' ')
		}
		words = append(words, body[i].text...)
	}
	letters := []rune(oneLine(string(words)))
	if c.text = strings.Trim(string(letters), `"`); len(letters) > longest {
		c.text = string(letters[:longest]) + "…"
	}
	o.constraints = append(o.constraints, c)
}

// include takes the declarations of another file, whose lines are not the model's.
func (o *outline) include(other *outline) {
	o.hasEnums = o.hasEnums || other.hasEnums
	for _, name := range other.names {
		d := other.declarations[name]
		d.line = 0
		o.declare(token{text: name}, d)
	}
}

// constraintOn is the last that starts by a line.
func (o *outline) constraintOn(line int) constraint {
	for _, c := range slices.Backward(o.constraints) {
		if c.line <= line {
			return constraint{text: c.text + ", with the domains and the constraints on single variables", line: c.line}
		}
	}
	return constraint{text: "the domains and the constraints, as MiniZinc has found", line: line}
}
