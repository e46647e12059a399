package simulation

import (
	"math"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/random"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// Assumptions says what may happen beyond what the problem states.
type Assumptions struct {
	// Spread is for the tasks that have no estimates: none, low, medium or high.
	Spread string
	Pert   bool
}

// Range is the least and the most that a task without estimates takes, as factors of its duration.
func (a Assumptions) Range() (low, high float64) {
	switch a.Spread {
	case "low":
		return 0.95, 1.15
	case "medium":
		return 0.8, 1.4
	case "high":
		return 0.8, 2
	}
	return 1, 1
}

// Sampler draws the work of the tasks of a simulator. A draw depends only on the stream, the trial and the task,
// so all plans meet the same luck: these are common random numbers.
type Sampler struct {
	*Simulator
	assumed Assumptions
	// risksOn lists the risks that name each task, and risksUnder those that name each resource.
	risksOn, risksUnder [][]int
	variabilities       []variability
	tables              map[int]*pertTable
	// spared is the hazard that is left out of the draws, or -1. The failures of the resources are numbered after the risks.
	spared int
}

// variability is all that decides the work of one task.
type variability struct {
	threePoint
	risks   []int
	outages []outage
	// revision is that of the task that it was worked out for.
	revision int
}

// NewSampler makes one for a simulator.
func NewSampler(s *Simulator, assumed Assumptions) *Sampler {
	p := &Sampler{
		Simulator: s, assumed: assumed, risksOn: make([][]int, len(s.Tasks)), risksUnder: make([][]int, len(s.Resources)),
		variabilities: make([]variability, len(s.Tasks)), tables: map[int]*pertTable{}, spared: -1,
	}
	for number, risk := range s.Risks {
		for _, i := range risk.Tasks {
			p.risksOn[i] = append(p.risksOn[i], number)
		}
		for _, r := range risk.Resources {
			p.risksUnder[r] = append(p.risksUnder[r], number)
		}
	}
	return p
}

func (p *Sampler) variabilityOf(i int) *variability {
	v, t := &p.variabilities[i], &p.tasks[i]
	if v.revision != t.revision {
		p.describe(v, i, t.rank, t.uses)
		v.revision = t.revision
	}
	return v
}

// describe works out the variability of a task in a mode. Of a task that has started, only the work that is left varies.
func (p *Sampler) describe(v *variability, i, rank int, uses []model.Need) {
	stated, parts := &p.Tasks[i], float64(p.Parts)
	likely := float64(stated.Mode(rank).Duration)
	low, high := p.assumed.Range()
	if low, high = low*likely, high*likely; stated.Estimates != nil {
		low, high = stated.Estimates[rank].Optimistic*parts, stated.Estimates[rank].Pessimistic*parts
	}
	*v = variability{threePoint: threePoint{low: low, width: high - low}, risks: v.risks[:0], outages: v.outages[:0]}
	if high > low {
		v.peak = min(max((likely-low)/(high-low), 0), 1)
	}
	if left := float64(p.Durations[i]); p.tasks[i].started && (left == 0 || likely == 0) {
		v.threePoint = threePoint{low: left}
		return
	} else if p.tasks[i].started {
		v.low, v.width = v.low*left/likely, v.width*left/likely
	}
	if p.assumed.Pert && v.width > 0 {
		v.pert = p.tableFor(v.peak)
	}
	v.risks = append(v.risks, p.risksOn[i]...)
	for _, use := range uses {
		if v.risks = append(v.risks, p.risksUnder[use.Resource]...); p.Resources[use.Resource].Failures != nil {
			// Each unit that it takes can fail.
			f, units := p.Resources[use.Resource].Failures, max(float64(use.Amount)/float64(p.Whole()), 1)
			v.outages = append(v.outages, outage{use.Resource, f.Every * parts / units, f.Lasts * parts})
		}
	}
	slices.Sort(v.risks)
	v.risks = slices.Compact(v.risks)
}

func (p *Sampler) tableFor(peak float64) *pertTable {
	const shapes = 600
	shape := int(math.Round(peak * shapes))
	if p.tables[shape] == nil {
		p.tables[shape] = newPertTable(float64(shape) / shapes)
	}
	return p.tables[shape]
}

// Stream is a row of trials that has nothing in common with any other.
type Stream struct{ source random.Source }

// The uses of streams. A plan is fitted to the first, chosen by the second, and forecast by the third.
const (
	Fitting = iota
	Judging
	Forecasting
)

// NewStream is the one for a use, under a seed.
func NewStream(seed, use int) Stream { return Stream{random.New(seed).Branch(use)} }

// strikes reports whether a risk happens in the trial that has this source.
func (p *Sampler) strikes(risk int, trial random.Source) bool {
	own := trial.Branch(-1 - risk)
	return own.Fraction() < p.Risks[risk].Chance && risk != p.spared
}

// Draw fills in the work of every task in one trial.
func (p *Sampler) Draw(stream Stream, trial int, work []int) {
	source := stream.source.Branch(trial)
	for i := range work {
		work[i] = p.draw(i, source)
	}
}

func (p *Sampler) draw(i int, trial random.Source) int {
	v, own := &p.variabilities[i], trial.Branch(i)
	if v.revision != p.tasks[i].revision {
		p.variabilityOf(i)
	}
	work, added := v.at(own.Fraction()), 0.0
	for _, risk := range v.risks {
		if p.strikes(risk, trial) {
			work, added = work*p.Risks[risk].Factor, added+p.Risks[risk].Adds*float64(p.Parts)
		}
	}
	for k := range v.outages {
		if o, luck := &v.outages[k], own.Branch(k); len(p.Risks)+o.resource != p.spared {
			added += o.during(work, &luck)
		}
	}
	if work += added; work < model.MaxTime {
		return int(work + 0.5)
	}
	return model.MaxTime
}

// Moments sums up how the work of a task varies. Most is next to never exceeded.
type Moments struct{ Mean, Deviation, Most float64 }

// MomentsOf is those of a task as the plan has it.
func (p *Sampler) MomentsOf(i int) Moments { return p.moments(p.variabilityOf(i)) }

// MomentsIn is those of a task in any mode. The first member of a group stands for it.
func (p *Sampler) MomentsIn(i, rank int) Moments {
	uses, v := slices.Clone(p.Tasks[i].Mode(rank).Needs), &variability{}
	for k, use := range uses {
		if members := p.Resources[use.Resource].Members; members != nil {
			uses[k].Resource = members[0]
		}
	}
	p.describe(v, i, rank, uses)
	return p.moments(v)
}

func (p *Sampler) moments(v *variability) Moments {
	const rareLengths = 8
	mean, variance := v.moments()
	most := v.low + v.width
	for _, number := range v.risks {
		risk := &p.Risks[number]
		adds := risk.Adds * float64(p.Parts)
		effect := (risk.Factor-1)*mean + adds
		if mean, variance = mean+risk.Chance*effect, variance+risk.Chance*(1-risk.Chance)*effect*effect; risk.Chance > 0 {
			most = (most + adds) * max(risk.Factor, 1)
		}
	}
	work := mean
	for _, o := range v.outages {
		expected := work / o.every
		mean, variance, most = mean+expected*o.lasts, variance+2*expected*o.lasts*o.lasts, most+(2*expected+rareLengths)*o.lasts
	}
	return Moments{min(mean, model.MaxTime), min(math.Sqrt(variance), model.MaxTime), min(math.Ceil(most), model.MaxTime)}
}
