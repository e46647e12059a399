// Command papers reruns the experiments of the papers that Leeway implements, and prints them as Markdown tables.
//
// Arguments, if any, pick experiments by the start of their names.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"runtime"
	"slices"
	"strings"
	"sync"

	"github.com/leeway-solver/leeway/core"
)

// lab runs experiments.
type lab struct {
	// scale multiplies every time limit.
	scale  float64
	corpus string
}

func main() {
	l := &lab{}
	flag.Float64Var(&l.scale, "scale", 1, "what to multiply the time limits by")
	flag.StringVar(&l.corpus, "corpus", "../shared/corpus", "the folder that has jobshop/e0ddr1-0.txt")
	flag.Parse()
	for _, experiment := range []struct {
		name string
		run  func()
	}{
		{"climent-1", l.climentRandom}, {"climent-2", l.climentShop},
		{"lopez-1", l.lopezRandom}, {"lopez-2", l.lopezShops},
		{"hebrard-1", l.hebrardMakespan}, {"hebrard-2", l.hebrardRepairability}, {"hebrard-symmetry", l.hebrardSymmetry},
		{"pdeg", l.pdeg},
	} {
		if flag.NArg() == 0 || slices.ContainsFunc(flag.Args(), func(start string) bool { return strings.HasPrefix(experiment.name, start) }) {
			fmt.Printf("\n## %s\n", experiment.name)
			experiment.run()
		}
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func read(text []byte) *core.Problem { return must(core.Read(text, "")) }

// solve scales the time limit.
func (l *lab) solve(p *core.Problem, options core.Options, seconds float64) *core.Result {
	options.TimeLimit = seconds * l.scale
	return must(core.Solve(context.Background(), p, options))
}

func evaluate(p *core.Problem, solution core.Solution, options core.Options) *core.Report {
	return must(core.Evaluate(context.Background(), p, solution, options))
}

// means measures so many instances, one on each core, and averages each figure. It also says how many
// instances gave figures; one that gives nil is left out.
func means(instances int, measure func(instance int) []float64) (figures []float64, counted int) {
	all, cores := make([][]float64, instances), make(chan struct{}, runtime.NumCPU())
	var running sync.WaitGroup
	for i := range instances {
		cores <- struct{}{}
		running.Go(func() {
			all[i] = measure(i)
			<-cores
		})
	}
	running.Wait()
	all = slices.DeleteFunc(all, func(own []float64) bool { return own == nil })
	for _, own := range all {
		figures = append(figures, make([]float64, len(own)-len(figures))...)
		for i, figure := range own {
			figures[i] += figure / float64(len(all))
		}
	}
	return figures, len(all)
}

func head(titles ...string) {
	fmt.Printf("\n| %s |\n|%s\n", strings.Join(titles, " | "), strings.Repeat("---|", len(titles)))
}

func row(cells ...string) { fmt.Printf("| %s |\n", strings.Join(cells, " | ")) }

// cell shows figures side by side, or a dash if there are none.
func cell(decimals int, figures ...float64) string {
	if len(figures) == 0 {
		return "–"
	}
	texts := make([]string, len(figures))
	for i, figure := range figures {
		texts[i] = fmt.Sprintf("%.*f", decimals, figure)
	}
	return strings.Join(texts, " / ")
}
