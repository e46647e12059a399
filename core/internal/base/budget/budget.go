// Package budget meters work, and says when to stop.
//
// Nothing is preempted on WebAssembly, so no timer can interrupt a search. Instead every long loop
// reports its work in ticks, and the budget reads the clock now and then. Methods take turns by
// ticks and never by time, so a run that is limited by ticks alone repeats exactly.
package budget

import (
	"context"
	"math"
	"time"
)

// Unlimited is the number of ticks of a budget that only time can end.
const Unlimited = math.MaxInt64 / 4

// A tick is about one pass of a simple inner loop, a nanosecond or two of native time.
const ticksBetweenPolls = 100_000

// Budget is what a run may still spend.
type Budget struct {
	ctx      context.Context
	onPoll   func()
	began    time.Time
	duration time.Duration // 0 for no limit
	// reserved is the end of the duration that is kept for the answer.
	reserved time.Duration
	ticks    int
	spent    int
	nextPoll int
	over     bool
}

// New starts a budget that ends with the context, after the duration (0 for never) or after the ticks.
func New(ctx context.Context, duration time.Duration, ticks int) *Budget {
	return &Budget{ctx: ctx, began: time.Now(), duration: duration, ticks: ticks}
}

// OnPoll has f called whenever the budget reads the clock.
func (b *Budget) OnPoll(f func()) { b.onPoll = f }

// Backdate counts work that was done before the budget began, for up to three fifths of its duration.
func (b *Budget) Backdate(began time.Time) {
	b.began = b.began.Add(-min(b.began.Sub(began), b.duration*3/5))
}

// Reserve ends the work so much before the end of the duration.
func (b *Budget) Reserve(end time.Duration) { b.reserved = end }

// Late reports whether some time is reserved, and less than as much again is left. Work that cannot stop halfway should then not start.
func (b *Budget) Late() bool { return b.duration > 0 && b.reserved > 0 && b.TimeLeft() < b.reserved }

// Spend records work, and reports whether more may be done.
func (b *Budget) Spend(ticks int) bool {
	b.spent += ticks
	return b.spent < b.nextPoll || b.poll()
}

func (b *Budget) poll() bool {
	if b.over {
		return false
	}
	if b.onPoll != nil {
		b.onPoll()
	}
	b.over = b.spent >= b.ticks || b.duration > 0 && b.Elapsed() >= b.duration-b.reserved || b.ctx.Err() != nil
	b.nextPoll = min(b.spent+ticksBetweenPolls, b.ticks)
	if b.over {
		b.nextPoll = 0
	}
	return !b.over
}

// Over reports whether the budget has run out. Once it has, a failure proves nothing.
func (b *Budget) Over() bool { return b.over }

// Spent is the number of ticks used so far.
func (b *Budget) Spent() int { return b.spent }

// Elapsed is the time used so far.
func (b *Budget) Elapsed() time.Duration { return time.Since(b.began) }

// Duration is the limit on time, or 0 if there is none.
func (b *Budget) Duration() time.Duration { return b.duration }

// TimeLeft is what remains of the duration, apart from the reserve.
func (b *Budget) TimeLeft() time.Duration { return b.duration - b.reserved - b.Elapsed() }

// Left estimates the ticks that remain, from the pace so far.
func (b *Budget) Left() int {
	left := float64(b.ticks - b.spent)
	if b.duration > 0 {
		elapsed := max(b.Elapsed(), time.Microsecond)
		left = min(left, float64(b.spent+ticksBetweenPolls)*float64(b.duration-b.reserved-elapsed)/float64(elapsed))
	}
	return int(max(left, 0))
}

// Milestone is a point in the course of a budget. The zero value is never reached.
type Milestone struct {
	budget *Budget
	ticks  int
	moment time.Duration
}

// Milestone is the point at which this fraction of what now remains has been used.
func (b *Budget) Milestone(fraction float64) Milestone {
	return Milestone{b, b.spent + int(fraction*float64(b.ticks-b.spent)), b.Elapsed() + time.Duration(fraction*float64(b.duration-b.reserved-b.Elapsed()))}
}

// OrAfter is reached at the latest once more than so many further ticks are spent.
func (m Milestone) OrAfter(ticks int) Milestone {
	m.ticks = min(m.ticks, m.budget.spent+ticks+1)
	return m
}

// Reached reports whether the budget has come so far.
func (m Milestone) Reached() bool {
	b := m.budget
	return b != nil && (b.spent >= m.ticks || b.duration > 0 && b.Elapsed() >= m.moment)
}

// ShareUntil is the fraction of what now remains that lies before a milestone.
func (b *Budget) ShareUntil(m Milestone) float64 {
	share := float64(m.ticks-b.spent) / float64(max(b.ticks-b.spent, 1))
	if b.duration > 0 && b.ticks == Unlimited {
		share = float64(m.moment-b.Elapsed()) / float64(max(b.TimeLeft(), 1))
	}
	return min(max(share, 0), 1)
}

// Cap runs f with the budget cut to at most this many more ticks.
func (b *Budget) Cap(more int, f func()) {
	ticks := b.ticks
	b.ticks = min(ticks, b.spent+more)
	b.poll()
	f()
	b.ticks, b.over = ticks, false
	b.poll()
}
