package change

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/format"
	"github.com/leeway-solver/leeway/core/internal/format/draft"
	"github.com/leeway-solver/leeway/core/internal/format/jsondoc"
	"github.com/leeway-solver/leeway/core/internal/format/jsonform"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// Outcome is a changed problem.
type Outcome struct {
	*format.File
	// Remarks say what else went with the changes.
	Remarks []string
	// Edits describes, by number, the changes that tighten constraints and add none: overruns, breakdowns and progress.
	Edits map[int]string
	// Restarted has the tasks that begin again, each with the moment at which it was stopped.
	Restarted map[string]*draft.Moment
}

// Situation is what changes are made in.
type Situation struct {
	// Old gives the old solution as values of a problem, and says which of them it has.
	Old func(p *model.Problem) (values []int, given []bool)
	Now *draft.Moment
	// Starts lists more moments that must be whole steps of the changed problem.
	Starts []*draft.Moment
	// Skipped lists the changes, by number, that are not made.
	Skipped []int
}

// editor applies one list of changes.
type editor struct {
	*document
	*Situation
	Outcome
	original *model.Problem
	// schedule is the original one, or nil. Its steps are too long if finer has any parts.
	schedule *model.Schedule
	finer    draft.Refinement
	number   int
	failures []failure
}

type kind struct {
	name  string
	keys  []string
	apply func(*editor, jsondoc.Node)
}

func kinds() []kind {
	return []kind{
		{"forbid", []string{"variable", "values", "name"}, (*editor).forbid},
		{"restrict", []string{"variable", "min", "max", "values", "name"}, (*editor).restrict},
		{"add", []string{"constraint", "variable", "task", "resource", "risk"}, (*editor).add},
		{"remove", []string{"name", "variable", "task", "resource", "risk"}, (*editor).remove},
		{"delay", []string{"task", "by", "name"}, (*editor).delay},
		{"overrun", []string{"task", "by"}, (*editor).overrun},
		{"breakdown", []string{"resource", "from", "to", "by", "restart"}, (*editor).breakdown},
		{"progress", []string{"task", "actualStart", "actualEnd", "remaining"}, (*editor).progress},
	}
}

// Apply makes the changes, a JSON list, to a problem. It makes the steps of a schedule finer if they call for that.
func Apply(file *format.File, changes []byte, situation *Situation) (*Outcome, error) {
	for {
		e, err := edit(file, changes, situation)
		if err != nil {
			return nil, err
		} else if e.finer.Parts() == 1 {
			return e.conclude(file)
		} else if file, err = refine(file, e.finer.Parts()); err != nil {
			return nil, err
		}
	}
}

func newEditor(file *format.File, situation *Situation) (e *editor, err error) {
	e = &editor{Situation: situation, original: file.Problem, schedule: file.Schedule}
	e.Edits, e.Restarted = map[int]string{}, map[string]*draft.Moment{}
	if e.document, err = parse(file.AsJSON()); err == nil && e.schedule.Steps() > 1 {
		e.head.set("scale", min(e.schedule.Steps(), model.MaxScale)) // or a change could make the steps longer
	}
	return e, err
}

// refine cuts each step of a schedule into parts.
func refine(file *format.File, parts int) (*format.File, error) {
	if file.Schedule.Steps()*parts > model.MaxScale {
		return nil, fault.Errorf("these times need more than the limit of 1,000,000 steps in a unit; round them")
	}
	e, err := newEditor(file, &Situation{})
	if err != nil {
		return nil, err
	}
	e.head.set("scale", file.Schedule.Steps()*parts)
	refined, err := e.read()
	if err != nil {
		return nil, err
	}
	refined.Restate(e.write(), e.places())
	refined.Notes, refined.Warnings, refined.Columns = file.Notes, file.Warnings, file.Columns
	return refined, nil
}

