package draft

import (
	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/model/calendar"
)

// declaration is a draft on its way into a builder.
type declaration struct {
	*Schedule
	builder *model.Builder
	model   *model.Schedule
	// calendars has those that are used, in steps.
	calendars        map[string]*calendar.Calendar
	resources, tasks *index
	families         map[string]int
	// leaves has, for each task of the draft, the model's tasks that it stands for.
	leaves [][]int
	// parents has each one's summary, or -1.
	parents   []int
	isSummary []bool
}

// Declare adds the schedule to a builder that has no variables yet.
func (s *Schedule) Declare(b *model.Builder) (_ *model.Schedule, err error) {
	defer fault.Catch(&err)
	d := &declaration{Schedule: s, builder: b, model: &model.Schedule{Unit: s.Unit, BreaksAreLoads: s.BreaksAreLoads}, families: map[string]int{}}
	b.SetVersion(s.Version())
	d.layOutTime()
	d.model.Calendar = d.calendarOf(s.Calendar)
	d.model.Horizon = d.optionalStep(s.Horizon, true)
	d.findHierarchy()
	d.addResources()
	d.addTasks()
	d.addLinks()
	d.addDues()
	d.addChangeovers()
	d.addFailures()
	d.addRisks()
	return d.model, b.SetSchedule(d.model)
}

// Build makes a problem that is the schedule and nothing else.
func (s *Schedule) Build(b *model.Builder) (*model.Problem, error) {
	if _, err := s.Declare(b); err != nil {
		return nil, err
	}
	return b.Build()
}

// index numbers things of one kind by their names.
type index struct {
	kind    string
	numbers map[string]int
	refs    []Ref
}

func newIndex(kind string) *index { return &index{kind: kind, numbers: map[string]int{}} }

func (x *index) add(ref Ref) {
	first, taken := x.numbers[ref.Name]
	switch {
	case ref.Name == "" && x.kind != "resource":
		ref.Place.Failf("a name is empty")
	case taken && x.kind == "task":
		ref.Place.Failf("the name %q is used twice (first on line %d)", ref.Name, x.refs[first].Place.Line)
	case taken:
		ref.Place.Failf("the %s %q is declared twice", x.kind, ref.Name)
	}
	x.numbers[ref.Name], x.refs = len(x.refs), append(x.refs, ref)
}

func (x *index) find(ref Ref) int {
	number, known := x.numbers[ref.Name]
	if !known {
		ref.Place.Failf("unknown %s %q%s", x.kind, fault.Shorten(ref.Name), fault.Suggest(ref.Name, x.names()))
	}
	return number
}

func (x *index) names() []string {
	names := make([]string, len(x.refs))
	for i, declared := range x.refs {
		names[i] = declared.Name
	}
	return names
}
