package sheet

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/leeway-solver/leeway/core/internal/format/draft"
	"github.com/leeway-solver/leeway/core/internal/model/calendar"
)

// This file reads what a row says of its task's length, dates and progress.

func (r *reader) readTasks() {
	resources, quantities := r.newResourceReader(), map[string]float64{}
	for i := range r.entries {
		e, t := &r.entries[i], &r.plan.Tasks[i]
		r.readDates(i)
		r.readRisk(e, t)
		if e.isSummary {
			if slices.ContainsFunc(r.positions(keyUses, keyResource, keyMachines), func(at int) bool { return !isNothing(e.at(at)) }) {
				r.warn("The resources of a summary were passed over, as only its tasks use any", e.line)
			}
			continue
		}
		// A job's quantity may stand in its first row alone.
		if cell := r.cell(e.row, keyQuantity); cell != "" {
			quantities[e.job] = r.numbers.plain(e.row, keyQuantity, cell)
		} else if _, known := quantities[e.job]; r.has(keyQuantity) && r.cell(e.row, keyPerPiece) != "" && (!known || e.job == "") {
			e.fail("this row has a time per piece, and no quantity")
		}
		durations := []float64{r.duration(e, e.row, t, quantities[e.job])}
		for _, other := range e.others {
			durations = append(durations, r.duration(e, other, t, quantities[e.job]))
		}
		kept := r.keepsUses(e, t)
		if resources.assign(e, t, durations); kept {
			t.Uses = r.settled[t.Name].Uses
		}
		resources.readFailures(e)
		r.readEstimates(e, t)
		r.readProgress(e, t, durations[0])
	}
	resources.conclude()
	r.checkRisks()
	if r.has(keyStart) && r.plan.Start != nil && r.plan.Tool == "" {
		r.Note(`The column %q is the saved plan, which binds nothing. If no task may start before it, map it to "release".`, r.title(r.position(keyStart)))
	}
}

// readDates gives those of a row of a flow shop to its first task or to its last.
func (r *reader) readDates(i int) {
	e, t := &r.entries[i], &r.plan.Tasks[i]
	if i == 0 || e.stage < 0 || r.entries[i-1].line != e.line {
		t.Release = r.moment(e.row, keyRelease)
	}
	if i == len(r.entries)-1 || e.stage < 0 || r.entries[i+1].line != e.line {
		t.Deadline, t.Due = r.moment(e.row, keyDeadline), r.moment(e.row, keyDue)
	}
	if cell := r.cell(e.row, keyWeight); cell != "" && t.Due != nil {
		t.Weight = new(r.numbers.plain(e.row, keyWeight, cell))
	}
	if !e.isSummary && e.stage < 0 {
		t.PlannedStart = r.moment(e.row, keyStart)
		if end := r.date(e.row, r.position(keyFinish)); end != nil && r.plan.Start != nil {
			t.Saved.End = &draft.Moment{Date: end}
		}
	}
}

// duration is the set-up, and the time for all the pieces.
func (r *reader) duration(e *entry, line row, t *draft.Task, quantity float64) float64 {
	extra := *cmp.Or(r.optionalLength(line, keySetup), new(0.0))
	if changeover := r.optionalLength(line, keyChangeovers); changeover != nil && !r.has(keyFamily) {
		extra += *changeover
		r.warn("No column gives a family, so each changeover was added to its task as a set-up", r.header.line)
	}
	switch milestone, _ := truthOf(r.cell(line, keyMilestone)); {
	case e.stage >= 0:
		return r.length(line, e.stage).value
	case r.cell(line, keyPerPiece) != "" && r.has(keyQuantity):
		return tidy(extra + quantity**r.optionalLength(line, keyPerPiece))
	case r.cell(line, keyDuration) != "":
		return tidy(extra + r.workingOrElapsed(line, t))
	case r.cell(line, keyPerPiece) != "":
		r.warn("No column gives a quantity, so each task makes one piece", r.header.line)
		return tidy(extra + *r.optionalLength(line, keyPerPiece))
	case milestone || r.cell(line, keySetup) != "":
		return extra
	case r.cell(line, keyStart) != "" && r.cell(line, keyFinish) != "":
		r.note("A duration was taken from the start and the finish", line.line)
		return r.between(line, t.PlannedStart, r.moment(line, keyFinish))
	case line.at(r.position(keyDuration)) != "":
		r.warn("A task whose duration is given as nothing takes no time", line.line)
		return 0
	}
	line.fail("this row has no duration")
	return 0
}

