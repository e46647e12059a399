// Package aispace reads the XML files of AIspace's applet for consistency, whose root is CSPIF.
package aispace

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/format/xmltree"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// mostRows bounds the combinations of values of one constraint, as each becomes a table.
const mostRows = 1_000_000

// Recognises reports whether a text is such a file.
func Recognises(text []byte) bool { return xmltree.RootName(text) == "CSPIF" }

// value is one of a variable: as it is written, and as the model numbers it.
type value struct {
	text   string
	number int
}

type variable struct {
	name, kind string
	number     int
	// values are in the order of the file, which is that of its tables.
	values []value
}

// Read reads one.
func Read(text []byte) (p *model.Problem, err error) {
	defer fault.Catch(&err)
	root, builder, variables := xmltree.Parse(text), model.NewBuilder(), map[string]*variable{}
	for _, e := range root.All("CSP", "VARIABLE") {
		v := declare(e, builder)
		variables[v.name] = v
	}
	if len(variables) == 0 {
		root.Failf("this AIspace file has no <VARIABLE> in its <CSP>")
	}
	for _, e := range root.All("CSP", "CONSTRAINT") {
		var scope []*variable
		for _, given := range e.All("GIVEN") {
			if scope = append(scope, variables[given.Content()]); scope[len(scope)-1] == nil {
				given.Failf("%s", fault.Unknown("variable", given.Content(), builder.Names()))
			}
		}
		name, holds := relationOf(e, scope)
		builder.AddConstraint(model.Constraint{Name: name, Place: e.Place(), Rule: tabulate(scope, holds)})
	}
	return builder.Build()
}

func declare(e *xmltree.Element, builder *model.Builder) *variable {
	v := &variable{name: e.Text("NAME"), kind: strings.ToLower(e.Attr("TYPE"))}
	declared := model.Variable{Name: v.name, Place: e.Place()}
	var numbers []int
	for _, item := range e.All("VALUE") {
		own := v.parse(item.Content(), item)
		if v.kind == "string" {
			own.number, declared.Symbols = len(v.values), append(declared.Symbols, own.text)
		}
		if slices.ContainsFunc(v.values, func(other value) bool { return other.text == own.text }) {
			item.Failf("%q lists the value %q twice", v.name, own.text)
		}
		v.values, numbers = append(v.values, own), append(numbers, own.number)
	}
	if v.name == "" || v.values == nil {
		e.Failf("a variable needs a <NAME> and at least one <VALUE>")
	} else if v.kind == "boolean" {
		declared.Symbols = []string{"false", "true"}
	}
	var err error
	declared.Domain = model.Among(numbers)
	if v.number, err = builder.AddVariable(declared); err != nil {
		e.Failf("%v", err)
	}
	return v
}

func (v *variable) parse(text string, at *xmltree.Element) value {
	switch v.kind {
	case "string":
		return value{text: text}
	case "integer":
		if n, err := strconv.ParseInt(text, 10, 32); err == nil {
			return value{strconv.Itoa(int(n)), int(n)}
		}
	case "boolean":
		if truth, err := strconv.ParseBool(text); err == nil {
			return value{strconv.FormatBool(truth), map[bool]int{true: 1}[truth]}
		}
	default:
		at.Failf("the TYPE of %q must be Integer, String or Boolean, not %q", v.name, v.kind)
	}
	at.Failf("%q is no %s, as a value of %q must be", fault.Shorten(text), v.kind, v.name)
	return value{}
}

// relation judges a combination of values, which has this place among all.
type relation func(values []value, row int) bool

