package minizinc

import (
	"fmt"
	"slices"
	"strings"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// declareValues makes an enum, and a name for each of its values.
func (r *reader) declareValues(d *declaration) {
	if d.definition == nil && !d.isVariable {
		d.Failf("%s has no value; assign it one, or give a .dzn file as the option data", d.text)
	} else if !d.isEnum {
		return
	}
	within(d.inData, func() {
		e, n := &enum{name: d.text}, d.definition
		if n.kind != setNode || n.generators != nil || slices.ContainsFunc(n.args, func(arg *node) bool { return arg.kind != nameNode }) {
			unsupported(n.Place, fmt.Sprintf("the enum %s, which is not names in { },", fault.Shorten(n.source)))
		}
		for i, arg := range n.args {
			e.values = append(e.values, arg.text)
			r.declare(arg.text, &declaration{token: token{Place: arg.Place}, value: &value{expr: model.Number(i + 1), enum: e}})
		}
		d.value = &value{set: &set{between(1, len(e.values)).Domain, e}}
	})
}

// valueOf works out a declaration when it is first needed, as items may come in any order.
func (r *reader) valueOf(d *declaration) value {
	if d.value != nil {
		return *d.value
	} else if d.pending {
		d.Failf("%s is defined by itself", d.text)
	}
	bindings := r.bindings
	d.pending, r.bindings = true, nil
	var domain *set
	if d.domain != nil {
		domain = r.eval(d.domain).asSet(d.domain)
	}
	dimensions := r.dimensions(d)
	if d.isVariable {
		d.value = new(r.variables(d, dimensions, domain))
	} else {
		within(d.inData, func() { d.value = new(r.parameter(d, dimensions, domain)) })
	}
	r.bindings = bindings
	return *d.value
}

func (r *reader) dimensions(d *declaration) []set {
	dimensions := make([]set, len(d.dimensions))
	for i, n := range d.dimensions {
		switch {
		case n != nil:
			dimensions[i] = r.indexSet(n)
		case d.definition == nil:
			d.Failf(`the array %s needs an index set in place of "int"`, d.text)
		default:
			within(d.inData, func() {
				given := r.eval(d.definition).asArray(d.definition).dimensions
				dimensions[i] = given[min(i, len(given)-1)]
			})
		}
	}
	return dimensions
}

func (r *reader) indexSet(n *node) set {
	s := r.eval(n).asSet(n)
	if !s.Dense() {
		n.Failf("the index set %s has holes", fault.Shorten(n.source))
	}
	return *s
}

// given is the cells of a declaration's definition, which must have its shape.
func (r *reader) given(d *declaration, dimensions []set) []value {
	v := r.eval(d.definition)
	if len(dimensions) == 0 {
		return []value{v}
	}
	found := v.asArray(d.definition)
	empty := len(found.cells) == 0 && slices.ContainsFunc(dimensions, func(s set) bool { return s.Empty() })
	if !empty && !slices.EqualFunc(found.dimensions, dimensions, func(a, b set) bool { return a.Range == b.Range }) {
		message := fmt.Sprintf("%s has the index sets %s, but its value has %s", d.text, describeSets(dimensions), describeSets(found.dimensions))
		if len(dimensions) != len(found.dimensions) || dimensions[0].Min != found.dimensions[0].Min { // later versions of MiniZinc may fit the one to the other
			handOver(d.definition.Place, message)
		}
		d.definition.Failf("%s", message)
	}
	return found.cells
}

func describeSets(sets []set) string {
	texts := make([]string, len(sets))
	for i := range sets {
		texts[i] = sets[i].String()
	}
	return "[" + strings.Join(texts, ", ") + "]"
}

func shaped(dimensions []set, cells []value) value {
	if len(dimensions) == 0 {
		return cells[0]
	}
	return value{array: &array{dimensions: dimensions, cells: cells}}
}

func (r *reader) parameter(d *declaration, dimensions []set, domain *set) value {
	n, cells := d.definition, slices.Clone(r.given(d, dimensions))
	r.spend(len(cells), n)
	for i, cell := range cells {
		var members []int
		switch {
		case d.isSet && domain != nil:
			members = r.members(cell.asSet(n), n)
		case d.isSet:
			cell.asSet(n)
		case d.isBool:
			cell.condition(n)
			cell.fixed(n)
		default:
			members, cells[i].isBool = []int{cell.fixed(n)}, false
		}
		if at := slices.IndexFunc(members, func(v int) bool { return domain != nil && !domain.Has(v) }); at >= 0 {
			n.Failf("%s has the value %d, which is not in %s", d.text, members[at], fault.Shorten(d.domain.source))
		}
	}
	return shaped(dimensions, cells)
}

func (r *reader) members(s *set, n *node) []int {
	r.spend(s.Size(), n)
	return s.Values()
}

func (r *reader) variables(d *declaration, dimensions []set, domain *set) value {
	count := 1
	for _, dimension := range dimensions {
		if count = interval.Times(count, dimension.Size()); count > model.MaxVariables {
			d.Failf("the array %s exceeds the limit of 1,000,000 variables", d.text)
		}
	}
	variable, valueOf := r.prototype(d, domain)
	cells := make([]value, count)
	for i := range cells {
		variable.Name = cellName(d.text, dimensions, i)
		x, err := r.AddVariable(variable)
		fault.Throw(err)
		cells[i] = valueOf(model.Ref(x))
	}
	return shaped(dimensions, cells)
}

func cellName(name string, dimensions []set, position int) string {
	if len(dimensions) == 0 {
		return name
	}
	labels := make([]string, len(dimensions))
	for i, dimension := range slices.Backward(dimensions) {
		labels[i], position = dimension.label(dimension.Min+position%dimension.Size()), position/dimension.Size()
	}
	return name + "[" + strings.Join(labels, ",") + "]"
}

// prototype is a variable of the declared type, and the way from such a variable to its value in MiniZinc.
func (r *reader) prototype(d *declaration, domain *set) (model.Variable, func(*model.Expr) value) {
	v := model.Variable{Place: d.Place, Domain: model.Between(model.MinValue, model.MaxValue)}
	switch {
	case d.isBool:
		v.Domain = model.Between(0, 1)
	case domain == nil:
	case domain.Empty():
		handOver(d.Place, "the domain of "+d.text+" is empty")
	case domain.Min < model.MinValue || domain.Max > model.MaxValue:
		d.Failf("the domain of %s exceeds the limit of ±2^31", d.text)
	case domain.enum == nil:
		v.Domain = domain.Domain
	default:
		members := r.members(domain, d.domain)
		for _, member := range members {
			v.Symbols = append(v.Symbols, domain.label(member))
		}
		v.Domain = model.Between(0, len(members)-1)
		return v, func(rank *model.Expr) value {
			if domain.Dense() {
				return value{expr: model.Plus(rank, domain.Min), enum: domain.enum}
			}
			return value{expr: &model.Expr{Op: model.Lookup, Args: []*model.Expr{rank}, Table: members}, enum: domain.enum}
		}
	}
	return v, func(x *model.Expr) value { return value{expr: x, isBool: d.isBool} }
}

// define says that declared variables equal what they were given.
func (r *reader) define(d *declaration) {
	cells, dimensions := []value{*d.value}, []set(nil)
	if a := d.value.array; a != nil {
		cells, dimensions = a.cells, a.dimensions
	}
	for i, given := range r.given(d, dimensions) {
		if d.isBool {
			given.condition(d.definition)
		}
		c := model.Constraint{Name: "the definition of " + cellName(d.text, dimensions, i), Place: d.Place}
		equality := r.Admit(r.compare("=", cells[i], given, d.definition), d.Place)
		// Another name for a variable follows it.
		if equality.Op == model.Eq && equality.Args[1].Op == model.Var {
			equality = model.Apply(model.Eq, equality.Args[0], model.Apply(model.Add, equality.Args[1], model.Number(0)))
		}
		r.AddInferring(c, equality)
	}
}