func edit(file *format.File, changes []byte, situation *Situation) (*editor, error) {
	list, err := jsondoc.Parse(changes, "allowed", "forbidden")
	if err != nil {
		return nil, fault.Errorf("the changes: %v", err)
	}
	e, err := newEditor(file, situation)
	if err != nil {
		return nil, err
	}
	for _, start := range append(slices.Clip(e.Starts), e.Now) {
		if start != nil && e.schedule != nil {
			_, finer := start.In(e.schedule, false)
			e.finer.Admit(finer)
		}
	}
	for change := range list.Items() {
		if e.number++; !slices.Contains(e.Skipped, e.number) {
			e.apply(change)
		}
	}
	if bad, failed := list.Err().(*fault.Error); failed { //nolint:errorlint // jsondoc never wraps
		message, _, _ := strings.Cut(bad.Message, " (at ")
		if e.number == 0 {
			return nil, fault.Errorf("the changes: %s", message)
		} else if !strings.HasPrefix(message, "change ") {
			message = fmt.Sprintf("change %d: %s", e.number, message)
		}
		return nil, fault.Errorf("%s", message)
	}
	return e, nil
}

// conclude reads the changed problem, and again if tasks that were under way have to pause.
func (e *editor) conclude(original *format.File) (_ *Outcome, err error) {
	e.dateRemainders()
	if e.File, err = e.read(); err == nil && e.interrupt() {
		e.File, err = e.read()
	}
	if err != nil {
		return nil, err
	}
	e.keepIDs(original.Schedule)
	e.nameDependants()
	e.Notes, e.Warnings, e.Columns = union(original.Notes, e.Notes), union(original.Warnings, e.Warnings), original.Columns
	return &e.Outcome, nil
}

// keepIDs carries over those of a sheet, which JSON of version 1 leaves out.
func (e *editor) keepIDs(original *model.Schedule) {
	if original == nil || e.Schedule == nil {
		return
	}
	ids := map[string]string{}
	for i := range original.Tasks {
		if t := &original.Tasks[i]; t.ID != "" {
			ids[t.Name] = t.ID
		}
	}
	for i := range e.Schedule.Tasks {
		t := &e.Schedule.Tasks[i]
		t.ID = cmp.Or(t.ID, ids[t.Name])
	}
}

func union(first, second []string) []string {
	return slices.Concat(first, slices.DeleteFunc(second, func(text string) bool { return slices.Contains(first, text) }))
}

func (e *editor) apply(change jsondoc.Node) {
	var names []string
	for _, k := range kinds() {
		if names = append(names, k.name); k.name == change.Need("type").Text() {
			if change.Allow(append(k.keys, "type")...); change.Err() == nil {
				k.apply(e, change)
			}
			return
		}
	}
	change.Failf("%s", fault.Unknown("type", change.Get("type").Text(), names))
}

// named finds the item that a key of the change names, in one of the lists. After a complaint it is a blank.
func (e *editor) named(change jsondoc.Node, key string, lists ...string) (*item, string) {
	name := change.Need(key).Text()
	for _, list := range lists {
		if it := e.find(list, name); it != nil {
			return it, name
		}
	}
	// People know the tasks of a project tool by their ids too.
	if at := slices.IndexFunc(e.lists[tasks], func(it *item) bool { return get[string](it, "id") == name }); at >= 0 && name != "" && slices.Contains(lists, tasks) {
		return e.lists[tasks][at], e.lists[tasks][at].name()
	}
	change.Failf("unknown %s %q%s", key, fault.Shorten(name), fault.Suggest(name, e.names(lists...)))
	return &item{}, name
}

// constrain adds a constraint on one variable, under the change's own name if it has one.
func (e *editor) constrain(change jsondoc.Node, kind, variable, meaning string) *item {
	it := &item{change: e.number}
	if change.Get("name").Present() {
		meaning = change.Get("name").Text()
	}
	e.lists[constraints] = append(e.lists[constraints], it)
	return it.set("name", meaning).set("type", kind).set("scope", []string{variable})
}

func (e *editor) bound(change jsondoc.Node, variable, operator string, steps int, verb string) {
	e.constrain(change, "linear", variable, variable+verb+e.schedule.Moment(steps, false)).set("coefficients", []int{1}).set("operator", operator).set("constant", e.time(steps))
}

// steps reads a time, or a date that stands for a start.
func (e *editor) steps(node jsondoc.Node, least float64) int {
	if e.schedule == nil {
		return node.IntFrom(int(least))
	}
	step, _ := e.moment(node, least, false)
	return step
}

