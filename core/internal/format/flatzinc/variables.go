package flatzinc

import (
	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// A definition that is used once is written in its place, unless it is larger than this. So nesting stays within the limit.
const mostInlined = 200

// variable is one of the file.
type variable struct {
	name  string
	place fault.Place
	kind  kind
	// domain is nil if it is empty.
	domain    *model.Domain
	isBounded bool
	// cell is the user's variable that it is, if any.
	cell *cell
	definition
	uses           int
	isSeen, isOpen bool
	// expr is what it has become in the model.
	expr *model.Expr
}

func (v *variable) isFixed() bool { return v.domain == nil || v.domain.Single() }

// declare gives each variable its place in the model. The user's come first, as they were written.
func (r *reader) declare(order []*variable) {
	r.countUses()
	for i := range r.cells {
		c := &r.cells[i]
		r.add(model.Variable{Name: c.name, Place: c.place, Symbols: c.symbols})
	}
	indices := make(map[*cell]int, len(r.cells))
	for i := range r.cells {
		indices[&r.cells[i]] = i
	}
	var unbounded []string
	for _, v := range order {
		if v.domain == nil {
			v.domain = new(model.Between(0, 0))
			r.AddCondition(model.Constraint{Name: "the domain of " + v.name, Place: v.place}, model.Number(0))
		}
		var value *model.Expr
		if v.call != nil {
			value = r.defined(v)
		} else if v.domain.Magnitude() == model.MaxDerived && v.cell != nil {
			unbounded = append(unbounded, v.cell.name)
		}
		switch {
		case v.cell != nil:
			v.expr = r.settle(indices[v.cell], v.domain, value)
		case v.isFixed():
			v.expr = model.Number(v.domain.Min)
		case value != nil && r.mayInline(v, value):
			v.expr = value
		default:
			r.SetVersion(2)
			v.expr = r.settle(r.add(model.Variable{Name: v.name, Place: v.place, Helper: true}), v.domain, value)
		}
	}
	if unbounded != nil {
		r.Note("These variables have no bounds, and were looked for within ±2^31: %s.", fault.Listed(unbounded))
	}
	for x := range r.cells {
		if c := &r.cells[x]; c.variable == nil || c.cell != c {
			r.settleCopy(x, c)
		}
	}
	if r.Empty() {
		r.SetVersion(2)
		r.add(model.Variable{Name: introducedPrefix, Helper: true, Definition: model.Number(0)})
	}
}

func (r *reader) countUses() {
	for i := range r.calls {
		r.calls[i].each(func(v *variable) {
			if v.call != &r.calls[i] && (r.calls[i].name != "leeway_variable") {
				v.uses++
			}
		})
	}
	if r.objective.variable != nil {
		r.objective.uses++
	}
	for _, phase := range phasesOf(r.searches) {
		phase.each(func(v *variable) { v.uses += 2 })
	}
}

// mayInline is false for a definition that restricts anything, as in FlatZinc it must hold wherever its value is used.
func (r *reader) mayInline(v *variable, value *model.Expr) bool {
	isAlias := len(value.Args) == 0
	if !isAlias && (v.uses > 1 || value.Size() > mostInlined && r.orders[value] == nil && v.uses > 0 && v != r.objective.variable) {
		return false
	}
	estimate := value.Estimate(r)
	within := v.domain.Within(estimate.Range)
	fits := v.domain.Magnitude() == model.MaxDerived && v.domain.Min == -v.domain.Max || within.Dense() && within.Range == estimate.Range ||
		value.Op == model.Lookup && hasAll(v.domain, value.Table)
	return fits && !estimate.Partial
}

func hasAll(d *model.Domain, values []int) bool {
	for _, v := range values {
		if !d.Has(v) {
			return false
		}
	}
	return true
}

func (r *reader) add(v model.Variable) int {
	x, err := r.AddVariable(v)
	fault.Throw(err)
	// The builder may have added hidden variables, which nothing here refers to.
	r.ranges = append(r.ranges, make([]interval.Range, x+1-len(r.ranges))...)
	return x
}

// settle gives a variable of the model its domain and, unless that is nil, its definition. It returns its value as the file counts it.
func (r *reader) settle(x int, domain *model.Domain, value *model.Expr) *model.Expr {
	v, own := r.Variable(x), model.Ref(x)
	itsDomain := model.Constraint{Name: "the domain of " + v.Name, Place: v.Place}
	narrowed := domain.Within(interval.Range{Min: model.MinValue, Max: model.MaxValue})
	if v.Domain = narrowed; v.Symbols != nil {
		if v.Domain, own = model.Between(0, len(v.Symbols)-1), model.Plus(own, 1); value != nil {
			value = model.Plus(value, -1)
		}
		if domain.Size() < len(v.Symbols) {
			r.AddCondition(itsDomain, model.Member(own, *domain))
		}
	}
	isWide := v.Symbols == nil && domain.Magnitude() > model.MaxValue
	switch r.ranges[x] = v.Domain.Range; {
	case value == nil && isWide && (domain.Magnitude() < model.MaxDerived && !v.Helper || narrowed.Magnitude() > -model.MinValue):
		v.Place.Failf("the domain of %s exceeds the limit of ±2^31", v.Name)
	case value == nil:
	case isWide && value.Estimate(r).Magnitude() > model.MaxValue:
		r.Define(x, r.Admit(value, v.Place))
		if r.ranges[x] = value.Estimate(r).Range; r.ranges[x].Meet(domain.Range) != r.ranges[x] || !domain.Dense() {
			r.AddCondition(itsDomain, model.Member(own, *domain))
		}
	default:
		r.DefineInferred(x, r.Admit(value, v.Place), model.Constraint{Name: "the definition of " + v.Name, Place: v.Place})
		if v.Symbols == nil {
			r.ranges[x] = v.Domain.Within(value.Estimate(r).Range).Range
		}
	}
	return own
}

// settleCopy is for a cell that the compiler has found to be a number, or to equal another. Only its declaration can make it a derived one.
func (r *reader) settleCopy(x int, c *cell) {
	switch {
	case c.variable == nil:
		r.settle(x, new(model.Between(c.number, c.number)), nil)
	case c.isGiven:
		r.settle(x, c.domain, c.expr)
	default:
		own := r.settle(x, c.domain, nil)
		r.AddCondition(model.Constraint{Name: c.name + " = " + c.cell.name, Place: c.place}, model.Apply(model.Eq, own, c.expr))
	}
}
