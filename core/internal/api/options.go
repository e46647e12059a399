// Package api has the types that go into a call and come out of it. Package core gives them their public names.
//
// Their exported methods are public too, so what only Leeway may do with them is done by functions.
package api

import "github.com/leeway-solver/leeway/core/internal/format/draft"

// Options says what to look for, and for how long. The zero value of each field is its default.
// The tags are the one description of the options: the reader, its checks, the command's flags, the TypeScript type
// and the page's controls all follow them. A search refuses an option whose tag "for" lists neither its goal nor its method.
type Options struct {
	Goal   string `json:"goal,omitzero" oneOf:"robust super feasible optimal count tradeoff earliest reliable" help:"what to look for (default robust)"`
	Method string `json:"method,omitzero" oneOf:"auto bb lns coverings repair-mac epdb gt bt bj cbj bm learning fc mac min-conflicts shifting-bottleneck forward backward plan-space csp csp-plan" help:"how to look for it; auto, the default, goes by the structure of the problem"`

	K             int      `json:"k,omitzero" unit:"time" min:"1" max:"1000000" help:"how many neighbours count on each side of a value (default 1)"`
	Direction     string   `json:"direction,omitzero" oneOf:"both up down" help:"on which side neighbours count; up for schedules, and otherwise both"`
	Step          string   `json:"step,omitzero" oneOf:"unit rank" help:"whether neighbours are one integer apart, which is the default, or next in the domain"`
	Brittle       []string `json:"brittle,omitzero" help:"the variables that are scored, or can break (default: all that are not derived)"`
	Limit         *int     `json:"limit,omitzero" unit:"time" help:"the worst objective that is accepted"`
	Horizon       *int     `json:"horizon,omitzero" unit:"time" min:"0" max:"2147483647" help:"the time or the date by which every task must end, in place of the problem's own"`
	Allowance     *float64 `json:"allowance,omitzero" min:"0" max:"1000" for:"robust super tradeoff repair reliable" help:"without a limit, the share of the best objective that is given up for room (default 0.05, and 0.02 for the goal reliable)"`
	LatenessLimit *float64 `json:"latenessLimit,omitzero" min:"0" max:"1000000000000000" help:"the most lateness that is accepted (default: the least that is found)"`
	Permutation   bool     `json:"permutation,omitzero" help:"in a flow shop, every machine takes the jobs in the same order"`

	Confidence   *float64 `json:"confidence,omitzero" min:"0" max:"1" for:"reliable" help:"the chance with which a plan is to end by the horizon (default 0.8); with it, the goal tradeoff is between dates and drift"`
	Spread       string   `json:"spread,omitzero" oneOf:"none low medium high" for:"reliable" help:"how tasks without estimates vary (default: medium if no task has estimates, and otherwise none)"`
	Distribution string   `json:"distribution,omitzero" oneOf:"triangular pert" for:"reliable" help:"how durations are drawn between their estimates (default triangular)"`
	Trials       int      `json:"trials,omitzero" min:"1" max:"1000000" for:"reliable" help:"how many trials a forecast plays (default: from 2,000 to 10,000, by the size of the plan)"`
	Scale        int      `json:"scale,omitzero" min:"1" max:"1000000" help:"cuts the unit of time into so many steps, so that tasks can start between whole units"`

	Restart       string `json:"restart,omitzero" oneOf:"completion scratch" for:"bb" help:"what method bb does after a solution (default completion)"`
	ValueOrder    string `json:"valueOrder,omitzero" oneOf:"lexicographic neighbours written fewest-conflicts" for:"bb gt bt bj cbj bm learning fc mac" help:"which value is tried first; neighbours is for method bb, and fewest-conflicts for the textbook's searches"`
	VariableOrder string `json:"variableOrder,omitzero" oneOf:"written smallest-domain degree min-width dom/wdeg pdeg" for:"bt gt bj cbj bm learning fc mac" help:"which variable the textbook's searches take next (default written)"`
	Consistency   string `json:"consistency,omitzero" oneOf:"arc bounds" for:"bb" help:"what method bb maintains on convex domains (default arc)"`
	Variant       string `json:"variant,omitzero" oneOf:"lnsr-2 lnsr-1 bb-1 bb-2 bb-2-prime" for:"lns" help:"which of the searches of method lns (default lnsr-2)"`

	A            int              `json:"a,omitzero" min:"1" max:"1000000" for:"super" help:"the most variables that break at once (default 1)"`
	B            int              `json:"b,omitzero" min:"0" max:"1000000" for:"super" help:"the most other variables that a repair changes (default 0)"`
	C            int              `json:"c,omitzero" unit:"time" min:"1" max:"1000000000000" for:"super" help:"the greatest Manhattan distance of a repair (default: any)"`
	Delay        int              `json:"delay,omitzero" unit:"time" min:"1" max:"2147483647" for:"super" help:"the least by which a broken value must rise (default: any other value will do)"`
	RepairSet    []string         `json:"repairSet,omitzero" for:"super" help:"the other variables that a repair may change (default: all)"`
	RepairLater  bool             `json:"repairLater,omitzero" for:"super" help:"repairs only raise values, and only those that lie after the broken one"`
	RepairOrder  []string         `json:"repairOrder,omitzero" for:"super" help:"repairs only change variables that come after the broken one here; the rest follow as declared"`
	RobustValues map[string][]any `json:"robustValues,omitzero" for:"super" help:"values that neither break nor change, by variable; as a flag, x=1,x=2,y=hot"`
	Aim          string           `json:"aim,omitzero" oneOf:"repairability largest-repair mean-repair objective limit" for:"super" help:"what the goal super optimises (default repairability)"`
	Symmetry     string           `json:"symmetry,omitzero" oneOf:"detect ignore" for:"super" help:"whether identical jobs are put in order (default detect)"`

	Distance  string   `json:"distance,omitzero" oneOf:"hamming manhattan balanced" for:"repair" help:"whether repair counts the variables that change, which is the default, or how far they move, or first keeps the plan on time"`
	Pinned    []string `json:"pinned,omitzero" for:"repair" help:"the variables that repair must not move"`
	Now       *int     `json:"now,omitzero" unit:"time" min:"0" max:"2147483647" help:"no task starts before this time or date, unless it has started; for repair, those that were planned before it have"`
	Heuristic string   `json:"heuristic,omitzero" oneOf:"pdeg deg dom conf dom/wdeg" for:"epdb" help:"how method epdb ranks variables (default pdeg)"`

	Pdeg          bool     `json:"pdeg,omitzero" help:"for evaluate, report the profound degree of each variable"`
	Overrun       int      `json:"overrun,omitzero" unit:"time" min:"1" max:"1000000" help:"for evaluate, the longest delay or overrun (default: k)"`
	OverrunChance *float64 `json:"overrunChance,omitzero" min:"0" max:"1" help:"for evaluate, the chance that a task overruns in the stress test (default 0.2)"`
	Moves         int      `json:"moves,omitzero" min:"1" max:"1000000" help:"for evaluate, how many variables each sampled trial moves (default 2)"`

	TimeLimit float64 `json:"timeLimit,omitzero" min:"0.001" max:"31536000" help:"the seconds for solving, without reading (default 5); as a flag, also 500ms or 2m"`
	Effort    int     `json:"effort,omitzero" min:"1" max:"1000000000000" help:"a limit on work in place of time, which makes runs repeat exactly; a second is about a million"`
	Seed      int     `json:"seed,omitzero" help:"the seed of all random choices"`

	// Workers is how many goroutines search at once, and share what they find. The default is 1. Only the method
	// auto uses more: for repair and the goals robust, reliable, optimal and feasible, and not under a limit on effort.
	Workers int `json:"-"`
	// OnProgress gets the result so far whenever it has improved: the first at once, and then a few times a second at most.
	OnProgress func(Result) `json:"-"`
	// OnOutput, for the goal count, gets the Output of each solution, and reports whether to go on.
	OnOutput func(string) bool `json:"-"`

	// moments has the dates and the fractions that ReadOptions could not put in their fields, which take whole numbers.
	moments map[string]statedMoment
}

// statedMoment is the value of an option, for as long as its field has the stand-in.
type statedMoment struct {
	*draft.Moment
	standIn int
}
