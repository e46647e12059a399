package model

// Derive computes every derived variable from the others.
func (p *Problem) Derive(values []int) { p.DeriveOnly(p.Derived, values) }

// DeriveOnly computes the given derived variables, in order.
func (p *Problem) DeriveOnly(derived, values []int) {
	for _, x := range derived {
		v, defined := p.Variables[x].Definition.Eval(values)
		if !defined || p.Variables[x].Inferred != nil && !p.Variables[x].Domain.Has(v) {
			// The builder adds a constraint that fails in this case, so any value will do.
			v = p.Variables[x].Domain.Min
		}
		values[x] = v
	}
}

// Verdict is everything that is wrong with an assignment.
type Verdict struct {
	// Outside lists variables whose values are not in their domains. If there are any,
	// nothing else is checked: arithmetic is only known to be safe inside the domains.
	Outside []int
	// Miscomputed lists derived variables that differ from their definitions.
	Miscomputed []int
	// Violated lists the constraints that do not hold.
	Violated []int
}

// Valid reports whether the assignment is a solution.
func (v Verdict) Valid() bool { return len(v.Outside)+len(v.Miscomputed)+len(v.Violated) == 0 }

// Check judges a complete assignment.
func (p *Problem) Check(values []int) Verdict {
	var verdict Verdict
	for _, x := range p.Unknowns() {
		if !p.Variables[x].Domain.Has(values[x]) {
			verdict.Outside = append(verdict.Outside, x)
		}
	}
	if len(verdict.Outside) > 0 {
		return verdict
	}
	computed := append([]int(nil), values...)
	p.Derive(computed)
	for _, x := range p.Derived {
		if v, _ := p.Variables[x].Definition.Eval(computed); computed[x] != values[x] && v != values[x] {
			verdict.Miscomputed = append(verdict.Miscomputed, x)
		}
	}
	for c := range p.Constraints {
		if !p.Constraints[c].Holds(computed) {
			verdict.Violated = append(verdict.Violated, c)
		}
	}
	return verdict
}

// Complete computes the derived variables, and reports whether the values are then a solution.
func (p *Problem) Complete(values []int) bool {
	for x := range p.Variables {
		if v := &p.Variables[x]; v.Definition == nil && !v.Domain.Has(values[x]) {
			return false
		}
	}
	p.Derive(values)
	for c := range p.Constraints {
		if !p.Constraints[c].Holds(values) {
			return false
		}
	}
	return true
}

// CostOf is about the ticks that it takes to ask whether a rule holds.
func CostOf(rule Rule) int {
	if e, ok := rule.(*Expression); ok {
		return max(60*len(rule.Scope()), 6*e.Condition.Size())
	}
	return 60 * len(rule.Scope())
}
