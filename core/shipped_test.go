package core

import (
	"bufio"
	"cmp"
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"io"
	"os"
	"os/exec"
	"reflect"
	"sync"
	"testing"

	"pgregory.net/rapid"

	"github.com/leeway-solver/leeway/core/generate"
)

// The WebAssembly module is compiled without some checks of bounds, and then rewritten. With the flag -shipped, the helpers that
// solve and repair make each call in that module too, and demand the very same answer. So it meets brute force as well.

//nolint:gochecknoglobals // a flag, and the one process that all tests share
var (
	shipped = flag.String("shipped", "", "the built leeway.js, to be compared with the native build")
	module  struct {
		sync.Mutex
		calls   io.Writer
		answers *bufio.Reader
	}
)

func askModule(t rapid.TB, verb string, args ...any) (answer map[string]any) {
	module.Lock()
	defer module.Unlock()
	if module.calls == nil {
		node := exec.Command("node", "testdata/shipped.mjs", *shipped) // it ends with its input
		calls, _ := node.StdinPipe()
		answers, _ := node.StdoutPipe()
		if node.Stderr = os.Stderr; node.Start() != nil {
			t.Fatal("node does not start")
		}
		module.calls, module.answers = calls, bufio.NewReader(answers)
	}
	sent := json.NewEncoder(module.calls).Encode(map[string]any{"verb": verb, "args": args})
	line, received := module.answers.ReadBytes('\n')
	if err := cmp.Or(sent, received, json.Unmarshal(line, &answer)); err != nil {
		t.Fatal("the module does not answer:", err)
	}
	return answer
}

// inBothBuilds makes a call on the problem as JSON, and gives the native outcome.
func inBothBuilds[T any](t rapid.TB, p *Problem, native func(*Problem) (T, error), verb string, args ...any) T {
	t.Helper()
	text := []byte(nil)
	if *shipped != "" {
		text, _ = p.Convert("json")
		p = mustRead(t, string(text))
	}
	outcome, err := native(p)
	if err != nil {
		t.Fatal(err)
	} else if *shipped == "" {
		return outcome
	}
	want, got := asJSON(t, outcome), askModule(t, verb, append([]any{string(text)}, args...)...)
	for _, fields := range []map[string]any{want, got} {
		if stats, has := fields["stats"].(map[string]any); has {
			delete(stats, "seconds")
		}
	}
	if !reflect.DeepEqual(got, want) {
		t.Fatalf("the module gives\n%.2000s\nand the native build\n%.2000s", fmt.Sprint(got), fmt.Sprint(want))
	}
	return outcome
}

// Small problems are proved before the local searches have done much, so each of those also gets one of its own size.
func TestShippedLocalSearchesGiveTheNativeAnswers(t *testing.T) {
	if *shipped == "" {
		t.Skip("make test-shipped runs this")
	}
	shop, _ := generate.TaillardNamed("ta01")
	tables, _ := generate.RandomCSP(25, 30, 200, 0.2, 1)
	building, _ := os.ReadFile("../site/examples/building.json")
	printers, _ := os.ReadFile("../site/examples/printers.json")
	shopfit, _ := os.ReadFile("../site/examples/shopfit.csv")
	sums := `array[1..12] of var 0..5000: x; constraint forall(i in 1..10)(3*x[i] + 2*x[i+1] - 4*x[i+2] <= 100*i /\ x[i] + x[i+2] <= 700);`
	for _, text := range []string{string(shop), string(tables), string(building), string(printers), string(shopfit), sums} {
		p := mustRead(t, text)
		result := solvedWith(t, p, `{"k": 5, "effort": 100000}`)
		options := Options{K: 5, Effort: 20_000}
		inBothBuilds(t, p, func(p *Problem) (*Report, error) { return Evaluate(context.Background(), p, result.Solution, options) }, "evaluate", result.Solution, options)
		if result.Tasks != nil {
			solvedWith(t, p, `{"goal": "optimal", "effort": 50000}`)
			solvedWith(t, p, `{"goal": "reliable", "effort": 100000}`)
			overrun := fmt.Sprintf(`[{"type": "overrun", "task": %q, "by": 4}]`, result.Tasks[0].Name)
			repaired(t, p, result.Solution, overrun, Options{Distance: "balanced", Effort: 50_000})
		}
	}
}
