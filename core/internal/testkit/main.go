package testkit

import (
	"context"
	"flag"
	"testing"

	"github.com/leeway-solver/leeway/core/internal/base/budget"
	"github.com/leeway-solver/leeway/core/internal/base/random"
	"github.com/leeway-solver/leeway/core/internal/cp/search"
)

// Main runs a package's tests with a fixed seed, so that CI repeats.
// To explore further, pass -rapid.seed=0 -rapid.checks=100000.
func Main(m *testing.M) {
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": "250", "rapid.nofailfile": "true", "rapid.shrinktime": "3s"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	m.Run()
}

// Effort is an allowance of so many millions of ticks.
func Effort(millions int) *search.Effort {
	return &search.Effort{Budget: budget.New(context.Background(), 0, millions*1_000_000), Random: random.New(1)}
}
