package jsonform

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/format/jsondoc"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// sameLength complains of the first list that is not as long as the one before it.
func sameLength(item jsondoc.Node, keys []string, lists ...[]*model.Expr) {
	for i := 1; i < len(lists); i++ {
		if len(lists[i]) != len(lists[0]) {
			item.Get(keys[i]).Failf("expected %d entries, as in %q", len(lists[0]), keys[0])
		}
	}
	fault.Throw(item.Err())
}

func (r *reader) cumulative(item jsondoc.Node, c model.Constraint) {
	starts, durations, demands := r.integers(item, "starts", &c), r.integers(item, "durations", &c), r.integers(item, "demands", &c)
	capacity := r.term(item.Need("capacity")).Expr
	sameLength(item, []string{"starts", "durations", "demands"}, starts, durations, demands)
	r.builder.AddCumulative(c, starts, durations, demands, capacity)
}

func (r *reader) lex(item jsondoc.Node, c model.Constraint) {
	first, second := r.integers(item, "first", &c), r.integers(item, "second", &c)
	sameLength(item, []string{"first", "second"}, first, second)
	r.builder.AddLex(c, first, second, item.Get("strict").Bool())
}

func (r *reader) inverse(item jsondoc.Node, c model.Constraint) {
	from, to := r.integers(item, "from", &c), r.integers(item, "to", &c)
	r.builder.AddRule(c, &model.Inverse{
		From: r.builder.Scope(c, from...), To: r.builder.Scope(c, to...), FromBase: item.Get("fromBase").Int(), ToBase: item.Get("toBase").Int(),
	})
}

func (r *reader) circuit(item jsondoc.Node, c model.Constraint) {
	successors := r.integers(item, "scope", &c)
	r.builder.AddRule(c, &model.Circuit{Successors: r.builder.Scope(c, successors...), Base: item.Get("base").Int()})
}

func (r *reader) regular(item jsondoc.Node, c model.Constraint) {
	scope, states := r.integers(item, "scope", &c), model.States{}
	rule := &model.Automaton{Variables: r.builder.Scope(c, scope...), Start: states.Number(item.Need("start").Label())}
	for state := range item.Need("final").Items() {
		rule.Finals = append(rule.Finals, states.Number(state.Label()))
	}
	for transition := range item.Need("transitions").Items() {
		parts := slices.Collect(transition.Items())
		if len(parts) != 3 {
			transition.Failf("a transition is [from, value, to]")
			return
		}
		rule.Transitions = append(rule.Transitions, model.Transition{From: states.Number(parts[0].Label()), Value: parts[1].Int(), To: states.Number(parts[2].Label())})
	}
	rule.States = len(states)
	r.builder.AddRule(c, rule)
}
