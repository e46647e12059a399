package api

import "encoding/json"

// Status says what is known of a problem.
type Status string

// The statuses.
const (
	// Optimal means that the solution is proved to be the best. For the goals feasible and count, it means done.
	Optimal Status = "optimal"
	// Feasible means that there is a solution, and perhaps a better one.
	Feasible Status = "feasible"
	// Infeasible means that it is proved that there is no solution.
	Infeasible Status = "infeasible"
	// Unknown means that the search ended with neither a solution nor a proof.
	Unknown Status = "unknown"
)

// Solution gives each variable, by name, an int or the string of a named value. A task's value is its start,
// which is a float64 if it has a fraction. In a solution that is given for a dated plan, it may also be a date, as a string.
type Solution map[string]any

// Result is the outcome of a search. A field that does not apply is nil or empty, and is left out of JSON.
type Result struct {
	// Leeway is the version of this format.
	Leeway   int      `json:"leeway"`
	Status   Status   `json:"status"`
	Solution Solution `json:"solution,omitzero"`
	// Score is the sum of Neighbours, which has the number for each brittle variable. For a task that is its slack.
	Score      *int           `json:"score,omitzero"`
	Neighbours map[string]int `json:"neighbours,omitzero"`
	// Bound is proved: no solution has a better score or, for the goal optimal, a better objective.
	// With due dates, that is among the plans of the least lateness, and is left out until the least is proved.
	Bound     *int `json:"bound,omitzero"`
	Objective *int `json:"objective,omitzero"`
	// Limit, Horizon and LatenessLimit are those under which the score holds, whether given or chosen.
	Limit         *int     `json:"limit,omitzero"`
	Horizon       *int     `json:"horizon,omitzero"`
	LatenessLimit *float64 `json:"latenessLimit,omitzero"`
	// Lateness, if any task has a due date, is the weighted sum of the time past them. It is in the user's unit, like its limit.
	Lateness *float64 `json:"lateness,omitzero"`
	// Tasks has a row for each task of a schedule, and FinishesAt is when the last of them ends, if the plan is dated.
	Tasks      []Row  `json:"tasks,omitzero"`
	FinishesAt string `json:"finishesAt,omitzero"`
	// Overloads, for the goal earliest, lists all that the plan asks beyond the capacities.
	Overloads []Overload `json:"overloads,omitzero"`
	// Differences, for that goal, lists the tasks that the file has saved with other dates. It is nil if the file has saved none.
	Differences []Difference `json:"differences,omitzero"`
	// Now is that option as text, if some task has started, as the work that remains counts from it.
	Now string `json:"now,omitzero"`
	// Output is what a MiniZinc model's output items print. For FlatZinc it is the solution as a solver writes it.
	Output string `json:"output,omitzero"`
	// Count is the number of solutions: all of them if the status is Optimal, and otherwise those seen.
	Count *int `json:"count,omitzero"`
	// Super, for the goal super, says whether every break has a repair. Score is then the repairability,
	// and Bound bounds that or, if that is the aim, the objective or the limit.
	Super   *bool   `json:"super,omitzero"`
	Repairs []Break `json:"repairs,omitzero"`
	// LargestRepair and MeanRepair count the other variables that the repairs change.
	LargestRepair *int     `json:"largestRepair,omitzero"`
	MeanRepair    *float64 `json:"meanRepair,omitzero"`
	// Front, for the goal tradeoff, has the best score for each limit at which it rises. Solution is that of its last point.
	Front []Point `json:"front,omitzero"`
	// Coverings, for that method, is the sum of the neighbours that each constraint alone allows.
	Coverings *int `json:"coverings,omitzero"`
	// Distance, for Repair, is how far the solution is from the old one. Bound then bounds that from below.
	Distance *int `json:"distance,omitzero"`
	// Changed lists the variables that differ from the old solution, and Problem is the changed problem, as JSON.
	Changed []string        `json:"changed,omitzero"`
	Problem json.RawMessage `json:"problem,omitzero"`
	// LeastHorizon is the earliest that the changed schedule was found to end, if that is after the horizon. For the goal
	// reliable it is the earliest horizon that was found to have the confidence, unless one is given that has it. LeastHorizonAt is its date.
	LeastHorizon   *int   `json:"leastHorizon,omitzero"`
	LeastHorizonAt string `json:"leastHorizonAt,omitzero"`
	// Forecast, for the goal reliable, is that of the solution, and Confidence the chance that was asked for.
	Forecast   *Forecast `json:"forecast,omitzero"`
	Confidence *float64  `json:"confidence,omitzero"`
	// FinerScale is a value for the option scale, if the plan's steps are too coarse to hold buffers.
	FinerScale int `json:"finerScale,omitzero"`
	// Conflict, if the status is Infeasible, lists constraints and changes that cannot hold together.
	// ConflictMinimal says that it is proved that they can without any one of them.
	Conflict        []Cause `json:"conflict,omitzero"`
	ConflictMinimal *bool   `json:"conflictMinimal,omitzero"`
	// Plan, for the function of that name, is the actions in order, each as PDDL writes it. Objective is their number.
	Plan []string `json:"plan,omitzero"`
	// Derived lists the variables that follow from others, and so are not scored.
	Derived []string `json:"derived,omitzero"`
	// Scale, for a schedule with fractional times, is the number of steps in the user's unit. The fields that are
	// ints then count steps wherever they are times or slack. Solutions, options and JSON are in the user's unit.
	Scale int `json:"scale,omitzero"`
	// Method is the one that found the solution.
	Method string `json:"method"`
	// Warnings say what may make the answer wrong for the user's purpose. Notes are the harmless remarks.
	Warnings []string `json:"warnings,omitzero"`
	Notes    []string `json:"notes"`
	// Columns, for a sheet, has the key that each column was taken for, by its heading.
	Columns map[string]string `json:"columns,omitzero"`
	Stats   Stats             `json:"stats"`

	// counts lists the keys that are mostly times, but not here.
	counts []string
	// provesObjective says that the status is about the objective.
	provesObjective bool
}

