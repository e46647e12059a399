package sheet

import (
	"cmp"
	"slices"
	"strings"

	"github.com/leeway-solver/leeway/core/internal/format/draft"
)

// This file reads what a row says of its task's estimates and risks, and of the failures of its resources.

func (r *reader) readEstimates(e *entry, t *draft.Task) {
	// Like the duration, they count the set-up.
	setup := *cmp.Or(r.optionalLength(e.row, keySetup), new(0.0))
	estimate := func(line row, key string, duration float64) *float64 {
		stated := r.optionalLength(line, key)
		if likely := r.optionalLength(line, keyDuration); stated != nil && likely != nil && *likely > 0 {
			return new(tidy(setup + (duration-setup)**stated / *likely))
		}
		return stated
	}
	duration := t.Duration
	if t.Machines != nil {
		duration = &t.Machines[0].Value
	} else if t.Modes != nil {
		duration = &t.Modes[0].Duration
	}
	t.Optimistic, t.Pessimistic = estimate(e.row, keyOptimistic, *duration), estimate(e.row, keyPessimistic, *duration)
}

// readRisk has rows that name the same risk share one draw. A row with a chance and no name has a risk of its own.
func (r *reader) readRisk(e *entry, t *draft.Task) {
	risk := draft.Risk{Ref: draft.Ref{Name: r.cell(e.row, keyRisk), Place: e.place()}, Chance: -1, Adds: r.optionalLength(e.row, keyAdds)}
	if cell := r.cell(e.row, keyChance); cell != "" {
		risk.Chance = r.chance(e.row, cell)
	}
	if cell := r.cell(e.row, keyFactor); cell != "" {
		risk.Factor = new(r.numbers.plain(e.row, keyFactor, strings.Trim(cell, "x× ")))
	}
	if risk.Name == "" && risk.Chance <= 0 && *cmp.Or(risk.Adds, new(0.0)) == 0 && risk.Factor == nil {
		return
	}
	risk.Name = cmp.Or(risk.Name, "risk of "+t.Name)
	at := slices.IndexFunc(r.plan.Risks, func(known draft.Risk) bool { return strings.EqualFold(known.Name, risk.Name) })
	if at < 0 {
		at, r.plan.Risks = len(r.plan.Risks), append(r.plan.Risks, risk)
	}
	known := &r.plan.Risks[at]
	if known.Chance < 0 {
		known.Chance = risk.Chance
	}
	known.Adds, known.Factor, known.Tasks = cmp.Or(known.Adds, risk.Adds), cmp.Or(known.Factor, risk.Factor), append(known.Tasks, t.Ref)
	if risk.Chance >= 0 && risk.Chance != known.Chance || risk.Adds != nil && *risk.Adds != *known.Adds || risk.Factor != nil && *risk.Factor != *known.Factor {
		e.fail("the risk %q has other figures on line %d; give them once, or name another risk", risk.Name, known.Place.Line)
	}
}

// chance reads 20% or 0.2, and 20 under a heading with a per cent sign.
func (r *reader) chance(line row, cell string) float64 {
	digits := strings.TrimRight(cell, "% \u00a0\u202f")
	chance := r.numbers.plain(line, keyChance, digits)
	if digits != cell || strings.Contains(r.headings[r.position(keyChance)].text, "%") && !r.chancesAreShares() {
		chance = tidy(chance / 100)
	}
	if chance > 1 {
		line.fail("the chance must be from 0 to 1 or to 100%%, such as 0.2 or 20%%, not %s", cell)
	}
	return chance
}

func (r *reader) chancesAreShares() bool {
	return share(r.cellsOf(keyChance), func(cell string) bool { l, ok := glance(cell); return ok && l.value < 1 }) == 1
}

func (r *reader) checkRisks() {
	for _, risk := range r.plan.Risks {
		switch {
		case risk.Chance < 0:
			risk.Place.Failf("the risk %q has no chance", risk.Name)
		case (risk.Adds == nil) == (risk.Factor == nil):
			risk.Place.Failf("the risk %q needs either a time that it adds or a factor", risk.Name)
		case risk.Factor != nil && (*risk.Factor == 0 || *risk.Factor > draft.MostFactor):
			risk.Place.Failf("the factor of the risk %q must be more than 0 and at most %d", risk.Name, draft.MostFactor)
		}
	}
}

// readFailures gives those of a row to its machines or, if it has none, to its people.
func (r *resourceReader) readFailures(e *entry) {
	for _, line := range append([]row{e.row}, e.others...) {
		every, lasts := r.optionalLength(line, keyEvery), r.optionalLength(line, keyLasts)
		if every == nil && lasts == nil {
			continue
		} else if every == nil || lasts == nil || *every == 0 {
			line.fail("failures need both the time between them, which is more than 0, and their length")
		}
		at := r.machineColumn()
		if at < 0 {
			at = r.position(keyUses)
		}
		var failing []option
		if at >= 0 {
			failing = slices.Concat(r.needsIn(line, at)...)
		}
		if failing == nil {
			line.fail("this row has failures, and no machine")
		}
		for _, o := range failing {
			resource, failures := &r.plan.Resources[r.resources[strings.ToLower(o.Name)]], draft.Failures{Every: *every, Lasts: *lasts}
			if resource.Failures != nil && *resource.Failures != failures {
				line.fail("%s has other failures in a row above; give them once", o.Name)
			}
			resource.Failures = &failures
		}
	}
}

func uncertainKeys() []string {
	return []string{keyOptimistic, keyPessimistic, keyRisk, keyChance, keyAdds, keyFactor, keyEvery, keyLasts}
}

// guessUncertainty takes the columns of risks and of failures only together. Scores from 1 to 10, as a risk matrix has, are no chances.
func (g *guesser) guessUncertainty() {
	isScore := func(cell string) bool { l, _ := glance(cell); return isWhole(cell) && l.value >= 1 && l.value <= 10 }
	isChance := func(at int) bool {
		cells := filled(g.rows, at)
		return g.mostly(func(cell string) bool { return isNumber(strings.TrimRight(cell, "% \u00a0\u202f")) })(at) &&
			(cells == nil || share(cells, isScore) < 1 || strings.Contains(g.headings[at].text, "%"))
	}
	isFactor := g.mostly(func(cell string) bool { return isNumber(strings.Trim(cell, "x× ")) })
	hasEffect := g.has(keyAdds) || g.has(keyFactor) || g.best(keyAdds, g.mostly(isLength)) >= 0 || g.best(keyFactor, isFactor) >= 0
	if hasEffect && (g.has(keyChance) || g.add(keyChance, isChance)) {
		g.take(keyAdds, g.mostly(isLength))
		g.take(keyFactor, isFactor)
		g.take(keyRisk, nil)
	}
	if (g.has(keyEvery) || g.best(keyEvery, nil) >= 0) && (g.has(keyLasts) || g.best(keyLasts, nil) >= 0) {
		g.take(keyEvery, nil)
		g.take(keyLasts, nil)
	}
}

// withoutUncertainty has the columns with which version 1 could read the sheet, which passed over these. It is nil if there are none such.
func (r *reader) withoutUncertainty() map[string]string {
	if r.mapping == nil || !r.version1 || !r.guessed || r.positions(uncertainKeys()...) == nil {
		return nil
	}
	columns := map[string]string{}
	for _, at := range r.positions(uncertainKeys()...) {
		columns[r.title(at)] = keyIgnore
	}
	return columns
}