// workingOrElapsed gives a task whose duration is elapsed a calendar that never closes.
func (r *reader) workingOrElapsed(line row, t *draft.Task) float64 {
	const always = "round the clock"
	l := r.length(line, r.position(keyDuration))
	if !l.elapsed {
		r.compareWithFinish(line, t, l.value)
		return l.value
	}
	if t.Calendar.Name = always; r.plan.Calendars == nil {
		r.plan.Calendars = []draft.Calendar{{Ref: t.Calendar}}
		for weekday := range r.plan.Calendars[0].Hours {
			r.plan.Calendars[0].Hours[weekday] = []calendar.Period{{To: calendar.Day}}
		}
	}
	return l.value * r.unit.onTheClock() / float64(r.unit)
}

// between is the working time from a start to a finish.
func (r *reader) between(line row, start, finish *draft.Moment) float64 {
	length := finish.Time - start.Time
	if (start.Date == nil) != (finish.Date == nil) {
		line.fail("of the start and the finish, one is a date and the other is not")
	} else if start.Date != nil {
		length = r.workingTime(*start.Date, *finish.Date)
		if start.Date.Day() > finish.Date.Day() {
			length = -1
		} else if length == 0 && start.Date.Bare {
			r.warn("A task lies wholly in a weekend, and so takes no working time", line.line)
		}
	}
	if length < 0 {
		line.fail("the finish %s is before the start %s", finish, start)
	}
	return tidy(length)
}

func (r *reader) workingTime(start, finish calendar.Date) float64 {
	office := calendar.Office()
	open, to := office.From(start.Day()), finish.Minute-start.Day()*calendar.Day
	if finish.Bare {
		to += calendar.Day
	}
	return float64((open.Worked(to)-open.Worked(start.Minute-start.Day()*calendar.Day))*int(minute)) / float64(r.unit)
}

// compareWithFinish warns of dates that were worked out under another calendar.
func (r *reader) compareWithFinish(line row, t *draft.Task, duration float64) {
	start, finish := t.PlannedStart, r.moment(line, keyFinish)
	if start == nil || finish == nil || start.Date == nil || finish.Date == nil || duration == 0 || r.settings != nil {
		return
	}
	// With bare dates, a task may start late on its first day and end early on its last.
	spare, leeway := r.workingTime(*start.Date, *finish.Date)-duration, 1e-6
	if start.Date.Bare && math.Mod(duration*float64(r.unit), float64(day)) != 0 {
		leeway += 2 * float64(day) / float64(r.unit)
	} else if start.Date.Bare && r.unit < day {
		leeway += float64(day) / float64(r.unit)
	}
	if spare < -1e-6 || spare > leeway {
		r.warn("The start and the finish do not agree with the duration in a week of Monday to Friday, so the sheet may assume holidays or other hours", line.line)
	}
}

func (r *reader) readProgress(e *entry, t *draft.Task, duration float64) {
	t.ActualStart, t.ActualEnd = r.moment(e.row, keyActualStart), r.moment(e.row, keyActualEnd)
	done := r.shareDone(e.row)
	if done > 0 {
		t.ActualStart = cmp.Or(t.ActualStart, t.PlannedStart)
	}
	if done == 1 && t.ActualStart != nil {
		t.ActualEnd = cmp.Or(t.ActualEnd, r.moment(e.row, keyFinish))
	}
	switch remaining := r.optionalLength(e.row, keyRemaining); {
	case t.ActualEnd != nil || done == 1 && t.ActualStart != nil:
	case remaining != nil && (*remaining != duration || t.ActualStart != nil):
		t.Remaining = remaining
	case done > 0:
		if t.Remaining = new(tidy(duration * (1 - done))); t.ActualStart == nil {
			r.warn("A task has progress and no start, so only what remains of it is planned", e.line)
		}
	}
}

// shareDone reads 50%, 50, 0.5 or yes.
func (r *reader) shareDone(line row) float64 {
	cell := r.cell(line, keyComplete)
	if done, ok := truthOf(cell); ok && done {
		return 1
	} else if ok || cell == "" {
		return 0
	}
	digits := strings.TrimRight(cell, "% \u00a0\u202f")
	done := r.numbers.plain(line, "share complete", digits) / 100
	if r.completeIsShare == nil {
		r.completeIsShare = new(share(r.cellsOf(keyComplete), func(cell string) bool { l, ok := glance(cell); return ok && l.value <= 1 }) == 1)
	}
	if digits == cell && *r.completeIsShare {
		done *= 100
	}
	if done > 1+1e-9 {
		line.fail("the share complete must be from 0 to 100%%, not %s", cell)
	}
	return tidy(done)
}
