package run

import (
	"context"
	"fmt"

	"github.com/leeway-solver/leeway/core/internal/base/budget"
	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/format/change"
	"github.com/leeway-solver/leeway/core/internal/goal/repair"
	"github.com/leeway-solver/leeway/core/internal/method/levelling"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// holding makes the constraints by which the options pinned and now hold variables of a changed problem in place.
type holding struct {
	ctx context.Context
	// pins names the variables that the option pins. OnlyFacts says that the file itself says what has started.
	pins      []string
	onlyFacts bool
	changed   *change.Outcome
	old       *repair.Old
	given     []bool
	now       *int

	constraints []model.Constraint
	pinned      []int
}

func (h *holding) fix(x, v int, why string) {
	stays := &model.Linear{Terms: []model.Term{{Coefficient: 1, Variable: x}}, Constant: v}
	for _, rule := range []*model.Linear{stays, stays.AtLeast()} {
		h.constraints = append(h.constraints, model.Constraint{Rule: rule, Name: h.changed.Variables[x].Name + why})
	}
}

func (h *holding) pin(x int, why string) {
	h.fix(x, h.old.Values[x], why)
	h.pinned = append(h.pinned, x)
}

func (h *holding) hold() error {
	pinned, err := unknownsNamed(h.changed.Problem, "pinned", append([]string{}, h.pins...))
	if err != nil {
		return err
	}
	for _, x := range pinned {
		if !h.given[x] {
			return fault.Errorf("option pinned has %q, and the solution gives it no value", h.changed.Variables[x].Name)
		}
		h.pin(x, " is pinned")
	}
	if s := h.changed.Schedule; s != nil {
		h.holdTasks(s)
	}
	return nil
}

func (h *holding) holdTasks(s *model.Schedule) {
	waiting, shifted := h.findWaiting(s)
	for i := range s.Tasks {
		t := &s.Tasks[i]
		first, waits := waiting[t]
		if t.Progress == nil && !waits && h.now != nil {
			h.pin(t.Start, " has already started")
		}
		for _, x := range t.Unknowns()[1:] {
			if h.given[x] && (t.Progress != nil || !waits && h.now != nil) {
				h.pin(x, " is in use")
			}
		}
		if waits {
			h.constraints = append(h.constraints, notBefore(t, first))
		}
		// Or it would cost the fewest changes to put it after all others.
		if h.changed.Restarted[t.Name] != nil && len(t.Unknowns()) == 1 && shifted[t.Start] < s.Latest()-t.Duration {
			h.fix(t.Start, shifted[t.Start], " begins again as soon as it can")
		}
	}
}

// findWaiting gives the tasks that have not started their first possible starts. A task that was planned to start before now
// has done so, unless what has happened leaves no room for that. Shifted is the old plan with all that it has to wait for.
func (h *holding) findWaiting(s *model.Schedule) (waiting map[*model.Task]int, shifted []int) {
	now := 0
	if waiting = map[*model.Task]int{}; h.now != nil {
		now = *h.now
	}
	for i := range s.Tasks {
		t := &s.Tasks[i]
		if stopped := h.changed.Restarted[t.Name]; stopped != nil {
			from, _ := stopped.In(s, false)
			waiting[t] = max(from, now)
		} else if h.now != nil && t.Progress == nil && (h.onlyFacts || !h.given[t.Start] || h.old.Values[t.Start] >= now) {
			waiting[t] = now
		}
	}
	var late []string
	for settled := len(h.changed.Restarted) == 0 && (h.now == nil || h.changed.Features()&model.WithProgress == 0); !settled; {
		shifted, settled = h.shift(waiting), true
		for i := range s.Tasks {
			t := &s.Tasks[i]
			if _, waits := waiting[t]; h.now != nil && !waits && t.Progress == nil && shifted[t.Start] != h.old.Values[t.Start] {
				waiting[t], late, settled = now, append(late, t.Name), false
			}
		}
	}
	if late != nil {
		h.changed.Remarks = append(h.changed.Remarks, fmt.Sprintf("After what has happened, these cannot have started as planned: %s.", fault.Listed(late)))
	}
	return waiting, shifted
}

func (h *holding) shift(waiting map[*model.Task]int) []int {
	p := h.changed.With()
	for t, first := range waiting {
		p.Constraints = append(p.Constraints, notBefore(t, first))
	}
	return levelling.ShiftRight(p, &levelling.Old{Values: h.old.Values, Counted: h.old.Counted}, budget.New(h.ctx, 0, budget.Unlimited))
}
