package core

import (
	"cmp"
	"slices"
	"strings"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// Options says what to look for, and for how long. The zero value of each field is its default.
// The tags are the one description of the options: the reader, its checks and the command's flags all
// follow them. A search refuses an option whose tag "for" lists neither its goal nor its method.
type Options struct {
	Goal   string `json:"goal,omitzero" oneOf:"robust super feasible optimal count tradeoff earliest" help:"what to look for"`
	Method string `json:"method,omitzero" oneOf:"auto bb lns coverings repair-mac epdb gt bt bj cbj bm learning fc mac min-conflicts shifting-bottleneck forward backward plan-space csp csp-plan" help:"how to look for it"`

	K             int      `json:"k,omitzero" unit:"time" min:"1" max:"1000000" help:"how many neighbours count on each side of a value (default 1)"`
	Direction     string   `json:"direction,omitzero" oneOf:"both up down" help:"on which side neighbours count; up for schedules, and otherwise both"`
	Step          string   `json:"step,omitzero" oneOf:"unit rank" help:"whether neighbours are one integer apart, or next in the domain"`
	Brittle       []string `json:"brittle,omitzero" help:"the variables that are scored, or can break (default: all that are not derived)"`
	Limit         *int     `json:"limit,omitzero" unit:"time" help:"the worst objective that is accepted"`
	Horizon       *int     `json:"horizon,omitzero" unit:"time" min:"0" max:"2147483647" help:"the time or the date by which every task must end"`
	Allowance     *float64 `json:"allowance,omitzero" min:"0" max:"1000" for:"robust super tradeoff repair" help:"without a limit, the share of the best objective that is given up for room (default 0.05)"`
	LatenessLimit *float64 `json:"latenessLimit,omitzero" min:"0" max:"1000000000000000" help:"the most lateness that is accepted (default: the least that is found)"`
	Permutation   bool     `json:"permutation,omitzero" help:"in a flow shop, every machine takes the jobs in the same order"`

	Restart       string `json:"restart,omitzero" oneOf:"completion scratch" for:"bb" help:"what method bb does after a solution"`
	ValueOrder    string `json:"valueOrder,omitzero" oneOf:"lexicographic neighbours written fewest-conflicts" for:"bb gt bt bj cbj bm learning fc mac" help:"which value is tried first; neighbours is for method bb, and fewest-conflicts for the textbook's searches"`
	VariableOrder string `json:"variableOrder,omitzero" oneOf:"written smallest-domain degree min-width dom/wdeg pdeg" for:"bt gt bj cbj bm learning fc mac" help:"which variable the textbook's searches take next"`
	Consistency   string `json:"consistency,omitzero" oneOf:"arc bounds" for:"bb" help:"what method bb maintains on convex domains"`
	Variant       string `json:"variant,omitzero" oneOf:"lnsr-2 lnsr-1 bb-1 bb-2 bb-2-prime" for:"lns" help:"which of the searches of method lns"`

	A            int              `json:"a,omitzero" min:"1" max:"1000000" for:"super" help:"the most variables that break at once (default 1)"`
	B            int              `json:"b,omitzero" min:"0" max:"1000000" for:"super" help:"the most other variables that a repair changes (default 0)"`
	C            int              `json:"c,omitzero" unit:"time" min:"1" max:"1000000000000" for:"super" help:"the greatest Manhattan distance of a repair (default: any)"`
	Delay        int              `json:"delay,omitzero" unit:"time" min:"1" max:"2147483647" for:"super" help:"the least by which a broken value must rise (default: any other value will do)"`
	RepairSet    []string         `json:"repairSet,omitzero" for:"super" help:"the other variables that a repair may change (default: all)"`
	RepairLater  bool             `json:"repairLater,omitzero" for:"super" help:"repairs only raise values, and only those that lie after the broken one"`
	RepairOrder  []string         `json:"repairOrder,omitzero" for:"super" help:"repairs only change variables that come after the broken one here; the rest follow as declared"`
	RobustValues map[string][]any `json:"robustValues,omitzero" for:"super" help:"values that neither break nor change, as x=1,x=2,y=hot"`
	Aim          string           `json:"aim,omitzero" oneOf:"repairability largest-repair mean-repair objective limit" for:"super" help:"what the goal super optimises"`
	Symmetry     string           `json:"symmetry,omitzero" oneOf:"detect ignore" for:"super" help:"whether identical jobs are put in order"`

	Distance  string   `json:"distance,omitzero" oneOf:"hamming manhattan balanced" for:"repair" help:"whether repair counts the variables that change, or how far they move, or first keeps the plan on time"`
	Pinned    []string `json:"pinned,omitzero" for:"repair" help:"the variables that repair must not move"`
	Now       *int     `json:"now,omitzero" unit:"time" min:"0" max:"2147483647" help:"no task starts before this time or date, unless it has started; for repair, those that were planned before it have"`
	Heuristic string   `json:"heuristic,omitzero" oneOf:"pdeg deg dom conf dom/wdeg" for:"epdb" help:"how method epdb ranks variables"`

	Pdeg          bool     `json:"pdeg,omitzero" help:"for evaluate, report the profound degree of each variable"`
	Overrun       int      `json:"overrun,omitzero" unit:"time" min:"1" max:"1000000" help:"for evaluate, the longest delay or overrun (default: k)"`
	OverrunChance *float64 `json:"overrunChance,omitzero" min:"0" max:"1" help:"for evaluate, the chance that a task overruns in the stress test (default 0.2)"`
	Moves         int      `json:"moves,omitzero" min:"1" max:"1000000" help:"for evaluate, how many variables each sampled trial moves (default 2)"`

	TimeLimit float64 `json:"timeLimit,omitzero" min:"0.001" max:"31536000" help:"the time for solving, in seconds or as 500ms or 2m (default 5)"`
	Effort    int     `json:"effort,omitzero" min:"1" max:"1000000000000" help:"a limit on work in place of time, which makes runs repeat exactly; a second is about a million"`
	Seed      int     `json:"seed,omitzero" help:"the seed of all random choices"`

	// Workers is how many goroutines search at once, and share what they find. The default is 1. Only the method
	// auto uses more: for repair and the goals robust, optimal and feasible, and not under a limit on effort.
	Workers int `json:"-"`
	// OnProgress gets the result so far whenever it has improved: the first at once, and then a few times a second at most.
	OnProgress func(Result) `json:"-"`

	// moments has the dates and the fractions that ReadOptions could not put in their fields, which take whole numbers.
	moments map[string]statedMoment
}

// goalsOf lists the goals that a method serves, or none if it serves all.
func goalsOf(method string) []string {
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

// checkFit refuses a method or an option that has no meaning under the goal.
func (o *Options) checkFit(goal string) error {
	if needed := goalsOf(o.Method); needed != nil && !slices.Contains(needed, goal) {
		return fault.Errorf("method %s is for %s, not for %s; change one, or leave the method out", o.Method,
			strings.Join(append([]string{describeUse(needed[0])}, needed[1:]...), " or "), describeUse(goal))
	} else if o.ValueOrder == "neighbours" && goalsOf(o.Method) != nil && o.Method != "bb" || o.ValueOrder == "fewest-conflicts" && o.Method == "bb" {
		return fault.Errorf("valueOrder %s is not for method %s; change one", o.ValueOrder, o.Method)
	}
	if goal == "repair" && o.Allowance != nil && o.Distance != "balanced" {
		return fault.Errorf("option allowance is for goal robust, or for repair with the distance balanced; change that, or leave the option out")
	}
	given := *o
	if given.A == 1 {
		given.A = 0 // the default, spelt out
	}
	for _, f := range given.fields() {
		if uses := strings.Fields(f.tag.Get("for")); len(uses) > 0 && !f.value.IsZero() && !slices.Contains(uses, goal) && !slices.Contains(uses, o.Method) {
			use := goal
			if goalsOf(uses[0]) != nil {
				use = cmp.Or(o.Method, "auto")
			}
			return fault.Errorf("option %s is for %s, not for %s; change that, or leave the option out", f.name, describeUse(uses[0]), describeUse(use))
		}
	}
	return nil
}

func describeUse(use string) string {
	if goalsOf(use) != nil || use == "auto" || slices.ContainsFunc(Algorithms(), func(a Algorithm) bool { return a.Name == use }) {
		return "method " + use
	}
	if use == "repair" || use == "planning" {
		return use
	}
	return "goal " + use
}

// shape is the problem as the options restate it.
func (o *Options) shape(p *model.Problem) (*model.Problem, error) {
	if p = p.Undefine(o.Brittle); o.Permutation {
		return p.WithSameOrder()
	}
	return p, nil
}
