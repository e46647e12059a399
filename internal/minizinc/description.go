package minizinc

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/leeway-solver/leeway/core"
)

// FlatZinc has lost the names of enums and of most variables. So this file adds constraints to the model that only carry them across.

// typeOf is a type as the compiler reports it.
type typeOf struct {
	Type          string
	Dim           int
	Set, Optional bool
	Enum          string `json:"enum_type"`
	// Fields is a list for a tuple, and an object for a record.
	Fields json.RawMessage `json:"field_types"`
}

type description struct {
	strings.Builder
	enums map[string]bool
	// of is the declaration in hand. It is not known if it stands in a file that only the compiler has read.
	of      declaration
	isKnown bool
}

// part is a piece of a variable: an expression, its name as the inside of a string, and the loops that both are in.
type part struct {
	expression, name string
	loops            []string
}

func describe(printed string, model *outline) (string, error) {
	var types struct {
		Types struct{ Vars map[string]typeOf } `json:"var_types"`
	}
	if err := json.NewDecoder(strings.NewReader(printed[max(strings.Index(printed, `{"var_types"`), 0):])).Decode(&types); err != nil {
		return "", &core.Error{Message: "MiniZinc has not listed the model's types; Leeway needs its version 2.6.4 or a later one"}
	}
	d := &description{enums: map[string]bool{}}
	d.WriteString(`predicate leeway_variable(string: name, var int: x, string: of_enum, int: line, int: is_given);
predicate leeway_enum(string: name, array[int] of string: values);
predicate leeway_symmetry_breaking(var bool: holds);
`)
	all := types.Types.Vars
	for _, name := range slices.Concat(model.names, slices.Sorted(maps.Keys(all))) {
		t, isPending := all[name]
		delete(all, name)
		if d.of, d.isKnown = model.declarations[name]; !isPending || d.isKnown && !d.of.isVariable {
			continue
		} else if t.Type == "float" && d.isKnown {
			return "", &core.Error{Line: d.of.line, Message: name + " is a float variable, and Leeway solves for integers; count in hundredths, or in another small unit"}
		}
		d.add(part{expression: "'" + name + "'", name: strings.Trim(quoted(name), `"`)}, t)
	}
	for _, enum := range slices.Sorted(maps.Keys(d.enums)) {
		fmt.Fprintf(d, "constraint leeway_enum(%s, [show(leeway_0) | leeway_0 in '%s']);\n", quoted(enum), enum)
	}
	return d.String(), nil
}

// loop gives a part one more, and returns its index.
func (p *part) loop(over string) string {
	index := fmt.Sprint("leeway_", len(p.loops))
	p.loops = append(slices.Clip(p.loops), index+" in "+over)
	return index
}

func (d *description) add(p part, t typeOf) {
	if t.Dim > 0 {
		p = cellOf(p, t.Dim)
	}
	switch {
	case t.Type == "tuple" || t.Type == "record":
		d.addFields(p, t.Fields)
	case t.Type != "int" && t.Type != "bool":
	case t.Set:
		over, filter := "ub("+p.expression+")", ""
		if t.Enum != "" {
			over, filter = "'"+t.Enum+"'", fmt.Sprintf(" where leeway_%d in %s", len(p.loops), over)
		}
		member := p.loop(over + filter)
		d.addCell(part{member + " in " + p.expression, p.name + `[\(` + member + `)]`, p.loops}, p.expression, "")
	case t.Optional:
		d.addCell(part{"occurs(" + p.expression + ")", "occurs(" + p.name + ")", p.loops}, p.expression, "")
		// What an absent one holds is no value of its enum.
		d.addCell(part{"deopt(" + p.expression + ")", p.name, p.loops}, p.expression, "")
	default:
		d.addCell(p, p.expression, t.Enum)
	}
}

func cellOf(p part, dimensions int) part {
	var indices, labels []string
	for i := range dimensions {
		function := "index_set"
		if dimensions > 1 {
			function = fmt.Sprintf("index_set_%dof%d", i+1, dimensions)
		}
		index := p.loop(function + "(" + p.expression + ")")
		indices, labels = append(indices, index), append(labels, `\(`+index+`)`)
	}
	return part{p.expression + "[" + strings.Join(indices, ", ") + "]", p.name + "[" + strings.Join(labels, ",") + "]", p.loops}
}

func (d *description) addFields(p part, fields json.RawMessage) {
	var listed []typeOf
	named := map[string]typeOf{}
	if json.Unmarshal(fields, &listed) != nil && json.Unmarshal(fields, &named) != nil {
		return
	}
	for i, t := range listed {
		named[fmt.Sprint(i+1)] = t
	}
	for _, field := range slices.Sorted(maps.Keys(named)) {
		d.add(part{"(" + p.expression + ")." + field, p.name + "." + field, p.loops}, named[field])
	}
}

// addCell leaves out a name that is not known to be a variable's, if its whole is fixed.
func (d *description) addCell(p part, whole, enum string) {
	if enum != "" {
		d.enums[enum] = true
	}
	call := fmt.Sprintf(`leeway_variable("%s", %s, %s, %d, %d)`, p.name, p.expression, quoted(enum), d.of.line, map[bool]int{true: 1}[d.of.isGiven])
	if !d.isKnown {
		call = fmt.Sprintf("if is_fixed(%s) then true else %s endif", whole, call)
	}
	if p.loops != nil {
		call = fmt.Sprintf("forall(%s)(%s)", strings.Join(p.loops, ", "), call)
	}
	fmt.Fprintf(d, "constraint %s;\n", call)
}
