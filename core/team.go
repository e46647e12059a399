package core

import (
	"cmp"
	"context"
	"sync"
	"time"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/base/random"
	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/portfolio"
	"github.com/leeway-solver/leeway/internal/team"
)

const (
	mostWorkers = 256
	// sharingGap is the least time between two findings of one member, unless the second is a proof.
	sharingGap = 40 * time.Millisecond
)

// teamsUp reports whether a search gains from company. One that is limited by effort is to repeat exactly, so it stays alone.
func (o *Options) teamsUp() bool {
	return goalsOf(o.Method) == nil && o.Effort == 0 && o.Goal != "super" && o.Goal != "count" && o.Goal != "tradeoff" && o.Goal != "earliest"
}

// inTeam runs a search in as many goroutines as the options allow, and returns the leader's outcome.
func inTeam(ctx context.Context, options Options, pursue func(context.Context, Options) (*Result, error)) (*Result, error) {
	if options.Workers < 0 || options.Workers > mostWorkers {
		return nil, fault.Errorf("option workers must be from 1 to %d, not %d", mostWorkers, options.Workers)
	} else if options.Workers < 2 || !options.teamsUp() {
		return pursue(ctx, options)
	}
	var helpers sync.WaitGroup
	defer helpers.Wait()
	helping, dismiss := context.WithCancel(ctx)
	defer dismiss()
	links := team.InMemory(options.Workers)
	for _, link := range links[1:] {
		helpers.Go(func() { _, _ = pursue(team.With(helping, link), options) }) // the leader meets any error too
	}
	return pursue(team.With(ctx, links[0]), options)
}

// member is a job's part in a team.
type member struct {
	*team.Link
	// choosing says that the job is still looking for its limit, and chosen is the leader's.
	choosing bool
	chosen   *int
	// lateness is the leader's limit on that, and pastLateness says that this member searches under it.
	lateness     *int
	pastLateness bool
}

func (j *job) join() {
	link := team.Of(j.ctx)
	if link == nil || !j.options.teamsUp() {
		return
	}
	j.member, j.effort.Role = &member{Link: link}, search.RoleOf(link.Member)
	if j.helps() {
		const seedsApart = 1_000_003
		j.options.OnProgress, j.effort.Random = nil, random.New(j.options.Seed+link.Member*seedsApart)
	}
}

func (j *job) helps() bool { return j.member != nil && j.member.Member > 0 }

// share has a run send what it finds, and take what the others have found.
func (j *job) share(run *search.Run) {
	m, clock := j.member, j.effort.Budget
	var sent struct {
		merit search.Merit
		bound int
		at    time.Duration
		ever  bool
	}
	run.Exchange = func() {
		news := !sent.ever || run.Merit != sent.merit || run.Bound != sent.bound
		if news && (!sent.ever || run.Proved() || clock.Elapsed() > sent.at+sharingGap) {
			finding := team.Finding{Choosing: m.choosing, Limit: m.chosen, Values: run.Incumbent, Method: run.Method, Bound: run.Bound}
			if m.pastLateness {
				finding.Lateness = m.lateness
			}
			m.Send(finding)
			sent.merit, sent.bound, sent.at, sent.ever, news = run.Merit, run.Bound, clock.Elapsed(), true, false
		}
		for _, f := range m.Receive() {
			if m.chosen, m.lateness = cmp.Or(m.chosen, f.Limit), cmp.Or(m.lateness, f.Lateness); f.Values != nil {
				run.Offer(f.Values, f.Method)
			}
			if f.Choosing == m.choosing && (f.Lateness != nil) == m.pastLateness {
				run.Prove(f.Bound)
			}
		}
		if !news { // what came from others need not go back
			sent.merit, sent.bound = run.Merit, run.Bound
		}
	}
}

// awaitLimit helps with the objective until the leader has chosen a limit. It returns nil if that never comes.
func (j *job) awaitLimit() *setting {
	run := search.ObjectiveRun(j.effort, portfolio.Reformulate(j.problem))
	j.follow(run, nil)
	if !j.assist(run, func() bool { return j.member.chosen != nil }) {
		return nil
	}
	return j.limitedTo(j.member.chosen)
}

// assist pursues an objective until the leader has moved on, and reports whether it has.
func (j *job) assist(run *search.Run, movedOn func() bool) bool {
	exchange := run.Exchange
	run.Exchange = func() {
		if exchange(); movedOn() {
			run.StopIfSolved, run.StopIfUnsolved = run.Budget.Milestone(0), run.Budget.Milestone(0)
		}
	}
	for portfolio.Optimal(run); !movedOn(); run.Exchange() {
		if time.Sleep(time.Millisecond); !j.effort.Budget.Spend(search.TurnTicks) {
			return false
		}
	}
	return true
}

// alone is a context in which a search is no member of a team.
func alone(ctx context.Context) context.Context { return team.With(ctx, nil) }
