package pddl

import "github.com/leeway-solver/leeway/core/internal/base/fault"

const supported = "Leeway reads :strips and :typing"

func checkRequirements(items []*form) {
	for _, item := range items {
		if name := item.name("a requirement"); name != ":strips" && name != ":typing" {
			item.Failf("the requirement %s is not supported; %s", fault.Shorten(name), supported)
		}
	}
}

// requirementOf names what a keyword beyond STRIPS needs, for files that use it without saying so.
func requirementOf(keyword string) string {
	switch keyword {
	case "not":
		return ":negative-preconditions"
	case "=":
		return ":equality or :fluents"
	case "or", "imply":
		return ":disjunctive-preconditions"
	case "exists":
		return ":existential-preconditions"
	case "forall":
		return ":universal-preconditions or :conditional-effects"
	case "when":
		return ":conditional-effects"
	case ":functions", ":metric", "increase", "decrease", "assign", "<", "<=", ">", ">=":
		return ":fluents"
	case ":durative-action":
		return ":durative-actions"
	case ":derived":
		return ":derived-predicates"
	case ":constraints":
		return ":constraints"
	}
	return ""
}

func refuse(f *form, requirement string) {
	f.Failf("(%s …) needs the requirement %s, which is not supported; %s", f.head(), requirement, supported)
}
