package jsbridge

import (
	"encoding/json"
	"errors"

	"github.com/leeway-solver/leeway/internal/minizinc"
)

// compilation is one as far as it has come. JavaScript runs the compiler, and Go cannot wait for that, so each request goes over the outcomes so far.
type compilation struct {
	minizinc.Source
	// OutputModel, if set, asks for printing in place of compiling.
	OutputModel string             `json:"outputModel"`
	Outcomes    []minizinc.Outcome `json:"outcomes"`
}

// compilerStep has the run that is due or, if that is nil, the text that it has all come to.
type compilerStep struct {
	Run       *minizinc.Run `json:"run,omitzero"`
	Text      string        `json:"text"`
	HasOutput bool          `json:"hasOutput"`
}

func nextCompilerStep(state []byte) (step compilerStep, err error) {
	var c compilation
	if err := json.Unmarshal(state, &c); err != nil {
		return step, err
	}
	errRunIsDue := errors.New("a run is due")
	replay := func(run minizinc.Run) (outcome minizinc.Outcome, err error) {
		if len(c.Outcomes) == 0 {
			step.Run = &run
			return outcome, errRunIsDue
		}
		outcome, c.Outcomes = c.Outcomes[0], c.Outcomes[1:]
		return outcome, nil
	}
	if c.OutputModel != "" {
		step.Text, err = minizinc.Print(c.OutputModel, replay)
	} else {
		step.Text, err = minizinc.Compile(c.Source, replay)
		step.HasOutput = minizinc.HasOutput(c.Source)
	}
	if errors.Is(err, errRunIsDue) {
		return step, nil
	}
	return step, err
}
