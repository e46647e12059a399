package run

import (
	"context"
	"time"

	"github.com/leeway-solver/leeway/core/internal/analysis/conflict"
	"github.com/leeway-solver/leeway/core/internal/api"
	"github.com/leeway-solver/leeway/core/internal/base/budget"
	"github.com/leeway-solver/leeway/core/internal/base/random"
	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/run/report"
)

const (
	defaultTime    = 5 * time.Second
	ticksPerEffort = 1000
	// The least time between two reports of progress grows from the first of these to the second.
	firstReportGap, reportGap = 100 * time.Millisecond, 250 * time.Millisecond
	manyVariables             = 2000
	maxLimit                  = model.MaxDerived
)

// description is what a solution adds to a result under some limits. The last one is kept, as it may be asked for again.
type description struct {
	values []int
	limits [3]*int
	api.Result
}

// job is one call that searches. It turns the state of a run into checked results.
type job struct {
	*setting
	ctx     context.Context
	options *api.Options
	effort  *search.Effort
	// member is nil unless the job is one of a team.
	member *member

	// current makes the result so far, and news says that it differs from the last one reported.
	current    func() *api.Result
	news       bool
	nextReport time.Duration
	reports    int
	// first, if set, is a run whose best solution each later one starts from. LatenessOpen says that its lateness is not proved to be the least.
	first        *search.Run
	latenessOpen bool
	// amend, if set, adds to every result what the verb has to say of its solution, which may be nil.
	amend func(result *api.Result, values []int)
	// shrinkEdits, if set, finds the overruns and breakdowns that a conflict needs, and gives the problem with only those.
	shrinkEdits func(*conflict.Explainer) (*model.Problem, []api.Cause)
	described   description
	// answerTime is how long the last large answer took to describe.
	answerTime time.Duration
	// defect is set if a method has offered something that is no solution.
	defect error
}

// yield is for long work that cannot stop halfway. A worker shows that it is alive whenever its context is asked.
func yield(ctx context.Context) { _ = ctx.Err() }

func newBudget(ctx context.Context, o *api.Options) *budget.Budget {
	duration, ticks := time.Duration(o.TimeLimit*float64(time.Second)), budget.Unlimited
	if o.Effort > 0 {
		ticks = o.Effort * ticksPerEffort
	} else if duration == 0 {
		duration = defaultTime
	}
	return budget.New(ctx, duration, ticks)
}

func newJob(ctx context.Context, s *setting, o *api.Options) *job {
	j := &job{setting: s, ctx: ctx, options: o, effort: &search.Effort{Budget: newBudget(ctx, o), Random: random.New(o.Seed)}}
	j.effort.Budget.OnPoll(j.report)
	j.member = join(ctx, o, j.effort)
	return j
}

// follow makes a run the source of the job's results.
func (j *job) follow(run *search.Run, current func() *api.Result) {
	if j.first != nil && j.first.Incumbent != nil && run.Incumbent == nil {
		run.Offer(j.first.Incumbent, j.first.Method)
	}
	j.current, j.news = current, j.news || run.Incumbent != nil
	run.OnChange = func() {
		j.news = j.news || run.Incumbent != nil
		j.report()
	}
	if j.member != nil {
		j.member.share(run)
	}
}

func (j *job) report() {
	b := j.effort.Budget
	// A large answer takes long to describe. It is timed even if nobody listens, so that as much can be kept for the last one.
	large := j.setting != nil && len(j.stated.Variables) >= manyVariables && j.options.Effort == 0 && !j.helps()
	if !j.news || j.options.OnProgress == nil && !large || b.Elapsed() < j.nextReport {
		return
	}
	began := b.Elapsed()
	result := j.current()
	estimate := (b.Elapsed() - began) * 3 / 2 // writing it out takes longer still
	if large {
		b.Reserve(estimate)
	}
	// Near the end, the answer itself is the next report.
	if j.defect == nil && j.options.OnProgress != nil && !b.Late() {
		j.options.OnProgress(*j.allowForHelpers(result, j.options))
	}
	if large {
		j.answerTime = b.Elapsed() - began
		b.Reserve(max(j.answerTime, estimate))
	}
	// Nor may reports crowd out the search.
	// The first report is slow for another reason, as its code is compiled on first use.
	crowding := time.Duration(min(10, 1+3*j.reports)) * (b.Elapsed() - began)
	j.news, j.reports, j.nextReport = false, j.reports+1, b.Elapsed()+max(min(firstReportGap*time.Duration(1+j.reports), reportGap), crowding)
}

func (j *job) finish() (*api.Result, error) {
	if j.helps() {
		return nil, nil // its findings have gone to the leader
	}
	result := j.allowForHelpers(j.current(), j.options)
	if j.defect != nil {
		return nil, j.defect
	}
	if result.Status == api.Infeasible {
		j.explain(result)
	}
	return result, nil
}

// explain adds the conflict, in what remains of the time.
func (j *job) explain(result *api.Result) {
	explainer, p, edits := &conflict.Explainer{Effort: j.effort}, j.problem, []api.Cause(nil)
	if j.news = false; j.shrinkEdits != nil {
		p, edits = j.shrinkEdits(explainer)
	}
	result.Conflict = []api.Cause{}
	for _, c := range explainer.Constraints(p) {
		result.Conflict = append(result.Conflict, report.CauseOf(&c))
	}
	result.Conflict, result.ConflictMinimal = append(result.Conflict, edits...), new(!explainer.Doubt)
	if explainer.Doubt {
		result.Notes = append(result.Notes, "Time ran out, so the conflict may not be minimal.")
	}
	result.Stats.Seconds = j.seconds()
}

func (j *job) seconds() float64 {
	return j.effort.Budget.Elapsed().Round(10 * time.Microsecond).Seconds()
}

func (j *job) stats() api.Stats {
	s := j.effort.Stats
	return api.Stats{Seconds: j.seconds(), Nodes: s.Nodes, Fails: s.Fails, Restarts: s.Restarts, Solutions: s.Solutions, Checks: s.Checks}
}

func (j *job) helps() bool { return j.member != nil && j.member.Member > 0 }
