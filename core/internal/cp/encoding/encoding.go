// Package encoding states a problem for the solver that learns: as clauses, edges and sums, and the few propagators that it has.
package encoding

import (
	"maps"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/budget"
	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/cp/learning"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// A problem that needs more than this is left to other methods, so that memory stays small.
const mostVariables, mostLiterals = 150_000, 2_500_000

type lit = learning.Lit

// View is a variable of the solver plus a constant.
type View struct {
	Var    learning.Var
	Offset int
}

func constant(v int) View { return View{learning.Zero, v} }

// Neg is the negative.
func (v View) Neg() View { return View{v.Var.Neg(), -v.Offset} }

func (v View) plus(offset int) View { return View{v.Var, v.Offset + offset} }

// AtLeast is the literal for a lower bound, of any size.
func (v View) AtLeast(bound int) learning.Lit {
	return v.Var.AtLeast(min(max(bound-v.Offset, -2*learning.MostMagnitude), 2*learning.MostMagnitude))
}

// AtMost is the literal for an upper bound.
func (v View) AtMost(bound int) learning.Lit { return v.Neg().AtLeast(-bound) }

// Order is a literal that says that one task ends before another starts, by their starts in the problem.
type Order struct {
	First, Second int
	lit
}

// Holds is its literal.
func (o Order) Holds() learning.Lit { return o.lit }

// Encoding is a problem in a solver.
type Encoding struct {
	*learning.Solver
	Problem *model.Problem
	// Views has each variable of the problem.
	Views  []View
	Orders []Order
	// Shared has the tasks of each resource that is more than a machine.
	Shared [][]learning.Task
	// Checks says that some constraint is only checked, which teaches little.
	Checks bool

	literals int
	// holes has the domains that are more than their bounds.
	holes       map[learning.Var]*model.Domain
	equalities  map[View]lit
	definitions map[learning.Var]Sum
	differences map[learning.Var][]int
	sumViews    map[string]View
	truths      map[lit]View
	comparisons map[string]lit
	constants   map[int]learning.Var
	// isPaired and isProfiled mark the variables that are starts on a machine, and on another resource.
	isPaired, isProfiled map[learning.Var]bool
	ordered              map[string]lit
	// timings has each task of a plan. NoChoices is an assignment in which none has members.
	timings   []timing
	noChoices []int
	// stated is the last variable that is an unknown of the problem.
	stated int
	postponed
}

// declined is thrown when the problem is too large, or the budget has run out.
type declined struct{}

func catchDeclined(then func()) {
	if cause := recover(); cause == (declined{}) {
		then()
	} else if cause != nil {
		panic(cause)
	}
}

// New gives nil if the problem does not suit. Limit is called once the unknowns are there, and may narrow them. More is called last.
func New(p *model.Problem, b *budget.Budget, limit func(*Encoding), more func(*Encoding)) (e *Encoding) {
	defer catchDeclined(func() { e = nil })
	e = &Encoding{
		Solver: learning.New(b), Problem: p, Views: make([]View, len(p.Variables)), holes: map[learning.Var]*model.Domain{}, equalities: map[View]lit{},
		definitions: map[learning.Var]Sum{}, differences: map[learning.Var][]int{}, sumViews: map[string]View{}, truths: map[lit]View{}, comparisons: map[string]lit{}, constants: map[int]learning.Var{},
		isPaired: map[learning.Var]bool{}, isProfiled: map[learning.Var]bool{}, ordered: map[string]lit{},
		postponed: postponed{lookups: map[string]*largeTable{}, isValued: map[learning.Var]bool{}},
	}
	e.foresee()
	for _, x := range p.Unknowns() {
		e.Views[x] = e.within(&p.Variables[x].Domain)
	}
	e.stated = e.Size() - 1
	limit(e)
	e.noteDifferences()
	for _, x := range p.Derived {
		v := &p.Variables[x]
		e.Views[x] = e.View(e.required(v.Definition))
		e.clause(e.Views[x].AtLeast(v.Domain.Min))
		e.clause(e.Views[x].AtMost(v.Domain.Max))
	}
	for i := range p.Constraints {
		if c := &p.Constraints[i]; !c.Visit(e) {
			e.checker(c.Rule)
		}
	}
	more(e)
	e.postPostponed()
	return e
}

// foresee declines at once what would surely be too large.
func (e *Encoding) foresee() {
	pairs, cells := len(e.Problem.Variables), 0
	for _, c := range e.Problem.Constraints {
		switch rule := c.Rule.(type) {
		case *model.Sharing:
			if rule.Unary() && len(rule.Uses) <= mostPairedTasks {
				pairs += len(rule.Uses) * len(rule.Uses) / 2
			}
		case *model.Booking:
			// Tasks that may go elsewhere and whose ends vary take about four times as much for each pair.
			if n := len(rule.Tasks); !rule.Unlimited && (n <= mostPairedTasks || rule.Changeovers != nil) {
				pairs += 2 * n * n
			}
		case *model.Table:
			if !rule.Allowed {
				cells += len(rule.Cells)
			}
			cells += len(rule.Cells) / 8
		}
	}
	if pairs > mostVariables/3 || cells > mostLiterals {
		panic(declined{})
	}
}

func (e *Encoding) spend(literals int) {
	if e.literals += literals; !e.Budget.Spend(100+40*literals) || e.literals > mostLiterals || e.Size() > mostVariables {
		panic(declined{})
	}
}

func (e *Encoding) clause(literals ...lit) {
	e.spend(len(literals) + 2)
	e.AddClause(literals...)
}

// Fresh is a new variable. An empty range gives one too, as nothing can then need its value.
func (e *Encoding) Fresh(r interval.Range) View {
	if r.Empty() || r.Single() {
		return constant(min(r.Min, r.Max, learning.MostMagnitude))
	} else if r.Magnitude() > learning.MostMagnitude {
		panic(declined{})
	}
	e.spend(5)
	return View{Var: e.NewVar(r.Min, r.Max)}
}

func (e *Encoding) boolean() lit { return e.Fresh(interval.Range{Max: 1}).AtLeast(1) }

func (e *Encoding) within(d *model.Domain) View {
	v := e.Fresh(d.Range)
	if !d.Dense() {
		e.holes[v.Var] = d
		e.member(v, d)
	}
	return v
}

// Span is the present bounds of a view.
func (e *Encoding) Span(v View) interval.Range {
	return interval.Range{Min: e.Min(v.Var) + v.Offset, Max: e.Max(v.Var) + v.Offset}
}

func (e *Encoding) width(v View) int { return e.Max(v.Var) - e.Min(v.Var) + 1 }

// size counts the values, with few of the holes.
func (e *Encoding) size(v View) int {
	if d := e.holes[v.Var&^1]; d != nil {
		return min(d.Size(), e.width(v))
	}
	return e.width(v)
}

func (e *Encoding) values(v View) (values []int) {
	e.spend(e.size(v) / 4)
	x := v.Var &^ 1
	d := model.Between(e.Min(x), e.Max(x))
	if holes := e.holes[x]; holes != nil {
		d = holes.Within(d.Range)
	}
	for _, value := range d.Values() {
		values = append(values, value*(1-2*int(v.Var&1))+v.Offset)
	}
	return values
}

// canBe reports whether a value is within the bounds of a view, and in none of its holes.
func (e *Encoding) canBe(v View, value int) bool {
	if v.Var&1 == 1 {
		v, value = v.Neg(), -value
	}
	if value -= v.Offset; value < e.Min(v.Var) || value > e.Max(v.Var) {
		return false
	}
	holes := e.holes[v.Var]
	return holes == nil || holes.Has(value)
}

// Equals is the literal for v = value. It is a Boolean of its own only inside the bounds.
func (e *Encoding) Equals(v View, value int) learning.Lit {
	if v.Var&1 == 1 {
		v, value = v.Neg(), -value
	}
	x, value := v.Var, value-v.Offset
	if l, known := e.equalities[View{x, value}]; known {
		return l
	}
	switch {
	case !e.canBe(View{Var: x}, value):
		return learning.False
	case value == e.Min(x):
		return x.AtMost(value)
	case value == e.Max(x):
		return x.AtLeast(value)
	}
	l := e.boolean()
	e.equalities[View{x, value}], e.isValued[x] = l, true
	e.clause(l.Not(), x.AtLeast(value))
	e.clause(l.Not(), x.AtMost(value))
	e.clause(l, x.AtMost(value-1), x.AtLeast(value+1))
	return l
}

// Truth is 1 if a literal holds, and otherwise 0.
func (e *Encoding) Truth(l lit) View {
	switch x := l.Var(); {
	case e.Holds(l):
		return constant(1)
	case e.Fails(l):
		return constant(0)
	case e.Max(x)-e.Min(x) == 1:
		return View{x, -e.Min(x)}
	}
	if v, known := e.truths[l.Not()]; known {
		return v.Neg().plus(1)
	} else if _, known := e.truths[l]; !known {
		own := e.boolean()
		e.clause(own.Not(), l)
		e.clause(own, l.Not())
		e.truths[l] = View{Var: own.Var()}
	}
	return e.truths[l]
}

// variable is a view without its offset.
func (e *Encoding) variable(v View) learning.Var {
	if r := e.Span(v); r.Single() {
		if _, known := e.constants[r.Min]; !known {
			e.constants[r.Min] = e.NewVar(r.Min, r.Min)
		}
		return e.constants[r.Min]
	} else if v.Offset != 0 {
		own := e.Fresh(r)
		e.equal(learning.True, v, own)
		return own.Var
	}
	return v.Var
}

// Values is the solution that the solver holds.
func (e *Encoding) Values() []int {
	values := make([]int, len(e.Views))
	for x, v := range e.Views {
		values[x] = e.Min(v.Var) + v.Offset
	}
	return values
}

func (e *Encoding) viewsOf(variables []int) []View {
	views := make([]View, len(variables))
	for i, x := range variables {
		views[i] = e.Views[x]
	}
	return views
}

func sortedKeys[V any](m map[int]V) []int { return slices.Sorted(maps.Keys(m)) }
