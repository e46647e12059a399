package levelling

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/model/calendar"
)

// This file finds the time, the mode and the members of one task.

// placement is where a node stands.
type placement struct {
	// times has its start and its end, and padded the same once it has used up its pad.
	times, padded [2]int
	rank          int
	seats         []int
	loads         []model.Need
	// cause is the node that keeps it from starting earlier, or none. Queues says that it does so by holding a resource.
	cause  int
	queues bool
	// floor is the first start and the first end that greatest lags leave it, and raisedBy the node that asked for that.
	floor    [2]int
	raisedBy int
	// excess is by how much it breaks its bounds and its greatest lags, and lateness what its dues add.
	excess, lateness int
}

// preference is what the search says of a task, beside its place in the list.
type preference struct {
	// rank is none, and seats nil, where the task is to take whichever lets it end first.
	rank  int
	seats []int
	pad   int
	// early lets a task start before its old start.
	early bool
}

// readiness is the first start and the first end that a task's links allow, each with its cause.
type readiness struct{ first, cause [2]int }

func (r *readiness) raise(side, moment, cause int) {
	if moment > r.first[side] {
		r.first[side], r.cause[side] = moment, cause
	}
}

func (l *list) readinessOf(i int) readiness {
	n, at := &l.nodes[i], l.at[i]
	ready := readiness{first: [2]int{n.Release, -calendar.Forever}, cause: [2]int{none, none}}
	if l.old != nil && !l.preferences[i].early && l.counted[n.task.Start] && !n.fixed() {
		ready.raise(atStart, l.old[n.task.Start], none)
	}
	for k := range n.arcs {
		a := &n.arcs[k]
		moment := l.at[a.from].padded[a.fromSide]
		if a.link == nil {
			ready.raise(a.toSide, moment+a.lag, a.from)
			continue
		} else if a.from < len(l.Tasks) {
			moment = a.link.Position(a.from, a.fromSide == atEnd, moment)
		}
		ready.raise(a.toSide, a.link.First(i, a.toSide == atEnd, moment+a.lag), a.from)
	}
	if at.raisedBy != none {
		ready.raise(atStart, at.floor[atStart], at.raisedBy)
		ready.raise(atEnd, at.floor[atEnd], at.raisedBy)
	}
	return ready
}

// fit sets the first times at which a task can run with these hours and loads.
func (l *list) fit(i int, at *placement, working *calendar.Calendar, duration int, loads []model.Need, ready *readiness) {
	task, pad := l.nodes[i].task, l.preferences[i].pad
	start, length := ready.first[atStart], duration+pad
	at.cause, at.queues = ready.cause[atStart], false
	if ready.first[atEnd] > start {
		if byEnd := working.Start(ready.first[atEnd]-1, duration) + 1; byEnd > start {
			start, at.cause = byEnd, ready.cause[atEnd]
		}
	}
	end := start + length
	for before := -calendar.Forever; duration > 0 && before != start && start <= l.latest; {
		if l.work += 25; working != nil {
			start, l.work = working.Next(start), l.work+40
		}
		if task.Pausing == model.NeverPauses {
			start = l.FirstStretch(working, start, length)
		}
		before, end = start, working.End(start, length)
		start = l.firstFree(span{start, end, i, task}, length, loads, at)
	}
	switch {
	case start > l.latest || end > l.latest:
		at.times = [2]int{l.latest + 1, l.latest + 1}
		at.padded = at.times
	case pad == 0 || working == nil || duration == 0:
		at.times, at.padded = [2]int{start, end - pad}, [2]int{start + pad, end}
	default:
		at.times, at.padded = [2]int{start, working.End(start, duration)}, [2]int{working.Opening(working.Worked(start) + pad), end}
	}
}

// firstFree is the start of the wanted span, if all resources can take it, and otherwise a later one to try.
func (l *list) firstFree(wanted span, length int, loads []model.Need, at *placement) int {
	for _, load := range loads {
		r := &l.resources[load.Resource]
		if r.Closed() != nil && !wanted.task.PausesForBreaks() {
			if pause := r.BreakAfter(wanted.start); pause.From < wanted.end {
				return pause.To
			}
		}
		if r.Stock || l.unlimited {
			continue
		}
		l.work += 20
		if start, blocker := r.firstGap(wanted, length, load.Amount); start > wanted.start {
			if blocker != none {
				at.cause, at.queues = blocker, true
			}
			return start
		}
	}
	return wanted.start
}

// choose places a task in the mode that lets it end first, of those that it may have.
func (l *list) choose(i int, ready *readiness) {
	n, at, w := &l.nodes[i], l.at[i], &l.preferences[i]
	if n.task.Modes == nil && n.seats == nil {
		at.loads = l.plainLoads[i]
		l.fit(i, at, n.task.Mode(0).Working, n.task.Duration, at.loads, ready)
		return
	}
	least := [2]int{2 * calendar.Forever}
	for _, rank := range n.ranks {
		if w.rank != none && rank != w.rank {
			continue
		}
		trial := &l.trial
		l.tryMode(i, rank, trial, ready)
		if merit := [2]int{trial.times[atEnd], l.waste(i, trial)}; slices.Compare(merit[:], least[:]) < 0 {
			least, at.times, at.padded, at.rank, at.cause, at.queues = merit, trial.times, trial.padded, rank, trial.cause, trial.queues
			at.seats, at.loads = append(at.seats[:0], trial.seats...), append(at.loads[:0], trial.loads...)
		}
	}
}

