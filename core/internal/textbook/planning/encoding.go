package planning

import (
	"fmt"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// encoder states a plan of a given length as constraints. The numbers in its comments are those of the survey's equations.
type encoder struct {
	*Planner
	*features
	successorStates bool

	builder *model.Builder
	// layers has the state variables before each action and after the last, and choices the variables for the actions.
	layers  [][]*model.Expr
	choices []int
}

func (e *encoder) encode(length int) *model.Problem {
	e.builder, e.layers, e.choices = model.NewBuilder(), nil, nil
	var names []string
	for i := range e.actions {
		names = append(names, e.actions[i].String())
	}
	for s := range length {
		e.choices = append(e.choices, e.declare(model.Variable{Name: fmt.Sprint("action ", s+1), Domain: model.Between(0, len(names)-1), Symbols: names}))
	}
	for s := range length + 1 {
		var layer []*model.Expr
		for i, group := range e.groups {
			layer = append(layer, model.Ref(e.declare(model.Variable{Name: fmt.Sprint("feature ", i, " at ", s), Domain: model.Between(0, len(group))})))
		}
		e.layers = append(e.layers, layer)
	}
	for variable, value := range e.state(e.init) {
		e.require(e.is(0, setting{variable, value}))
	}
	for _, goal := range e.settings(e.goal) {
		e.require(e.is(length, goal))
	}
	for s := range length {
		e.transition(s)
	}
	problem, err := e.builder.Build()
	fault.Throw(err)
	return problem
}

// transition ties the state before action s to the one after.
func (e *encoder) transition(s int) {
	givers, changers := map[setting][]int{}, make([][]int, len(e.groups))
	for a := range e.actions {
		e.Recorder.Spend(2000)
		taken := e.among(s, []int{a})
		for _, needed := range e.settings(e.actions[a].needs) {
			e.require(model.Implies(taken, e.is(s, needed))) // (1)
		}
		for _, effect := range e.effects(&e.actions[a]) {
			givers[effect], changers[effect.variable] = append(givers[effect], a), append(changers[effect.variable], a)
			if !e.successorStates {
				e.require(model.Implies(taken, e.is(s+1, effect))) // (2)
			}
		}
	}
	for i, group := range e.groups {
		untouched := model.Negation(e.among(s, changers[i]))
		if !e.successorStates {
			e.require(model.Implies(untouched, model.Apply(model.Eq, e.layers[s][i], e.layers[s+1][i]))) // (3)
			continue
		}
		for value := range len(group) + 1 {
			v := setting{i, value}
			e.require(model.Apply(model.Eq, e.is(s+1, v), model.Any(e.among(s, givers[v]), model.All(e.is(s, v), untouched)))) // (4)
		}
	}
}

// is says that a variable has a value in state s.
func (e *encoder) is(s int, v setting) *model.Expr {
	return model.Apply(model.Eq, e.layers[s][v.variable], model.Number(v.value))
}

// among says that action s is one of these.
func (e *encoder) among(s int, actions []int) *model.Expr {
	switch choice := model.Ref(e.choices[s]); len(actions) {
	case 0:
		return model.Number(0)
	case 1:
		return model.Apply(model.Eq, choice, model.Number(actions[0]))
	default:
		return model.Member(choice, model.Among(actions))
	}
}

func (e *encoder) declare(v model.Variable) int {
	x, err := e.builder.AddVariable(v)
	fault.Throw(err)
	return x
}

func (e *encoder) require(condition *model.Expr) {
	e.builder.AddCondition(model.Constraint{}, condition)
}
