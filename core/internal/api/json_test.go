package api

import (
	"encoding/json"
	"testing"
)

func TestAResultKeepsItsProblemBesideAVariableOfThatName(t *testing.T) {
	const problem = `{"tasks":[{"name":"a","duration":2}]}`
	for _, scale := range []int{0, 4} {
		text, err := json.Marshal(Result{Solution: Solution{"problem": 3}, Notes: []string{`"problem":[[]]`}, Scale: scale, Problem: []byte(problem)})
		var read struct {
			Solution map[string]int
			Notes    []string
			Problem  json.RawMessage
		}
		if err != nil || json.Unmarshal(text, &read) != nil {
			t.Fatalf("got %s, %v", text, err)
		}
		if string(read.Problem) != problem || read.Solution["problem"] != 3 || read.Notes[0] != `"problem":[[]]` {
			t.Errorf("at scale %d, got %s", scale, text)
		}
	}
}
