package simulation

import "slices"

// Hazard is a risk, or the failures of a resource.
type Hazard struct {
	Name      string
	IsFailure bool
	Influence
	// number is the one that a Sampler knows it by, and victims lists the tasks that it can hit.
	number  int
	victims []int
}

func (f *forecaster) listHazards() {
	victims := make([][]int, len(f.Risks)+len(f.Resources))
	for i := range f.work {
		v := f.variabilityOf(i)
		for _, risk := range v.risks {
			victims[risk] = append(victims[risk], i)
		}
		for _, o := range v.outages {
			victims[len(f.Risks)+o.resource] = append(victims[len(f.Risks)+o.resource], i)
		}
	}
	for number := range victims {
		if r := number - len(f.Risks); r < 0 {
			f.Hazards = append(f.Hazards, Hazard{Name: f.Risks[number].Name, number: number, victims: victims[number]})
		} else if f.Resources[r].Failures != nil {
			f.Hazards = append(f.Hazards, Hazard{Name: f.Resources[r].Name, IsFailure: true, number: number, victims: victims[number]})
		}
	}
	f.struck = make([][]int, len(f.Hazards))
}

// noteHazards sees which of them have hit a task in the last trial, and whether that was critical.
func (f *forecaster) noteHazards(trial int) {
	source := f.stream.source.Branch(trial)
	for k := range f.Hazards {
		h, hits, critical := &f.Hazards[k], false, false
		if !h.IsFailure && !f.strikes(h.number, source) {
			continue
		}
		f.spared = h.number
		for _, i := range h.victims {
			if (!hits || f.isCritical(i)) && f.draw(i, source) != f.work[i] {
				if hits, critical = true, f.isCritical(i); critical {
					break
				}
			}
		}
		if f.spared = -1; hits {
			f.struck[k] = append(f.struck[k], trial)
		}
		if critical {
			h.Critical++
		}
	}
}

// weighHazards plays each trial again without each hazard that has struck in it. If time runs out, the trials so far stand for all.
func (f *forecaster) weighHazards() {
	if f.Hazards == nil {
		return
	}
	finishes, spared, trials := make([][]int, len(f.Hazards)), make([]int, len(f.work)), 0
	for ; trials < len(f.finishes) && (trials == 0 || f.more()); trials++ {
		f.Draw(f.stream, trials, f.work)
		for k := range f.Hazards {
			if finishes[k] = append(finishes[k], f.finishes[trials]); len(f.struck[k]) == 0 || f.struck[k][0] != trials {
				continue
			}
			h, source := &f.Hazards[k], f.stream.source.Branch(trials)
			copy(spared, f.work)
			f.spared, f.struck[k] = h.number, f.struck[k][1:]
			for _, i := range h.victims {
				spared[i] = f.draw(i, source)
			}
			f.spared, finishes[k][trials] = -1, f.End(f.Play(spared))
			h.Drift += f.drifts[trials] - f.driftOf(nil)
		}
	}
	usual := Quantile(slices.Clone(f.finishes[:trials]), soonerShare)
	for k := range f.Hazards {
		h := &f.Hazards[k]
		h.Drift, h.Critical, h.Sooner = h.Drift/float64(trials), h.Critical/float64(len(f.finishes)), usual-Quantile(finishes[k], soonerShare)
	}
}
