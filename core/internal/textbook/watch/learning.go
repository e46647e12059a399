package watch

import (
	"fmt"
	"slices"
	"strings"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/cp/encoding"
	"github.com/leeway-solver/leeway/core/internal/cp/learning"
	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/textbook/trace"
)

// ClauseLearningName is that of the algorithm.
const ClauseLearningName = "clause-learning"

func clauseLearningCode() []string {
	return []string{
		"decide a bound of an open variable",
		"propagate, and note what forces each new bound",
		"if there is a conflict",
		"    trace it back, until one bound of this level is left",
		"    learn that the bounds so reached cannot all hold",
		"    jump back to the latest of the others, and propagate",
		"if every variable has a value: return them",
	}
}

// conflictWatch follows the solver that learns. Only its decisions are simpler than in a real run: each variable in turn, at its least value.
type conflictWatch struct {
	Tracer
	*encoding.Encoding
	name func(learning.Lit) string
	// graph is what the next step shows. Blamed has the places there of the bounds of a clause that is being learned.
	graph     []learning.Implication
	blamed    []int
	decisions []string
	learned   []string
}

// ClauseLearning watches the search for one solution.
func (s Tracer) ClauseLearning(p *model.Problem) {
	t, asItIs := s.Recorder, func(*encoding.Encoding) {}
	w := &conflictWatch{Tracer: s, Encoding: encoding.New(p, t.Budget, asItIs, asItIs)}
	if w.Encoding == nil {
		fault.Throw(fault.Errorf("the search that learns cannot state this problem, as it is too large or always divides by zero"))
	}
	w.Settle()
	w.name, t.Draw, w.OnConflict, w.OnClause = w.Namer(), w.draw, w.tellConflict, w.tellClause
	for w.Settle() {
		w.graph, w.decisions = w.Implications(false), w.decisions[:w.Depth()]
		t.Say(trace.Plain, 2, "%s", w.consequences())
		next := w.nextDecision()
		if next == learning.True {
			w.graph = nil
			t.Say(trace.Solution, 7, "Every variable has a value, and every constraint holds.")
			t.Say(trace.End, 7, "Stop at this solution, after %s and %s.", trace.Some(w.Stats.Decisions, "decision"), trace.Some(w.Stats.Conflicts, "conflict"))
			return
		}
		w.Decide(next)
		w.graph, w.decisions = w.Implications(false), append(w.decisions, w.name(next))
		t.Say(trace.Plain, 1, "Decide %s, which opens level %d.", w.name(next), w.Depth())
	}
	if !w.Refuted {
		fault.Throw(fault.Errorf("bounds push each other on for too long to be shown"))
	}
	w.graph, w.decisions = nil, nil
	t.Say(trace.End, 3, "There is a conflict with no decision made, so there is no solution.")
}

func (w *conflictWatch) nextDecision() learning.Lit {
	for _, x := range w.Unknowns {
		if v := w.Views[x]; !w.Fixed(v.Var) {
			return v.AtMost(w.Span(v).Min)
		}
	}
	return w.Next(false)
}

func (w *conflictWatch) consequences() string {
	var forced []learning.Lit
	for _, node := range w.graph {
		if node.Level == w.Depth() && !node.IsDecision && w.name(node.Lit) != w.decisions[w.Depth()-1] {
			forced = append(forced, node.Lit)
		}
	}
	switch {
	case w.Depth() == 0 && w.learned == nil:
		return "Start. The constraints have narrowed the domains as far as they can without a decision."
	case w.Depth() == 0:
		return "No decision is left, so what the clause forces holds for good."
	case forced == nil:
		return "Nothing follows from that."
	}
	return fmt.Sprintf("At level %d, the constraints and the learned clauses force %s.", w.Depth(), w.listed(forced, ", "))
}

func (w *conflictWatch) listed(literals []learning.Lit, separator string) string {
	const mostNamed = 8
	var names []string
	for _, l := range literals[:min(len(literals), mostNamed)] {
		names = append(names, w.name(l))
	}
	if len(literals) > mostNamed {
		names = append(names, fmt.Sprint(len(literals)-mostNamed, " more"))
	}
	return strings.Join(names, separator)
}

