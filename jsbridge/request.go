// Package jsbridge is the boundary between the core and JavaScript. It is not part of the Go API.
//
// This side runs in a worker. Requests and answers cross as JSON, and a problem as its bytes.
// The TypeScript files beside it are the other side.
package jsbridge

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/leeway-solver/leeway/core"
	"github.com/leeway-solver/leeway/core/generate"
)

// request is one call. Its parts stay raw, so that the core can word any complaint about them.
type request struct {
	Verb     string          `json:"verb"`
	Format   string          `json:"format"`
	Options  json.RawMessage `json:"options"`
	Solution json.RawMessage `json:"solution"`
	Changes  json.RawMessage `json:"changes"`
}

// answer has a value or an error. After a defect the worker must not be used again.
type answer struct {
	Value  any         `json:"value,omitzero"`
	Error  *core.Error `json:"error,omitzero"`
	Defect bool        `json:"defect,omitzero"`
}

// handle answers a request. It never panics.
func handle(ctx context.Context, requestJSON, problem []byte, progress func(resultJSON []byte)) (answerJSON []byte) {
	defer func() {
		if cause := recover(); cause != nil {
			answerJSON = encode(answer{Error: &core.Error{Message: fmt.Sprint("a defect in Leeway: ", cause)}, Defect: true})
		}
	}()
	var r request
	if err := json.Unmarshal(requestJSON, &r); err != nil {
		panic(err)
	}
	value, err := r.serve(ctx, problem, progress)
	if err == nil {
		return encode(answer{Value: value})
	}
	if fault, badInput := errors.AsType[*core.Error](err); badInput {
		return encode(answer{Error: fault})
	}
	return encode(answer{Error: &core.Error{Message: err.Error()}, Defect: true})
}

func (r *request) serve(ctx context.Context, data []byte, progress func([]byte)) (any, error) {
	if r.Verb == "generate" {
		return example(r.Options)
	}
	options, err := core.ReadOptions(r.Options)
	if err != nil {
		return nil, err
	}
	options.OnProgress = func(result core.Result) { progress(encode(result)) }
	problem, err := core.Read(data, r.Format)
	if err != nil {
		return nil, err
	}
	switch r.Verb {
	case "solve":
		return core.Solve(ctx, problem, options)
	case "outline":
		return problem.Outline(), nil
	}
	solution, err := core.ReadSolution(r.Solution)
	if err != nil {
		return nil, placeless("the solution", err)
	}
	if r.Verb == "repair" {
		return core.Repair(ctx, problem, solution, r.Changes, options)
	}
	return core.Evaluate(ctx, problem, solution, options)
}

// placeless drops the line and column of a fault in JSON that the caller never saw as text.
func placeless(subject string, err error) error {
	if fault, badInput := errors.AsType[*core.Error](err); badInput {
		return &core.Error{Message: subject + ": " + fault.Message}
	}
	return err
}

// example generates the text of one of Taillard's job shops, or of a random problem.
func example(recipeJSON []byte) (string, error) {
	var recipe struct {
		Name                                 string
		Variables, Values, Constraints, Seed int
		Tightness                            float64
	}
	if err := json.Unmarshal(recipeJSON, &recipe); err != nil {
		return "", err
	}
	if recipe.Name != "" {
		text, err := generate.TaillardNamed(recipe.Name)
		return string(text), err
	}
	text, err := generate.RandomCSP(recipe.Variables, recipe.Values, recipe.Constraints, recipe.Tightness, recipe.Seed)
	return string(text), err
}

func encode(value any) []byte {
	text, err := json.Marshal(value)
	if err != nil {
		panic(err)
	}
	return text
}
