package planning

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/textbook/trace"
)

// The kinds of refinement, as the search tree knows them.
const added, linked, ordered = 0, 1, 2

func (r *refiner) label(kind, action int) string {
	return [...]string{"add ", "use ", "order "}[kind] + r.actions[action].String()
}

func (r *refiner) tell(plan *partial, f *flaw, m resolver) {
	t, first, second, fact := r.Recorder, r.actionAt(plan, m.first), r.actionAt(plan, m.second), r.facts[f.fact]
	switch {
	case f.threat != none:
		t.Enter(ordered, plan.steps[f.threat])
		t.Say(trace.Plain, 6, "“%s” threatens the link for “%s”, so put “%s” before “%s”.", r.actionAt(plan, f.threat), fact, first, second)
	case m.newAction == none:
		t.Enter(linked, plan.steps[m.first])
		t.Say(trace.Plain, 4, "“%s” needs “%s”. Link it to “%s”, which is already in the plan.", second, fact, first)
	default:
		t.Enter(added, m.newAction)
		t.Say(trace.Plain, 5, "“%s” needs “%s”. Add “%s” for it, whose own preconditions are now open.", second, fact, first)
	}
}

// draw shows the order of the steps, without the arrows that others imply.
func (r *refiner) draw(step *trace.Step) {
	plan := r.shown
	step.Counts = []trace.Count{trace.CountOf("nodes", r.Effort.Stats.Nodes), trace.CountOf("actions", len(plan.steps)-2)}
	step.Vertices = make([]trace.Vertex, len(plan.steps))
	rows := map[float64]float64{}
	for _, later := range plan.inOrder() {
		vertex := &step.Vertices[later]
		for earlier, after := range plan.after {
			if after>>later&1 == 0 {
				continue
			}
			if vertex.X = max(vertex.X, step.Vertices[earlier].X+1); !plan.implies(earlier, later) {
				step.Arrows = append(step.Arrows, trace.Arrow{From: earlier, To: later, Mark: r.markOf(earlier, later)})
			}
		}
		vertex.Name, vertex.Y = r.actionAt(plan, later).String(), rows[vertex.X]
		rows[vertex.X]++
	}
	describe := func(title string, links []link) trace.List {
		return trace.ListOf(title, len(links), func(i int) string {
			text := r.facts[links[i].fact] + ", for " + r.actionAt(plan, links[i].consumer).String()
			if links[i].producer != none {
				text += ", from " + r.actionAt(plan, links[i].producer).String()
			}
			return text
		})
	}
	step.Lists = []trace.List{describe("Open goals", plan.open), describe("Causal links", plan.links)}
}

func (r *refiner) markOf(earlier, later int) string {
	if r.flaw != nil && (r.flaw.consumer == later || r.flaw.threat == earlier || r.flaw.threat == later) {
		return "focus"
	}
	return ""
}

// implies reports whether some step lies between two others.
func (p *partial) implies(first, last int) bool {
	return slices.ContainsFunc(p.inOrder(), func(step int) bool { return p.after[first]>>step&1 != 0 && p.after[step]>>last&1 != 0 })
}
