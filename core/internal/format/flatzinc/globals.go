package flatzinc

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/model"
)

// postGlobal adds one of the constraints that Leeway's library keeps whole.
func (r *reader) postGlobal(c *call) {
	named := func(signature string) model.Constraint {
		c.expect(signature)
		return r.constraint(c, r.many(c, 0)...)
	}
	switch c.name {
	case "leeway_symmetry_breaking":
		c.expect("v")
		r.require(c, model.Truth(r.one(c, 0)), true)
	case "leeway_all_different":
		r.AddAllDifferent(named("VN"), r.many(c, 0), c.numbers(1))
	case "leeway_table":
		r.table(named("VN"), c)
	case "leeway_cumulative":
		constraint := named("VVVv")
		c.expectAlike(0, 1, 2)
		r.AddCumulative(constraint, r.many(c, 0), r.many(c, 1), r.many(c, 2), r.one(c, 3))
	case "leeway_circuit":
		constraint := named("Vn")
		r.AddRule(constraint, &model.Circuit{Successors: r.Scope(constraint, r.many(c, 0)...), Base: c.number(1)})
	case "leeway_inverse":
		constraint := named("VVnn")
		c.expectAlike(0, 1)
		r.AddRule(constraint, &model.Inverse{From: r.Scope(constraint, r.many(c, 0)...), To: r.Scope(constraint, r.many(c, 1)...), FromBase: c.number(2), ToBase: c.number(3)})
	case "leeway_regular":
		r.regular(named("VnnNnd"), c)
	default:
		c.fail("is no constraint that Leeway knows; compile the model with --solver leeway")
	}
}

// table takes the variable of an enum as it is, and shifts its column.
func (r *reader) table(constraint model.Constraint, c *call) {
	columns, rows := r.many(c, 0), c.args[1].terms
	if len(columns) == 0 || len(rows)%len(columns) != 0 {
		c.fail("needs whole rows")
	}
	offsets := make([]int, len(columns))
	for i, e := range columns {
		if e.Op == model.Add && len(e.Args) == 2 && e.Args[1].Op == model.Const {
			columns[i], offsets[i] = e.Args[0], e.Args[1].Value
		}
	}
	cells := make([]int32, len(rows))
	for i, t := range rows {
		v := t.number - offsets[i%len(columns)]
		if cells[i] = int32(v); int(cells[i]) != v {
			c.fail("has a number beyond the limit of ±2^31")
		}
	}
	r.AddTable(constraint, columns, cells, true, false)
}

// regular has the variables, the numbers of states and of values, the next state for each, the first state and the final ones. State 0 fails.
func (r *reader) regular(constraint model.Constraint, c *call) {
	states, values, next := c.number(1), c.number(2), c.numbers(3)
	isNoState := func(state int) bool { return state < 0 || state > states }
	if values < 1 || states < 1 || len(next)/values != states || len(next)%values != 0 || isNoState(c.number(4)) || slices.ContainsFunc(next, isNoState) {
		c.fail("needs a next state for each state and value")
	}
	rule := &model.Automaton{Variables: r.Scope(constraint, r.many(c, 0)...), States: states + 1, Start: c.number(4)}
	for at, to := range next {
		if to != 0 {
			rule.Transitions = append(rule.Transitions, model.Transition{From: at/values + 1, Value: at%values + 1, To: to})
		}
	}
	for state, finals := 1, c.args[5].sets[0]; state <= states && finals != nil; state++ {
		if finals.Has(state) {
			rule.Finals = append(rule.Finals, state)
		}
	}
	if len(rule.Variables) == 0 || rule.Finals == nil || rule.Transitions == nil {
		r.require(c, model.Number(map[bool]int{true: 1}[len(rule.Variables) == 0 && slices.Contains(rule.Finals, rule.Start)]), false)
		return
	}
	r.AddRule(constraint, rule)
}