// moment reads a time or a date, and gives its step too.
func (e *editor) moment(node jsondoc.Node, least float64, isEnd bool) (int, *draft.Moment) {
	m := &draft.Moment{}
	if !node.IsText() {
		m.Time = node.NumberFrom(least)
	} else if m = jsonform.Moment(node); node.Err() != nil || e.schedule == nil || e.schedule.Clock == nil {
		node.Failf(`%s is a date, and the problem has none to count from; give it a "start" and a "unit"`, m)
		return 0, &draft.Moment{}
	}
	step, finer := m.In(e.schedule, isEnd)
	if e.finer.Admit(finer); finer == 0 {
		node.Failf("%s exceeds the limit of 6 decimals; round it", m)
	}
	return step, m
}

// time is a number of steps, to be written in the user's unit.
func (e *editor) time(steps int) json.Number { return json.Number(e.schedule.Time(steps)) }

// variable finds a variable, a task, or the task whose machine is meant. For a mode or a member it gives a blank.
func (e *editor) variable(change jsondoc.Node) (*item, string) {
	name := change.Need("variable").Text()
	if task := e.find(tasks, strings.TrimSuffix(name, model.ChoiceSuffix)); task != nil {
		return task, name
	} else if x, known := e.original.IndexByName()[name]; known && e.original.Variables[x].Unscored {
		return &item{}, name
	}
	return e.named(change, "variable", variables, tasks)
}

func (e *editor) tabulate(change jsondoc.Node, variable, kind, verb string, values []any) {
	rows, texts := [][]any{}, []string{}
	for _, v := range values {
		rows, texts = append(rows, []any{v}), append(texts, fmt.Sprint(v))
	}
	e.constrain(change, "table", variable, variable+verb+fault.Shorten(strings.Join(texts, " or "))).set(kind, rows)
}

func (e *editor) isDatedTask(name string) bool {
	return e.schedule != nil && e.schedule.Clock != nil && e.find(tasks, name) != nil
}

func (e *editor) valuesOf(variable string, list jsondoc.Node) (values []any) {
	for node := range list.Items() {
		if node.IsText() && e.isDatedTask(variable) {
			values = append(values, e.time(e.steps(node, 0)))
		} else {
			values = append(values, node.Value())
		}
	}
	return values
}

func (e *editor) forbid(change jsondoc.Node) {
	_, name := e.variable(change)
	e.tabulate(change, name, "forbidden", " is not ", e.valuesOf(name, change.Need("values")))
}

func (e *editor) restrict(change jsondoc.Node) {
	variable, name := e.variable(change)
	low, high, listed := change.Get("min"), change.Get("max"), change.Get("values")
	if listed.Present() {
		e.tabulate(change, name, "allowed", " is ", e.valuesOf(name, listed))
	} else if !low.Present() && !high.Present() {
		change.Failf(`expected "min", "max" or "values"`)
	}
	if (low.IsText() || high.IsText()) && !e.isDatedTask(name) {
		e.tabulate(change, name, "allowed", " is ", symbolsBetween(get[[]any](variable, "values"), low, high))
		return
	}
	if low.Present() {
		e.bound(change, name, ">=", e.steps(low, model.MinValue), " is at least ")
	}
	if high.Present() {
		e.bound(change, name, "<=", e.lastStart(high), " is at most ")
	}
}

// lastStart is steps for an upper bound. A bare date then allows all of that day.
func (e *editor) lastStart(node jsondoc.Node) int {
	if !node.IsText() {
		return e.steps(node, model.MinValue)
	}
	step, m := e.moment(node, 0, true)
	if m.Date != nil && m.Date.Bare {
		return step - 1
	}
	return step
}

func symbolsBetween(symbols []any, low, high jsondoc.Node) []any {
	ends := [2]int{0, len(symbols) - 1}
	for i, end := range [2]jsondoc.Node{low, high} {
		if end.Present() {
			if ends[i] = slices.Index(symbols, any(end.Text())); ends[i] < 0 {
				end.Failf("the variable has no value %q", fault.Shorten(end.Text()))
				return nil
			}
		}
	}
	return symbols[ends[0]:max(ends[1]+1, ends[0])]
}

func (e *editor) add(change jsondoc.Node) {
	added := false
	for _, list := range []string{resources, tasks, risks, variables, constraints} {
		if node := change.Get(strings.TrimSuffix(list, "s")); node.Present() {
			e.lists[list], added = append(e.lists[list], itemOf(node, e.number)), true
		}
	}
	if !added {
		change.Failf(`expected a "constraint", a "variable", a "task", a "resource" or a "risk" to add`)
	}
}