// waste settles ties: it is the time for which resources stand idle before the task or, if they take any number, how many it overloads.
func (l *list) waste(i int, at *placement) (waste int) {
	for _, load := range at.loads {
		if r := &l.resources[load.Resource]; r.single {
			waste += r.idleBefore(at.times[atStart])
		} else if start, _ := r.firstRoom(at.span(i, nil), 1, load.Amount); l.unlimited && start > at.times[atStart] {
			waste++
		}
	}
	return waste
}

func (at *placement) span(i int, task *model.Task) span {
	if at.times[atStart] == at.times[atEnd] {
		return span{node: i}
	}
	return span{at.times[atStart], at.padded[atEnd], i, task}
}

func (l *list) tryMode(i, rank int, trial *placement, ready *readiness) {
	n, task := &l.nodes[i], l.nodes[i].task
	if task.Modes != nil {
		l.values[task.Choice] = task.ChoiceFor(rank)
	}
	seats := l.preferences[i].seats
	if n.pinnedSeats != nil {
		seats = n.pinnedSeats
	}
	for seat, x := range n.seats {
		if l.values[x] = 0; seats != nil {
			l.values[x] = seats[seat]
		}
	}
	cause, queues, staffed := none, false, true
	for c := 0; seats == nil && staffed && c < len(task.Crews); c++ {
		if staffed = l.staff(i, &task.Crews[c], trial, ready); trial.queues {
			cause, queues = trial.cause, true
		}
	}
	trial.seats, trial.loads = trial.seats[:0], task.Loads(trial.loads, l.values)
	for _, x := range n.seats {
		trial.seats = append(trial.seats, l.values[x])
	}
	l.work += 60
	if l.fit(i, trial, task.WorkingIn(l.values), task.DurationIn(l.values), trial.loads, ready); !staffed {
		trial.times = [2]int{l.latest + 1, l.latest + 1}
	} else if queues && trial.cause == none {
		trial.cause, trial.queues = cause, true
	}
}

// offer is when one member could do a task.
type offer struct{ position, start, end, waste int }

func (a *offer) beats(b *offer) bool { return a.end < b.end || a.end == b.end && a.waste < b.waste }

// staff seats the members of a group with whom the task can end first, and reports whether there are enough.
func (l *list) staff(i int, crew *model.Crew, trial *placement, ready *readiness) bool {
	task := l.nodes[i].task
	mode := task.Mode(task.RankIn(l.values))
	count, each := l.SeatsIn(mode, crew.Group)
	if count == 0 || count > len(crew.Seats) {
		return count == 0
	}
	working, from := task.WorkingIn(l.values), *ready
	l.settled = task.Loads(l.settled, l.values)
	if l.fit(i, trial, working, mode.Duration, l.settled, ready); trial.times[atStart] <= l.latest {
		from.first[atStart] = trial.times[atStart]
	}
	// Members that are free at different times may not be free together, so it asks again from the last of those times.
	const mostRounds = 4
	for range mostRounds {
		if l.collectOffers(i, crew.Group, count, each, working, mode.Duration, &from); len(l.offers) < count {
			return false
		}
		first, last := calendar.Forever, 0
		for _, o := range l.offers {
			first, last = min(first, o.start), max(last, o.start)
		}
		if from.first[atStart] = last; first == last {
			break
		}
	}
	slices.SortFunc(l.offers, func(a, b offer) int { return a.position - b.position })
	for seat, o := range l.offers {
		l.values[crew.Seats[seat]] = o.position
	}
	return true
}

// collectOffers keeps the best so many.
func (l *list) collectOffers(i, group, count, each int, working *calendar.Calendar, duration int, from *readiness) {
	task, alone := l.nodes[i].task, &l.alone
	l.offers = l.offers[:0]
	for position, member := range l.Resources[group].Members {
		load := model.Need{Resource: member, Amount: each}
		if at := slices.IndexFunc(l.settled, func(other model.Need) bool { return other.Resource == member }); at >= 0 {
			load.Amount += l.settled[at].Amount
		}
		if load.Amount > l.Resources[member].Capacity && duration > 0 && !l.unlimited {
			continue
		}
		alone.loads = append(alone.loads[:0], load)
		l.fit(i, alone, task.With(working, member), duration, alone.loads, from)
		o := offer{position + 1, alone.times[atStart], alone.times[atEnd], l.waste(i, alone)}
		if len(l.offers) < count {
			l.offers = append(l.offers, o)
		} else if o.beats(&l.offers[count-1]) {
			l.offers[count-1] = o
		}
		for at := len(l.offers) - 1; at > 0 && l.offers[at].beats(&l.offers[at-1]); at-- {
			l.offers[at], l.offers[at-1] = l.offers[at-1], l.offers[at]
		}
	}
}
