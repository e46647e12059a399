package api

import (
	"cmp"
	"slices"
	"strings"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
)

// GoalsOf lists the goals that a method serves, or none if it serves all.
func GoalsOf(method string) []string {
	switch method {
	case "bb", "lns", "coverings":
		return []string{"robust"}
	case "repair-mac":
		return []string{"super"}
	case "epdb":
		return []string{"repair"}
	case "gt", "bt", "bj", "cbj", "bm", "learning", "fc", "mac":
		return []string{"count", "feasible"}
	case "min-conflicts":
		return []string{"feasible"}
	case "shifting-bottleneck":
		return []string{"optimal"}
	case "forward", "backward", "plan-space", "csp", "csp-plan":
		return []string{"planning"}
	}
	return nil
}

// Promises reports whether the options ask for reliable plans: by that goal, or by its trade-off.
func Promises(o *Options) bool {
	return o.Goal == "reliable" || o.Goal == "tradeoff" && o.Confidence != nil
}

// CheckFit refuses a method or an option that has no meaning under the goal.
func CheckFit(o *Options, goal string) error {
	if needed := GoalsOf(o.Method); needed != nil && !slices.Contains(needed, goal) {
		return fault.Errorf("method %s is for %s, not for %s; change one, or leave the method out", o.Method,
			strings.Join(append([]string{describeUse(needed[0])}, needed[1:]...), " or "), describeUse(goal))
	} else if o.ValueOrder == "neighbours" && GoalsOf(o.Method) != nil && o.Method != "bb" || o.ValueOrder == "fewest-conflicts" && o.Method == "bb" {
		return fault.Errorf("valueOrder %s is not for method %s; change one", o.ValueOrder, o.Method)
	}
	if goal == "repair" && o.Allowance != nil && o.Distance != "balanced" && !Promises(o) {
		return fault.Errorf("option allowance is for goal robust, or for repair with the distance balanced; change that, or leave the option out")
	}
	given := *o
	if given.A == 1 {
		given.A = 0 // the default, spelt out
	}
	for _, f := range given.fields() {
		if uses := strings.Fields(f.tag.Get("for")); len(uses) > 0 && !f.value.IsZero() && !slices.Contains(uses, goal) && !slices.Contains(uses, o.Method) &&
			(!Promises(o) || !slices.Contains(uses, "reliable")) {
			use, describe := goal, describeUse
			if GoalsOf(uses[0]) != nil {
				use, describe = cmp.Or(o.Method, "auto"), func(method string) string { return "method " + method }
			}
			return fault.Errorf("option %s is for %s, not for %s; change that, or leave the option out", f.name, describeUse(uses[0]), describe(use))
		}
	}
	return nil
}

func describeUse(use string) string {
	if GoalsOf(use) != nil {
		return "method " + use
	}
	if use == "repair" || use == "planning" {
		return use
	}
	return "goal " + use
}