// Row is a task as a solution has it.
type Row struct {
	Name string `json:"name"`
	// ID is the file's own.
	ID    string `json:"id,omitzero"`
	Start int    `json:"start"`
	End   int    `json:"end"`
	// Resources names what it uses: the machine that was chosen, and the members of a group.
	Resources []string `json:"resources"`
	// Amounts has how much it takes of those of which that is not 1.
	Amounts map[string]float64 `json:"amounts,omitzero"`
	// Slack is how far it can slip while all others stay, up to k. It is nil if the task is not scored.
	Slack *int `json:"slack,omitzero"`
	// Float is how far it can slip, in the planned order, before the end of the plan does.
	Float int `json:"float"`
	// Moved, for Repair, is how much later it starts than in the old solution. It is nil if nothing about it has changed.
	Moved *int `json:"moved,omitzero"`
	// StartsAt and EndsAt are dates, as 2027-03-16T17:00, if the plan has any.
	StartsAt string `json:"startsAt,omitzero"`
	EndsAt   string `json:"endsAt,omitzero"`
}

// Overload is a time in which tasks ask more of a resource than it has. That of a stock is the whole plan.
type Overload struct {
	Resource string `json:"resource"`
	From     int    `json:"from"`
	To       int    `json:"to"`
	// Load is the most that is asked for, with any of the resource that is away.
	Load     float64  `json:"load"`
	Capacity float64  `json:"capacity"`
	Tasks    []string `json:"tasks"`
	StartsAt string   `json:"startsAt,omitzero"`
	EndsAt   string   `json:"endsAt,omitzero"`
}

// Difference is a task whose earliest dates are not those that its file has saved.
type Difference struct {
	Name          string `json:"name"`
	ID            string `json:"id,omitzero"`
	StartsAt      string `json:"startsAt"`
	EndsAt        string `json:"endsAt"`
	SavedStartsAt string `json:"savedStartsAt"`
	SavedEndsAt   string `json:"savedEndsAt,omitzero"`
	// Cause says why, if that is known.
	Cause string `json:"cause,omitzero"`
}

// Break is a set of variables that lose their values.
type Break struct {
	Broken []string `json:"broken"`
	// Repair has the new values of those and of any others that must change, or is nil if there is no repair.
	Repair Solution `json:"repair,omitzero"`
}

// Point is the most robust solution under one limit on the objective. With any tighter limit it would score less.
type Point struct {
	Limit int `json:"limit"`
	// Objective is the solution's own. The rest of the limit is room for its neighbours.
	Objective int      `json:"objective"`
	Score     int      `json:"score"`
	Solution  Solution `json:"solution"`
	// Proved says that no solution scores more under this limit.
	Proved bool `json:"proved"`
	// With the option confidence, the limit is a promised date, and the solution the most reliable for it.
	// OnTime and Drift are then as in a Forecast, and LimitAt is the date.
	OnTime  *float64 `json:"onTime,omitzero"`
	Drift   *float64 `json:"drift,omitzero"`
	LimitAt string   `json:"limitAt,omitzero"`
}

// Cause is a constraint, or a domain, as the user knows it.
type Cause struct {
	Name string `json:"name"`
	// Line is where the problem's text states it, or 0.
	Line int `json:"line,omitzero"`
	// Change is the number, from 1, of the change that it is or comes from, or 0.
	Change int `json:"change,omitzero"`
}

// Stats counts the work of a search.
type Stats struct {
	Seconds   float64 `json:"seconds"`
	Nodes     int     `json:"nodes"`
	Fails     int     `json:"fails"`
	Restarts  int     `json:"restarts"`
	Solutions int     `json:"solutions"`
	// Checks counts the constraint checks of epdb and of the textbook's searches.
	Checks int `json:"checks,omitzero"`
}

// MarkCounts says that these keys of a result, which are mostly times, are counts in this one, and so have no unit.
func MarkCounts(r *Result, keys ...string) { r.counts = keys }

// MarkObjective says that the status of a result is about its objective.
func MarkObjective(r *Result) { r.provesObjective = true }

// HasBestObjective reports whether it is proved that no solution has a better one.
func HasBestObjective(r *Result) bool { return r.Status == Optimal && r.provesObjective }
