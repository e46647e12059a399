package run

import (
	"fmt"
	"maps"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/api"
	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/goal/super"
	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/run/assignment"
)

// repairRules reads the options that say what can break, and what counts as a repair.
func (s *setting) repairRules(o *api.Options) (*super.Rules, error) {
	p := s.stated
	rules := &super.Rules{Brittle: s.scoring.Brittle, A: max(o.A, 1), B: min(o.B, len(p.Variables)), C: o.C, Delay: o.Delay, Later: o.RepairLater}
	if rules.C == 0 {
		rules.C = interval.Huge / 2
	}
	switch {
	case rules.CountBreaks() > super.MostBreaks:
		return nil, fault.Errorf("with a = %d, the %d brittle variables can break in more than the limit of 100,000 ways; lower a, or name fewer variables in brittle", rules.A, len(rules.Brittle))
	case rules.C < max(rules.Delay, 1)*min(rules.A, len(rules.Brittle)):
		return nil, fault.Errorf("no repair can stay within c = %d when %d broken values each move by %d; raise c, or lower a or delay", rules.C, rules.A, max(rules.Delay, 1))
	case o.B == 0 && (o.RepairSet != nil || o.RepairOrder != nil):
		return nil, fault.Errorf("options repairSet and repairOrder say which other variables a repair may change, and with b = 0 it changes none; raise b")
	}
	movable, err := unknownsNamed(p, "repairSet", o.RepairSet)
	if err != nil {
		return nil, err
	}
	rules.Movable = make([]bool, len(p.Variables))
	for _, x := range movable {
		rules.Movable[x] = true
	}
	if rules.Position, err = positions(p, o.RepairOrder); err != nil {
		return nil, err
	}
	rules.Robust, err = robustValues(p, o.RobustValues)
	return rules, err
}

func positions(p *model.Problem, order []string) ([]int, error) {
	if order == nil {
		return nil, nil
	}
	listed, err := unknownsNamed(p, "repairOrder", order)
	if err != nil {
		return nil, err
	} else if len(listed) < len(order) {
		return nil, fault.Errorf("option repairOrder names a variable twice")
	}
	position, index := make([]int, len(p.Variables)), p.IndexByName()
	for x := range position {
		position[x] = len(order) + x
	}
	for i, name := range order {
		position[index[name]] = i
	}
	return position, nil
}

func robustValues(p *model.Problem, byName map[string][]any) (map[int][]int, error) {
	names := slices.Sorted(maps.Keys(byName))
	if names == nil {
		return nil, nil
	} else if _, err := unknownsNamed(p, "robustValues", names); err != nil {
		return nil, err
	}
	robust, index := map[int][]int{}, p.IndexByName()
	for _, name := range names {
		variable := &p.Variables[index[name]]
		for _, value := range byName[name] {
			if variable.Symbols != nil {
				value = fmt.Sprint(value) // the command line cannot tell the name 1 from the number
			}
			v, err := assignment.NumberOf(variable, value)
			if err != nil {
				return nil, fault.Errorf("option robustValues: %v", err)
			}
			robust[index[name]] = append(robust[index[name]], v)
		}
	}
	return robust, nil
}
