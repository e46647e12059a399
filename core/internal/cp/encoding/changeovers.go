package encoding

import (
	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/model/calendar"
)

// sequence is the tasks on a machine that has changeovers.
type sequence struct {
	*Encoding
	working *calendar.Calendar
	claims  []claim
	// parted has the orders of the tasks that cannot overlap, and compared those of the others, as far as they were needed.
	parted, compared orders
	// shortest is the least time between two tasks, unless one that has started runs between them.
	shortest func(first, second *model.Task) int
}

// leaveChangeovers demands the shortest wait between any two tasks. The whole changeover, if that is longer,
// is due unless a task lies between them through which it is quicker.
func (e *Encoding) leaveChangeovers(r *model.Booking, claims []claim, known orders) {
	var asPlanned []*model.Task
	for _, c := range claims {
		t := *c.Task
		t.Progress, asPlanned = nil, append(asPlanned, &t)
	}
	q := &sequence{e, r.Calendar, claims, known, orders{}, r.Changeovers.Shortest(asPlanned)}
	for i := range claims {
		for j := range claims {
			first, second := &claims[i], &claims[j]
			if i == j || second.Progress != nil {
				continue
			}
			least, whole := q.shortest(first.Task, second.Task), r.Changeovers.Between(first.Task, second.Task)
			if _, isParted := known[[2]int{first.number, second.number}]; least > 0 || !isParted {
				q.wait(first, second, least)
			}
			if whole > least {
				q.wait(first, second, whole)
			}
		}
	}
}

func (q *sequence) wait(first, second *claim, time int) {
	inOrder := q.startsBefore(first, second)
	if q.Fails(inOrder) {
		return
	}
	conditions := []lit{inOrder}
	q.Budget.Spend(20 * len(q.claims))
	for i := range q.claims {
		via := &q.claims[i]
		if via == first || via == second || via.Progress == nil && q.shortest(first.Task, via.Task)+via.Duration+q.shortest(via.Task, second.Task) >= time {
			continue
		}
		isBetween := q.all([]lit{q.startsBefore(first, via), q.startsBefore(via, second)})
		if isBetween == inOrder || q.Holds(isBetween) {
			return
		}
		conditions = append(conditions, isBetween.Not())
	}
	if when := q.all(conditions); time == 0 {
		q.precedes(when, q.endOf(first.Task), second.start)
	} else {
		q.worksBetween(when, q.working, q.endOf(first.Task), time, second.start)
	}
}

// startsBefore is the literal that both are present, in this order. At equal starts, it is that of the plan.
func (q *sequence) startsBefore(first, second *claim) lit {
	key := [2]int{first.number, second.number}
	if l, known := q.parted[key]; known {
		return l
	} else if l, known := q.compared[key]; known {
		return l
	}
	lead := sumOf(first.start).Plus(-1, second.start)
	if first.number > second.number {
		lead.constant++
	}
	q.compared[key] = q.all([]lit{first.present, second.present, q.isNotPositive(lead)})
	return q.compared[key]
}
