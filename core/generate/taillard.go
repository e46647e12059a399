// Package generate makes seeded problems, as the text of files that Leeway reads.
// The same arguments give the same text in every release.
package generate

import (
	"fmt"
	"strconv"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// lehmer is the generator of Taillard's paper.
type lehmer int

const lehmerModulus = 1<<31 - 1

func (state *lehmer) between(low, high int) int {
	*state = *state * 16807 % lehmerModulus
	return low + int(*state)*(high-low+1)/lehmerModulus
}

// Taillard makes a job shop as in Taillard's "Benchmarks for basic scheduling problems" (1993), in
// the OR-Library's layout. Every job visits every machine once, for 1 to 99 units of time.
func Taillard(jobs, machines, timeSeed, machineSeed int) ([]byte, error) {
	if err := within("the number of jobs", jobs, 1, model.MaxVariables); err != nil {
		return nil, err
	}
	if err := within("the number of machines", machines, 1, model.MaxVariables/jobs); err != nil {
		return nil, err
	}
	for _, seed := range []int{timeSeed, machineSeed} {
		if err := within("a seed", seed, 1, lehmerModulus-1); err != nil {
			return nil, err
		}
	}
	times, routes := lehmer(timeSeed), lehmer(machineSeed)
	text := fmt.Appendf(nil, "%d %d\n", jobs, machines)
	route := make([]int, machines)
	for range jobs {
		for i := range route {
			route[i] = i
		}
		for i := range route {
			other := routes.between(i, machines-1)
			route[i], route[other] = route[other], route[i]
			text = append(strconv.AppendInt(text, int64(route[i]), 10), ' ')
			text = append(strconv.AppendInt(text, int64(times.between(1, 99)), 10), ' ')
		}
		text[len(text)-1] = '\n'
	}
	return text, nil
}

// TaillardNamed makes one of Taillard's published instances: ta01, ta11, ta41 or ta71.
func TaillardNamed(name string) ([]byte, error) {
	var names []string
	for _, published := range []struct {
		name                                  string
		jobs, machines, timeSeed, machineSeed int
	}{
		{"ta01", 15, 15, 840612802, 398197754},
		{"ta11", 20, 15, 533484900, 317419073},
		{"ta41", 30, 20, 1841414609, 1357882888},
		{"ta71", 100, 20, 302034063, 1203569070},
	} {
		if names = append(names, published.name); published.name == name {
			return Taillard(published.jobs, published.machines, published.timeSeed, published.machineSeed)
		}
	}
	return nil, fault.Errorf("%s", fault.Unknown("instance", name, names))
}

func within[T int | float64](what string, v, least, most T) error {
	if least <= v && v <= most {
		return nil
	}
	return fault.Errorf("%s must be from %v to %v, not %v", what, least, most, v)
}

// TaillardSeeds makes the two seeds of Taillard's generator from any one, as its first draws from small seeds are all alike.
func TaillardSeeds(seed int) (timeSeed, machineSeed int) {
	spread := func(seed int) int { return 1 + int(uint64(seed+1)*0x9e3779b97f4a7c15>>33)%(1<<31-2) }
	return spread(2 * seed), spread(2*seed + 1)
}
