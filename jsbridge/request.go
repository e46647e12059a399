// Package jsbridge is the boundary between the core and JavaScript. It is not part of the Go API.
//
// This side runs in a worker. Requests and answers cross as JSON, and a problem as its bytes.
// The TypeScript files beside it are the other side.
package jsbridge

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/hack-pad/hackpadfs"

	"github.com/leeway-solver/leeway/core"
)

// request is one call. Its parts stay raw, so that the core can word any complaint about them.
type request struct {
	Verb       string            `json:"verb"`
	Format     string            `json:"format"`
	Data       string            `json:"data"`
	Decimal    string            `json:"decimal"`
	Dates      string            `json:"dates"`
	Columns    map[string]string `json:"columns"`
	Start      string            `json:"start"`
	CanCompile bool              `json:"canCompile"`
	// To is the format to write, and Person whose tasks alone go into a calendar.
	To       string          `json:"to"`
	Person   string          `json:"person"`
	Options  json.RawMessage `json:"options"`
	Solution json.RawMessage `json:"solution"`
	Changes  json.RawMessage `json:"changes"`
	// Axes are the two variables of a plane.
	Axes [2]string `json:"axes"`
	// Domain is that of a planning problem.
	Domain   string          `json:"domain"`
	Stepping json.RawMessage `json:"stepping"`
	Question json.RawMessage `json:"question"`
	// Store is what to do with the workspace, and ID and Revision say to which document.
	Store    string `json:"store"`
	ID       string `json:"id"`
	Revision string `json:"revision"`
}

// answer is that to a request that has failed; any other has a "value". After a defect the worker must not be used again.
type answer struct {
	Error  *core.Error `json:"error,omitzero"`
	Defect bool        `json:"defect,omitzero"`
}

// server is what lasts from one request to the next.
type server struct {
	// files is the storage of the workspace, once openFiles has opened it.
	files     hackpadfs.FS
	openFiles func() (hackpadfs.FS, error)
}

// handle answers a request. It never panics.
func (s *server) handle(ctx context.Context, requestJSON, problem []byte, progress func(resultJSON []byte)) (answerJSON []byte) {
	defer func() {
		if cause := recover(); cause != nil {
			answerJSON = encode(answer{Error: &core.Error{Message: fmt.Sprint("a defect in Leeway: ", cause)}, Defect: true})
		}
	}()
	var r request
	if err := json.Unmarshal(requestJSON, &r); err != nil {
		panic(err)
	}
	value, err := s.serve(ctx, &r, problem, progress)
	if err == nil {
		return slices.Concat([]byte(`{"value":`), encode(value), []byte("}"))
	}
	if fault, badInput := errors.AsType[*core.Error](err); badInput {
		return encode(answer{Error: fault})
	}
	return encode(answer{Error: &core.Error{Message: err.Error()}, Defect: true})
}

func (s *server) serve(ctx context.Context, r *request, data []byte, progress func([]byte)) (any, error) {
	switch r.Verb {
	case "generate":
		return example(r.Options)
	case "algorithms":
		return core.Algorithms(), nil
	case "minizinc":
		return nextCompilerStep(data)
	case "store":
		return s.store(r, data)
	case "text":
		text, guessed, err := core.Text(data)
		return map[string]any{"text": text, "guessed": guessed}, err
	}
	return r.onProblem(ctx, data, progress)
}

