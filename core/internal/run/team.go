package run

import (
	"cmp"
	"context"
	"sync"
	"time"

	"github.com/leeway-solver/leeway/core/internal/api"
	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/base/random"
	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/format"
	"github.com/leeway-solver/leeway/internal/team"
)

const (
	mostWorkers = 256
	// mostHeard is how many findings' clauses may wait for a search that is busy with another method.
	mostHeard = 16
	// sharingGap is the least time between two findings of one member, unless the second is a proof.
	sharingGap = 40 * time.Millisecond
)

// teamsUp reports whether a search gains from company. One that is limited by effort is to repeat exactly, so it stays alone.
func teamsUp(o *api.Options) bool {
	return api.GoalsOf(o.Method) == nil && o.Effort == 0 && o.Goal != "super" && o.Goal != "count" && o.Goal != "tradeoff" && o.Goal != "earliest"
}

// inTeam runs a search in as many goroutines as the options allow, and returns the leader's outcome.
func inTeam(ctx context.Context, options api.Options, solveWith func(context.Context, api.Options) (*api.Result, error)) (*api.Result, error) {
	if options.Workers < 0 || options.Workers > mostWorkers {
		return nil, fault.Errorf("option workers must be from 1 to %d, not %d", mostWorkers, options.Workers)
	} else if options.Workers < 2 || !teamsUp(&options) {
		return solveWith(ctx, options)
	}
	var helpers sync.WaitGroup
	defer helpers.Wait()
	helping, dismiss := context.WithCancel(ctx)
	defer dismiss()
	links := team.InMemory(options.Workers)
	for _, link := range links[1:] {
		helpers.Go(func() { _, _ = solveWith(team.With(helping, link), options) }) // the leader meets any error too
	}
	return solveWith(team.With(ctx, links[0]), options)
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

// join is a search's part in the team of its context, or nil. A helper gets a seed of its own, and reports no progress.
func join(ctx context.Context, o *api.Options, effort *search.Effort) *member {
	link := team.Of(ctx)
	if link == nil || !teamsUp(o) {
		return nil
	}
	if effort.Role = search.RoleOf(link.Member); link.Member > 0 {
		const seedsApart = 1_000_003
		o.OnProgress, effort.Random = nil, random.New(o.Seed+link.Member*seedsApart)
	}
	return &member{Link: link}
}

// share has a run send what it finds, and take what the others have found.
func (m *member) share(run *search.Run) {
	clock := run.Budget
	var sent struct {
		merit search.Merit
		bound int
		at    time.Duration
		ever  bool
	}
	run.Exchange = func() {
		news := !sent.ever || run.Merit != sent.merit || run.Bound != sent.bound || run.Told.Literals != nil
		if news && (!sent.ever || run.Proved() || clock.Elapsed() > sent.at+sharingGap) {
			finding := team.Finding{Choosing: m.choosing, Limit: m.chosen, Values: run.Incumbent, Method: run.Method, Bound: run.Bound}
			if m.pastLateness {
				finding.Lateness = m.lateness
			}
			finding.Clauses, run.Told = team.Clauses(run.Told), search.Clauses{}
			m.Send(finding)
			sent.merit, sent.bound, sent.at, sent.ever, news = run.Merit, run.Bound, clock.Elapsed(), true, false
		}
		for _, f := range m.Receive() {
			if m.chosen, m.lateness = cmp.Or(m.chosen, f.Limit), cmp.Or(m.lateness, f.Lateness); f.Values != nil {
				run.Offer(f.Values, f.Method)
			}
			if f.Choosing == m.choosing && (f.Lateness != nil) == m.pastLateness {
				if run.Prove(f.Bound); f.Clauses.Literals != nil {
					run.Heard = append(run.Heard[max(len(run.Heard)-mostHeard, 0):], search.Clauses(f.Clauses))
				}
			}
		}
		if !news { // what came from others need not go back
			sent.merit, sent.bound = run.Merit, run.Bound
		}
	}
}

// agreeOn makes the leader's choice of a horizon that of the team. A helper waits for it, and gets nil if it never comes.
func (m *member) agreeOn(own *int, run *search.Run) *int {
	if m.Member == 0 {
		m.chosen = own
	}
	for m.chosen == nil && run.Budget.Spend(search.TurnTicks) {
		time.Sleep(time.Millisecond)
		run.Exchange()
	}
	return m.chosen
}

// alone is a context in which a search is no member of a team.
func alone(ctx context.Context) context.Context { return team.With(ctx, nil) }

// firmly runs a search with the due dates of a sheet as deadlines, if version 1 took them for that, and as due dates if they cannot be met.
func firmly(ctx context.Context, problem *format.File, options api.Options, solveWith func(context.Context, *format.File, api.Options) (*api.Result, error)) (*api.Result, error) {
	inOrder := func(p *format.File) (*api.Result, error) {
		return inTeam(ctx, options, func(ctx context.Context, options api.Options) (*api.Result, error) { return solveWith(ctx, p, options) })
	}
	firmer, err := firm(problem)
	if err != nil {
		return nil, err
	} else if firmer == problem || options.LatenessLimit != nil {
		return inOrder(problem)
	}
	result, err := inOrder(firmer)
	if err != nil || result == nil || result.Status != api.Infeasible || api.GoalsOf(options.Method) != nil || options.Goal == "count" {
		return result, err
	}
	options.Workers, ctx = 1, alone(ctx)
	return inOrder(problem)
}
