package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"

	"github.com/leeway-solver/leeway/core"
	"github.com/leeway-solver/leeway/core/generate"
)

type approach struct {
	name    string
	options core.Options
}

func climentApproaches() []approach {
	return []approach{
		{"simple", core.Options{Goal: "feasible"}},
		{"super", core.Options{Goal: "super", Method: "repair-mac"}},
		{"coverings", core.Options{Method: "coverings"}},
		{"bb, completion", core.Options{Method: "bb"}},
		{"bb, scratch", core.Options{Method: "bb", Restart: "scratch"}},
		{"auto", core.Options{}},
	}
}

// climentRandom is table 1: of 500 trials that move 2, 4 or 6 variables by ±1, how many are solutions.
func (l *lab) climentRandom() {
	head("Approach", "Tightness 0.1", "0.2", "0.3")
	for _, a := range climentApproaches() {
		cells := []string{a.name}
		for _, tightness := range []float64{0.1, 0.2, 0.3} {
			figures, _ := means(4, func(instance int) (sampled []float64) {
				p := read(must(generate.RandomCSP(25, 30, 200, tightness, instance+1)))
				result := l.solve(p, a.options, 1)
				for moves := 2; moves <= 6 && result.Solution != nil; moves += 2 {
					sampled = append(sampled, float64(*evaluate(p, result.Solution, core.Options{Moves: moves}).Sampled))
				}
				return sampled
			})
			cells = append(cells, cell(1, figures...))
		}
		row(cells...)
	}
}

// climentShop is table 2: the buffers and the total slack of one of Sadeh's shops.
func (l *lab) climentShop() {
	text, err := os.ReadFile(filepath.Join(l.corpus, "jobshop", "e0ddr1-0.txt"))
	if err != nil {
		fmt.Println("Skipped, as the corpus is absent:", err)
		return
	}
	p, ks := read(text), []int{1, 3, 5, 7, 9, 11}
	head("Approach", "k = 1", "3", "5", "7", "9", "11")
	for _, a := range climentApproaches() {
		if a.name == "coverings" {
			continue // the paper leaves it out here
		}
		cells := make([]string, len(ks))
		means(len(ks), func(i int) []float64 {
			options := a.options
			if options.K, options.Horizon = ks[i], new(149); options.Goal == "super" {
				options.Delay = ks[i]
			}
			cells[i] = cell(0)
			if result := l.solve(p, options, 1); result.Solution != nil {
				report := evaluate(p, result.Solution, options)
				cells[i] = cell(0, float64(*report.Buffers), float64(*report.Score))
			}
			return nil
		})
		row(append([]string{a.name}, cells...)...)
	}
}

// lopez compares the variants by their mean buffers and scores.
func (l *lab) lopez(problems []*core.Problem, horizons []*int) {
	head("Variant", "k = 1", "3", "5")
	for _, variant := range []string{"bb-1", "lnsr-1", "bb-2", "bb-2-prime", "lnsr-2", "auto"} {
		cells := []string{variant}
		for k := 1; k <= 5; k += 2 {
			figures, _ := means(len(problems), func(i int) []float64 {
				options := core.Options{K: k, Horizon: horizons[i]}
				if variant != "auto" {
					options.Method, options.Variant = "lns", variant
				}
				result := l.solve(problems[i], options, 1.5)
				if result.Solution == nil {
					return nil
				}
				buffers := 0
				for _, neighbours := range result.Neighbours {
					buffers += min(neighbours, 1)
				}
				return []float64{float64(buffers), float64(*result.Score)}
			})
			cells = append(cells, cell(1, figures...))
		}
		row(cells...)
	}
}

// lopezRandom is table 1.
func (l *lab) lopezRandom() {
	var problems []*core.Problem
	for _, tightness := range []float64{0.13, 0.16, 0.19} {
		problems = append(problems, read(must(generate.RandomCSP(110, 120, 1119, tightness, 1))))
	}
	l.lopez(problems, make([]*int, len(problems)))
}

// lopezShops is table 2, on ta11 and another shop of its size. The horizon is 8% above the best makespan known or found.
func (l *lab) lopezShops() {
	other := read(must(generate.Taillard(20, 15, 1234567, 7654321)))
	shortest := must(core.Solve(context.Background(), other, core.Options{Goal: "optimal", Effort: 2_000_000}))
	l.lopez([]*core.Problem{read(must(generate.TaillardNamed("ta11"))), other}, []*int{new(1470), new(*shortest.Objective * 108 / 100)})
}