func (r *request) onProblem(ctx context.Context, data []byte, progress func([]byte)) (any, error) {
	options, err := core.ReadOptions(r.Options)
	if err != nil {
		return nil, err
	}
	options.OnProgress = func(result core.Result) { progress(encode(result)) }
	reading := core.Reading{Format: r.Format, Data: []byte(r.Data), Decimal: r.Decimal, Dates: r.Dates, Columns: r.Columns, Start: r.Start, CanCompile: r.CanCompile}
	switch r.Verb {
	case "plan":
		return core.Plan(ctx, []byte(r.Domain), data, options)
	case "columns":
		return append([]core.Column{}, reading.Preview(data)...), nil
	case "pose":
		var question core.Question
		if err := json.Unmarshal(r.Question, &question); err != nil {
			return nil, &core.Error{Message: "the question is damaged: " + strings.TrimPrefix(err.Error(), "json: ")}
		}
		return reading.Pose(ctx, data, question)
	case "trace":
		stepping, err := r.stepping()
		if err != nil {
			return nil, err
		}
		return reading.Trace(ctx, data, stepping, options)
	}
	problem, err := reading.Read(data)
	if err != nil {
		return nil, err
	}
	switch r.Verb {
	case "solve":
		return core.Solve(ctx, problem, options)
	case "outline":
		return problem.Outline(), nil
	case "convert":
		return r.written(problem.Convert(r.To))
	}
	solution, err := r.solution(problem)
	if err != nil {
		return nil, err
	}
	switch r.Verb {
	case "repair":
		return core.Repair(ctx, problem, solution, r.Changes, options)
	case "disturb":
		return core.Disturb(ctx, problem, solution, r.Changes, options)
	case "slice":
		return core.Slice(ctx, problem, solution, r.Axes[0], r.Axes[1], options)
	case "export":
		return r.export(problem, solution)
	}
	return core.Evaluate(ctx, problem, solution, options)
}

func (r *request) stepping() (stepping core.Stepping, err error) {
	decoder := json.NewDecoder(bytes.NewReader(r.Stepping))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&stepping); err != nil {
		if mistyped, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
			return stepping, &core.Error{Message: fmt.Sprintf("the stepping: %s cannot be the %s", cmp.Or(mistyped.Field, "it"), mistyped.Value)}
		}
		return stepping, &core.Error{Message: "the stepping: " + strings.TrimPrefix(err.Error(), "json: ")}
	}
	return stepping, nil
}

// solution reads an object, or the text of a file. Null gives nil, which stands for the plan that a schedule has saved.
func (r *request) solution(problem *core.Problem) (core.Solution, error) {
	if string(r.Solution) == "null" && r.Verb != "export" && len(problem.Outline().Tasks) > 0 {
		return nil, nil
	} else if text := ""; json.Unmarshal(r.Solution, &text) == nil && text != "" {
		solution, err := problem.ReadSolution([]byte(text))
		if err != nil {
			return nil, &core.Error{Message: "the solution: " + err.Error()}
		}
		return solution, nil
	}
	solution, err := problem.ReadSolution(r.Solution)
	return solution, placeless("the solution", err)
}

// export takes the slack from the stored result, which has it in the user's unit.
func (r *request) export(problem *core.Problem, solution core.Solution) (any, error) {
	var stored struct {
		Neighbours map[string]float64
		Scale      float64
		Problem    json.RawMessage
		Now        string
	}
	if err := json.Unmarshal(r.Solution, &stored); err != nil {
		return "", &core.Error{Message: "only a result can be exported"}
	}
	result := &core.Result{Solution: solution, Problem: stored.Problem, Now: stored.Now, Scale: int(stored.Scale), Neighbours: map[string]int{}}
	for name, slack := range stored.Neighbours {
		result.Neighbours[name] = int(math.Round(slack * max(stored.Scale, 1)))
	}
	if r.Person == "" {
		return r.written(problem.Export(result, r.To))
	} else if r.To != "ics" {
		return nil, &core.Error{Message: "option person is for the format ics"}
	}
	return r.written(problem.ExportCalendar(result, r.Person))
}

// written is text, or for a workbook bytes, which JSON has in base 64.
func (r *request) written(content []byte, err error) (any, error) {
	if r.To == "xlsx" {
		return content, err
	}
	return string(content), err
}

// placeless drops the line and column of a fault in JSON that the caller never saw as text.
func placeless(subject string, err error) error {
	if fault, badInput := errors.AsType[*core.Error](err); badInput {
		return &core.Error{Message: subject + ": " + fault.Message}
	}
	return err
}

func encode(value any) []byte {
	marshal := func() ([]byte, error) { return json.Marshal(value) }
	if own, ok := value.(json.Marshaler); ok {
		marshal = own.MarshalJSON // or the library would scan all of a large result again
	}
	text, err := marshal()
	if err != nil {
		panic(err)
	}
	return text
}
