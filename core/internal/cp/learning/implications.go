package learning

import (
	"maps"
	"slices"
)

// Implication is a node of the implication graph: a literal, and the earlier ones that forced it.
type Implication struct {
	// Lit is False for the conflict.
	Lit        Lit
	Level      int
	IsDecision bool
	// Causes has places in the list. It is empty for a literal of an earlier level, whose own causes are left out.
	Causes []int
}

// Implications is the graph of the last level, in order. In OnConflict it is the part that leads to the conflict, which comes last.
func (s *Solver) Implications(inConflict bool) []Implication {
	if len(s.levels) == 0 {
		return nil
	}
	first, causes := s.levels[len(s.levels)-1].events, map[int][]int{}
	note := func(at int, because []Lit) {
		causes[at] = []int{}
		for _, l := range because {
			if cause := int(s.eventOf(l)); cause >= 0 && !slices.Contains(causes[at], cause) {
				causes[at], causes[cause] = append(causes[at], cause), nil
			}
		}
	}
	if inConflict {
		note(len(s.trail), s.explainConflict(nil))
	}
	for at := len(s.trail) - 1; at >= first; at-- {
		if _, isNeeded := causes[at]; isNeeded || !inConflict {
			note(at, s.explain(&s.trail[at], s.trail[at].bound, at, nil))
		}
	}
	places := slices.Sorted(maps.Keys(causes))
	graph := make([]Implication, len(places))
	for i, at := range places {
		if graph[i] = (Implication{Lit: False, Level: len(s.levels)}); at < len(s.trail) {
			e := &s.trail[at]
			graph[i] = Implication{Lit: e.x.AtLeast(e.bound), Level: int(e.level), IsDecision: e.kind == decided}
		}
		for _, cause := range causes[at] {
			place, _ := slices.BinarySearch(places, cause)
			graph[i].Causes = append(graph[i].Causes, place)
		}
	}
	return graph
}

// LevelOf is the level from which a literal holds.
func (s *Solver) LevelOf(l Lit) int {
	if at := s.eventOf(l); at >= 0 {
		return int(s.trail[at].level)
	}
	return 0
}
