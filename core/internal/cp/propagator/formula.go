package propagator

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/cp/engine"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// mostTrials bounds the nodes that one run may evaluate in trying values one by one.
const mostTrials = 2000

// formula propagates an expression in two passes, as HC4 does (Benhamou et al. 1999): ranges go up
// from the variables, and what each node must give goes back down.
type formula struct {
	// nodes are in breadth-first order, so the arguments of each lie side by side, after it.
	nodes     []*model.Expr
	firstArg  []int
	estimates []model.Estimate
	// result is the variable that the expression defines, or -1 for a condition that must be true.
	result int
}

func (p *Poster) formula(root *model.Expr, result int) {
	f := &formula{nodes: []*model.Expr{root}, result: result}
	for i := 0; i < len(f.nodes); i++ {
		f.firstArg = append(f.firstArg, len(f.nodes))
		f.nodes = append(f.nodes, f.nodes[i].Args...)
	}
	f.estimates = make([]model.Estimate, len(f.nodes))
	scope := root.Variables()
	if result >= 0 {
		scope = append(scope, result)
	}
	e := p.Engine
	e.Post(f, 25*len(f.nodes)).Wake(engine.OnBounds, scope...)
	if slices.ContainsFunc(scope, e.Narrow) && len(f.nodes) < mostTrials/10 {
		e.Post(&trials{f, scope}, 200+25*len(f.nodes)).Wake(engine.OnAny, scope...)
	}
}

func (f *formula) Propagate(e *engine.Engine) bool {
	f.estimate(e, -1, 0)
	if f.result < 0 {
		return f.narrow(e, 0, interval.Point(1))
	}
	return e.SetRange(f.result, f.estimates[0].Range) && f.narrow(e, 0, e.Range(f.result))
}

func (f *formula) args(i int) []model.Estimate {
	return f.estimates[f.firstArg[i] : f.firstArg[i]+len(f.nodes[i].Args)]
}

// estimate bounds every node, with x taken to be v.
func (f *formula) estimate(e *engine.Engine, x, v int) {
	for i := len(f.nodes) - 1; i >= 0; i-- {
		switch node := f.nodes[i]; {
		case node.Op == model.Const:
			f.estimates[i].Range = interval.Point(node.Value)
		case node.Op != model.Var:
			f.estimates[i] = node.Combine(f.args(i))
		case node.Value == x:
			f.estimates[i].Range = interval.Point(v)
		default:
			f.estimates[i].Range = e.Range(node.Value)
		}
		if node := f.nodes[i]; node.Op == model.Eq || node.Op == model.Ne {
			f.mindHoles(e, i)
		}
	}
}

// mindHoles settles x = v, and x ≠ v, when v lies in a hole of the domain of x.
func (f *formula) mindHoles(e *engine.Engine, i int) {
	args := f.args(i)
	for side, arg := range f.nodes[i].Args {
		if other := args[1-side]; arg.Op == model.Var && !args[side].Single() && other.Single() && !other.Partial && !e.Has(arg.Value, other.Min) {
			f.estimates[i].Range = interval.Point(0)
			if f.nodes[i].Op == model.Ne {
				f.estimates[i].Range = interval.Point(1)
			}
		}
	}
}

// trials removes the single values with which the expression cannot give what it must.
type trials struct {
	*formula
	scope []int
}

func (t *trials) Propagate(e *engine.Engine) bool {
	// Holes can settle a comparison, and they do not wake the formula itself.
	if !t.formula.Propagate(e) {
		return false
	}
	open := 0
	for _, x := range t.scope {
		if !e.Fixed(x) && x != t.result {
			open++
		}
	}
	// With more variables open, the ranges are too loose for one value to matter.
	if open > 2 || t.result < 0 && t.estimates[0].Min == 1 {
		return true
	}
	for _, x := range t.scope {
		if x != t.result && e.Narrow(x) && !e.Fixed(x) && e.Size(x)*len(t.nodes) <= mostTrials && !t.tryEach(e, x) {
			return false
		}
	}
	return true
}

func (t *trials) tryEach(e *engine.Engine, x int) bool {
	e.Budget.Spend(12 * e.Size(x) * len(t.nodes))
	for v := e.Min(x); v <= e.Max(x); v = e.Next(x, v+1) {
		t.estimate(e, x, v)
		gives := t.estimates[0]
		possible := gives.Has(1)
		if t.result >= 0 {
			possible = e.Next(t.result, gives.Min) <= gives.Max && !gives.Empty()
		}
		if !possible && !e.Remove(x, v) {
			return false
		}
	}
	return true
}