func relationOf(e *xmltree.Element, scope []*variable) (string, relation) {
	kind, rows, args := strings.ToLower(e.Attr("TYPE")), 1, strings.Fields(strings.ReplaceAll(e.Text("ARGS"), ",", " "))
	var names []string
	for _, v := range scope {
		rows, names = interval.Times(rows, len(v.values)), append(names, v.name)
	}
	if scope == nil || rows > mostRows {
		e.Failf("a constraint needs a <GIVEN> variable, and may have at most %d combinations of values", mostRows)
	}
	negated := slices.Contains(args, "complement")
	args = slices.DeleteFunc(args, func(arg string) bool { return arg == "complement" })
	name, holds := cmp.Or(e.Text("CUSTOMNAME"), e.Attr("TYPE"))+"("+strings.Join(names, ", ")+")", relation(nil)
	switch signs := map[string][2]string{"equals": {"=", "≠"}, "lessthan": {"<", "≥"}, "greaterthan": {">", "≤"}}[kind]; {
	case kind == "custom":
		holds = tableOf(e, rows)
	case signs[0] != "":
		holds, name = comparison(e, signs[0], scope, args), strings.Join(append(names, args...), " "+signs[map[bool]int{true: 1}[negated]]+" ")
		return name, func(values []value, row int) bool { return holds(values, row) != negated }
	default:
		holds = connective(e, kind, scope, args)
	}
	if !negated {
		return name, holds
	}
	return "not " + name, func(values []value, row int) bool { return !holds(values, row) }
}

// tableOf reads a T or an F for each combination. The last variable changes fastest.
func tableOf(e *xmltree.Element, rows int) relation {
	cells := strings.Fields(strings.ToUpper(e.Text("TABLE")))
	if len(cells) != rows || slices.ContainsFunc(cells, func(cell string) bool { return cell != "T" && cell != "F" }) {
		e.Failf("this <TABLE> needs a T or an F for each of %d combinations, and has %d entries", rows, len(cells))
	}
	return func(_ []value, row int) bool { return cells[row] == "T" }
}

// comparison is of two variables, or of one and a value.
func comparison(e *xmltree.Element, sign string, scope []*variable, args []string) relation {
	if len(scope)+len(args) != 2 || sign != "=" && slices.ContainsFunc(scope, func(v *variable) bool { return v.kind != "integer" }) {
		e.Failf("%s compares two variables, or one with a value; only Equals takes others than integers", e.Attr("TYPE"))
	}
	var fixed []value
	if len(args) > 0 {
		fixed = append(fixed, scope[0].parse(args[0], e))
	}
	return func(values []value, _ int) bool {
		both := slices.Concat(values, fixed)
		return sign == "=" && both[0].text == both[1].text || sign == "<" && both[0].number < both[1].number || sign == ">" && both[0].number > both[1].number
	}
}

func connective(e *xmltree.Element, kind string, scope []*variable, args []string) relation {
	// Each has its verdicts, by the truths of its variables as a binary number.
	verdicts, known := map[string]string{"istrue": "FT", "isfalse": "TF", "and": "FFFT", "or": "FTTT", "xor": "FTTF", "implies": "TTFT"}[kind]
	switch {
	case kind == "true" || kind == "false":
		return func([]value, int) bool { return kind == "true" }
	case !known || len(args) > 0:
		e.Failf("the constraint type %q is not read with these arguments; in AIspace, state it as a Custom table", e.Attr("TYPE"))
	case len(verdicts) != 1<<min(len(scope), 3) || slices.ContainsFunc(scope, func(v *variable) bool { return v.kind != "boolean" }):
		e.Failf("%s is for %d Boolean variables", e.Attr("TYPE"), len(verdicts)/2)
	}
	return func(values []value, _ int) bool {
		at := 0
		for _, v := range values {
			at = 2*at + v.number
		}
		return verdicts[at] == 'T'
	}
}

func tabulate(scope []*variable, holds relation) *model.Table {
	var cells []int32
	columns, values, row := make([]int, len(scope)), make([]value, len(scope)), 0
	var fill func(at int)
	fill = func(at int) {
		if at < len(scope) {
			for _, values[at] = range scope[at].values {
				columns[at] = scope[at].number
				fill(at + 1)
			}
			return
		}
		if row++; holds(values, row-1) {
			for _, v := range values {
				cells = append(cells, int32(v.number))
			}
		}
	}
	fill(0)
	return model.NewTable(columns, cells, true)
}
