package core_test

import (
	"context"
	"fmt"
	"log"

	"github.com/leeway-solver/leeway/core"
)

const plan = `{
	"horizon": 10,
	"resources": [{"name": "saw"}],
	"tasks": [
		{"name": "cut", "duration": 4, "uses": {"saw": 1}},
		{"name": "trim", "duration": 2, "uses": {"saw": 1}, "after": ["cut"]}]}`

func ExampleSolve() {
	problem, err := core.Read([]byte(plan), "")
	if err != nil {
		log.Fatal(err)
	}
	result, err := core.Solve(context.Background(), problem, core.Options{K: 3})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Solution, result.Neighbours)
	// Output: optimal map[cut:0 trim:6] map[cut:2 trim:2]
}

func ExampleEvaluate() {
	problem, err := core.Read([]byte(plan), "")
	if err != nil {
		log.Fatal(err)
	}
	report, err := core.Evaluate(context.Background(), problem, core.Solution{"cut": 0, "trim": 4}, core.Options{K: 3})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(*report.Score, report.Variables["cut"].EndedUpBy.Name)
	// Output: 3 trim after cut
}
