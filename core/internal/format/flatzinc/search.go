package flatzinc

import "github.com/leeway-solver/leeway/core/internal/model"

// phasesOf lists the searches over variables among some annotations, in order.
func phasesOf(annotations []call) (phases []call) {
	for _, a := range annotations {
		if a.name == "seq_search" && len(a.args) == 1 {
			phases = append(phases, phasesOf(a.args[0].calls)...)
		} else if (a.name == "int_search" || a.name == "bool_search") && len(a.args) >= 3 && len(a.args[1].calls) == 1 && len(a.args[2].calls) == 1 {
			phases = append(phases, a)
		}
	}
	return phases
}

// strategy takes the nearest choice that Leeway has to each that is asked for.
func (r *reader) strategy() (strategy []model.Phase) {
	variables := map[string]model.VariableChoice{
		"first_fail": model.FewestValues, "most_constrained": model.FewestValues, "dom_w_deg": model.FewestValues,
		"anti_first_fail": model.MostValues, "smallest": model.Smallest, "largest": model.Largest,
	}
	values := map[string]model.ValueChoice{
		"indomain_max": model.Greatest, "outdomain_min": model.Greatest, "indomain_split": model.LowerHalf, "indomain_interval": model.LowerHalf,
		"indomain_reverse_split": model.UpperHalf, "indomain_median": model.Middle, "indomain_middle": model.Middle, "indomain_random": model.AnyValueAtAll,
	}
	for _, a := range phasesOf(r.searches) {
		phase := model.Phase{Variable: variables[a.args[1].calls[0].name], Value: values[a.args[2].calls[0].name]}
		for _, e := range r.many(&a, 0) {
			if e.Op == model.Add && len(e.Args) == 2 && e.Args[1].Op == model.Const {
				e = e.Args[0]
			}
			if e.Op == model.Var {
				phase.Variables = append(phase.Variables, e.Value)
			}
		}
		strategy = append(strategy, phase)
	}
	return strategy
}
