package jsonform

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/leeway-solver/leeway/core/internal/format/jsondoc"
	"github.com/leeway-solver/leeway/core/internal/model"
)

func regularType() constraintType {
	return constraintType{"regular", []string{"scope", "start", "final", "transitions"}, (*reader).regular}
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

func (w *writer) Automaton(r *model.Automaton) bool {
	w.kind("regular")
	w.terms("scope", r.Variables)
	w.field("start", strconv.Itoa(r.Start))
	w.field("final", cmp.Or(joined("[]", r.Finals, strconv.Itoa), "[]"))
	w.field("transitions", cmp.Or(joined("[]", r.Transitions, func(t model.Transition) string { return fmt.Sprintf("[%d,%d,%d]", t.From, t.Value, t.To) }), "[]"))
	return true
}
