package core

import (
	"bytes"
	"compress/gzip"
	"io"
	"maps"
	"testing"

	"github.com/ulikunitz/xz"
	"github.com/ulikunitz/xz/lzma"
	"pgregory.net/rapid"

	"github.com/leeway-solver/leeway/core/internal/run/assignment"
	"github.com/leeway-solver/leeway/core/internal/testkit"
)

func converted(t rapid.TB, p *Problem, format string) *Problem {
	t.Helper()
	text, err := p.Convert(format)
	if err == nil {
		p, err = Read(text, "")
	}
	if err != nil {
		t.Fatalf("%v in\n%s", err, text)
	}
	return p
}

// written is a drawn problem that has forgotten its text, so that conversion has to write it.
func written(c testkit.Case) *Problem { return problemOf(c.Problem) }

func TestJSONKeepsSolutionsAndScores(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		c := testkit.AnyProblem(t)
		p, again := testkit.Bounded(c.Problem), testkit.Bounded(converted(t, written(c), "json").file.Problem)
		solutions := testkit.Solutions(p)
		if got := len(testkit.Solutions(again)); got != len(solutions) {
			t.Fatalf("%d solutions, not %d", got, len(solutions))
		}
		for _, values := range solutions[:min(len(solutions), 5)] {
			other := valuesIn(t, again, assignment.Named(p, values))
			before, _ := testkit.Score(p.Loosened(), values, p.Scored(), 2, "both", false)
			if after, _ := testkit.Score(again.Loosened(), other, again.Scored(), 2, "both", false); !again.Check(other).Valid() || after != before {
				t.Fatalf("%v scored %d, and now %d", assignment.Named(p, values), before, after)
			}
		}
	})
}

func TestXCSP3KeepsTheSolutionsAndTheOptimum(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		c := testkit.AnyProblem(t)
		again, solutions := converted(t, written(c), "xcsp3").file.Problem, testkit.Solutions(testkit.Bounded(c.Problem))
		if got := *solved(t, again, Options{Goal: "count"}).Count; got != len(solutions) {
			text, _ := written(c).Convert("xcsp3")
			t.Fatalf("%d solutions, not %d, in\n%s", got, len(solutions), text)
		}
		if c.Objective != nil && len(solutions) > 0 {
			if got, want := solved(t, again, Options{Goal: "optimal"}), solved(t, c.Problem, Options{Goal: "optimal"}); *got.Objective != *want.Objective {
				t.Fatalf("the optimum is %d, not %d", *got.Objective, *want.Objective)
			}
		}
	})
}

func TestExportsReadBack(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		c := testkit.AnyProblem(t)
		result := solved(t, c.Problem, Options{Goal: "feasible"})
		for _, format := range []string{"csv", "xcsp3"} {
			text, err := written(c).Export(result, format)
			if result.Solution == nil && err != nil {
				continue
			}
			if solution, err := written(c).ReadSolution(text); err != nil || !maps.Equal(solution, result.Solution) {
				t.Fatalf("%s\nreads back as %v, %v", text, solution, err)
			}
		}
	})
}

func TestInstantiationMayUseCompactLists(t *testing.T) {
	solution, err := mustRead(t, instance("")).ReadSolution([]byte("<instantiation><list> x[] y </list><values> 1x3 0 2 </values></instantiation>"))
	if err != nil || !maps.Equal(solution, Solution{"x[0]": 1, "x[1]": 1, "x[2]": 1, "x[3]": 0, "y": 2}) {
		t.Errorf("got %v, %v", solution, err)
	}
}

func TestCompressedInput(t *testing.T) {
	packers := map[string]func(io.Writer) (io.WriteCloser, error){
		"gzip": func(w io.Writer) (io.WriteCloser, error) { return gzip.NewWriterLevel(w, gzip.BestSpeed) },
		"xz":   func(w io.Writer) (io.WriteCloser, error) { return xz.NewWriter(w) },
		"lzma": func(w io.Writer) (io.WriteCloser, error) { return lzma.NewWriter(w) },
	}
	pack := func(name string, data []byte) []byte {
		var packed bytes.Buffer
		w, _ := packers[name](&packed)
		_, _ = w.Write(data)
		w.Close()
		return packed.Bytes()
	}
	for name := range packers {
		packed := pack(name, []byte(climent))
		if p := mustRead(t, string(packed)); len(p.Outline().Variables) != 2 {
			t.Errorf("%s gave %+v", name, p.Outline())
		}
		_, err := Read(packed[:len(packed)-9], "")
		expectFault(t, err, 0, name+" file is damaged")
	}
	_, err := Read(bytes.Repeat(pack("gzip", make([]byte, 1<<20)), 257), "")
	expectFault(t, err, 0, "limit of 256 MB")
}
