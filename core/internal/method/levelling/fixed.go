package levelling

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/model"
)

// bookFixed books the tasks that have started or are pinned, once and for all. Those without a choice go first, and those that have ended last.
func (l *list) bookFixed() {
	var fixed []int
	for i := range l.Tasks {
		if l.nodes[i].fixed() {
			fixed = append(fixed, i)
		}
	}
	turn := func(i int) int {
		switch p := l.Tasks[i].Progress; {
		case !l.nodes[i].chooses():
			return 0
		case p == nil || p.End == nil:
			return 1
		}
		return 2
	}
	slices.SortStableFunc(fixed, func(a, b int) int { return turn(a) - turn(b) })
	for _, i := range fixed {
		n, at := &l.nodes[i], l.at[i]
		l.chooseFixed(i)
		l.values[n.task.Start] = n.Release
		at.times = [2]int{n.Release, min(n.task.EndIn(l.values), l.latest+1)}
		at.padded, at.rank, at.loads, at.seats = at.times, n.task.RankIn(l.values), n.task.Loads(nil, l.values), nil
		for _, x := range n.seats {
			at.seats = append(at.seats, l.values[x])
		}
		for _, load := range at.loads {
			l.resources[load.Resource].force(at.span(i, n.task), load.Amount)
		}
		*l.spare[i] = *at
	}
}

// chooseFixed leaves a mode and members in the values: the old ones if they still fit.
func (l *list) chooseFixed(i int) {
	n, at := &l.nodes[i], l.at[i]
	if p := n.task.Progress; p != nil && n.chooses() && l.preferences[i].rank == none {
		held := span{p.Start, p.EndWith(nil, n.task.Duration), i, n.task}
		free := func(r, amount int) bool { return l.resources[r].admits(held, amount) }
		if n.task.FirstFit(l.values, free); slices.Contains(n.ranks, n.task.RankIn(l.values)) {
			return
		}
	}
	ready := readiness{first: [2]int{n.Release, n.Release}, cause: [2]int{none, none}}
	if l.choose(i, &ready); at.times[atStart] != n.Release && n.task.Progress == nil {
		l.preferences[i] = preference{rank: none}
		l.choose(i, &ready)
	}
	l.writeChoices(i, l.values)
}

// admits reports whether a span overloads nothing.
func (r *resource) admits(s span, amount int) bool {
	if r.Stock {
		return r.taken+amount <= r.Capacity
	} else if at := r.spanAfter(s.start); r.single {
		return amount <= r.Capacity && (at == len(r.spans) || r.spans[at].start >= s.end)
	}
	start, _ := r.firstRoom(s, 1, amount)
	return start == s.start
}

// writeChoices puts the mode and the members of a task into an assignment.
func (l *list) writeChoices(i int, values []int) {
	n, at := &l.nodes[i], l.at[i]
	if n.task.Modes != nil {
		values[n.task.Choice] = n.task.ChoiceFor(at.rank)
	}
	for seat, x := range n.seats {
		values[x] = at.seats[seat]
	}
}

// preferenceIn is the preference for the mode and the members that an assignment gives a task, as far as they are known and allowed.
func (n *node) preferenceIn(values []int, known func(x int) bool) preference {
	w := preference{rank: none}
	if n.task.Modes != nil && !known(n.task.Choice) || !slices.Contains(n.ranks, n.task.RankIn(values)) {
		return w
	}
	if n.task.Modes != nil {
		w.rank = n.task.RankIn(values)
	}
	for c := range n.task.Crews {
		crew := &n.task.Crews[c]
		if slices.ContainsFunc(crew.Seats, func(x int) bool { return !known(x) }) || !(&model.Staffing{Task: n.task, Crew: crew}).Holds(values) {
			return w
		}
	}
	for _, x := range n.seats {
		w.rank, w.seats = n.task.RankIn(values), append(w.seats, values[x])
	}
	return w
}