func (w *conflictWatch) tellConflict() {
	if w.Depth() == 0 {
		return
	}
	w.graph, w.decisions = w.Implications(true), w.decisions[:w.Depth()]
	var causes []learning.Lit
	for _, cause := range w.graph[len(w.graph)-1].Causes {
		causes = append(causes, w.graph[cause].Lit)
	}
	w.Recorder.Say(trace.Failure, 3, "A constraint cannot hold with %s. The graph shows what led to that.", w.listed(causes, " and "))
}

func (w *conflictWatch) tellClause(clause []learning.Lit, isLearned bool) {
	if !isLearned {
		return
	}
	t, level := w.Recorder, 0
	for i, l := range clause {
		// The first that is at least as strong has made it fail.
		at := slices.IndexFunc(w.graph, func(node learning.Implication) bool {
			return node.Lit.Var() == l.Not().Var() && node.Lit.Bound() >= l.Not().Bound()
		})
		if w.blamed = append(w.blamed, at); i == 1 {
			level = w.LevelOf(l.Not())
		}
	}
	t.Say(trace.Plain, 4, "Within level %d, every path to the conflict goes through %s. It is the last such point.", w.Depth(), w.name(clause[0].Not()))
	w.learned = append(w.learned, w.listed(clause, " or "))
	t.Say(trace.Plain, 5, "The marked bounds cannot all hold. Learn the clause: %s.", w.learned[len(w.learned)-1])
	t.Say(trace.Plain, 6, "Jump back from level %d to level %d. There the clause forces %s.", w.Depth(), level, w.name(clause[0]))
	w.blamed = nil
}

func (w *conflictWatch) draw(step *trace.Step) {
	step.Counts = []trace.Count{trace.CountOf("decisions", w.Stats.Decisions), trace.CountOf("conflicts", w.Stats.Conflicts)}
	step.Domains = w.domains(w.Allows, func(x, v int) bool { return w.Span(w.Views[x]) == interval.Point(v) })
	step.Lists = []trace.List{
		trace.ListOf("Decisions", len(w.decisions), func(i int) string { return w.decisions[i] }),
		trace.ListOf("Learned clauses, the newest first", len(w.learned), func(i int) string { return w.learned[len(w.learned)-1-i] }),
	}
	step.Vertices, step.Arrows = w.picture(step)
}

// picture puts each literal in the column after those of its causes. Of a large graph it has the newest part, and says so.
func (w *conflictWatch) picture(step *trace.Step) (vertices []trace.Vertex, arrows []trace.Arrow) {
	const mostShown = 24
	hidden := max(len(w.graph)-mostShown, 0)
	if hidden > 0 {
		step.Counts = append(step.Counts, trace.CountOf("earlier bounds not drawn", hidden))
	}
	for at, node := range w.graph[hidden:] {
		vertex := trace.Vertex{Name: w.name(node.Lit), Note: fmt.Sprint("level ", node.Level)}
		if node.IsDecision {
			vertex.Note = fmt.Sprint("decision ", node.Level)
		}
		if node.Lit == learning.False {
			vertex.Note, vertex.Mark = "", "alarm"
		} else if slices.Contains(w.blamed, hidden+at) {
			vertex.Mark = "focus"
		}
		for _, cause := range node.Causes {
			if cause >= hidden {
				vertex.X, arrows = max(vertex.X, vertices[cause-hidden].X+1), append(arrows, trace.Arrow{From: cause - hidden, To: at})
			}
		}
		vertices = append(vertices, vertex)
	}
	return placeCauses(vertices, arrows), arrows
}

// placeCauses moves a vertex without causes up to the first that it forces, and gives the vertices of each column their rows.
func placeCauses(vertices []trace.Vertex, arrows []trace.Arrow) []trace.Vertex {
	rows := map[float64]float64{}
	for _, hasCauses := range [2]bool{true, false} {
		for i := range vertices {
			v := &vertices[i]
			if slices.ContainsFunc(arrows, func(a trace.Arrow) bool { return a.To == i }) != hasCauses {
				continue
			} else if first := slices.IndexFunc(arrows, func(a trace.Arrow) bool { return a.From == i }); !hasCauses && first >= 0 {
				v.X = vertices[arrows[first].To].X - 1
			}
			v.Y, rows[v.X] = rows[v.X], rows[v.X]+1
		}
	}
	return vertices
}
