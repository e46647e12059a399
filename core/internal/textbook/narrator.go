package textbook

import (
	"slices"
	"strconv"
	"strings"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/textbook/trace"
)

// narrator is the part of a solver that only serves to tell its steps.
type narrator struct {
	// lists and note, if set, show what the algorithm keeps: in all, and for one variable.
	lists func() []trace.List
	note  func(x int) string
	// queue, if set, is the one whose arcs are drawn.
	queue *arcQueue
	// told is the length of the trail at the last step.
	told     int
	focus    []int
	lastLine int
	searches bool
}

// say tells a step. The sentence is only put together if the step is kept. Each of these takes the next argument:
//
//	{x}       a variable
//	{x=}      a variable with its value
//	{c}       a constraint
//	{broken}  the part of a constraint that the present values break
//	{n}       a number, or with {n noun} so many of something
//
// {lost} takes none, and is the values that were removed since the last step.
func (s *Solver) say(kind trace.Kind, line int, sentence string, args ...int) {
	if s.Recorder.Wants(kind) {
		s.focus = nil
		s.Recorder.Keep(kind, line, s.fillIn(sentence, args))
	}
	s.told = len(s.trail)
}

func (s *Solver) fillIn(sentence string, args []int) string {
	pieces := strings.Split(strings.ReplaceAll(sentence, "}", "{"), "{")
	for i := 1; i < len(pieces); i += 2 {
		if pieces[i] == "lost" {
			pieces[i] = s.lostValues()
		} else {
			pieces[i], args = s.word(pieces[i], args[0]), args[1:]
		}
	}
	return strings.Join(pieces, "")
}

func (s *Solver) word(blank string, arg int) string {
	switch blank {
	case "x":
		s.attend(arg)
		return s.Name(arg)
	case "x=":
		s.attend(arg)
		return s.Literal(arg, s.value[arg])
	case "c":
		s.attend(s.constraints[arg].scope...)
		return s.constraints[arg].name()
	case "broken":
		s.attend(s.constraints[arg].scope...)
		return "“" + s.brokenPart(s.constraints[arg], s.value).Name + "”"
	case "n":
		return strconv.Itoa(arg)
	}
	return trace.Some(arg, strings.TrimPrefix(blank, "n "))
}

func (s *Solver) attend(variables ...int) {
	for _, x := range variables {
		if !slices.Contains(s.focus, x) {
			s.focus = append(s.focus, x)
		}
	}
}

func (c *constraint) name() string {
	if len(c.parts) == 1 {
		return "“" + c.parts[0].Name + "”"
	} else if len(c.parts) == 2 {
		return "“" + fault.Shorten(c.parts[0].Name) + "” and “" + fault.Shorten(c.parts[1].Name) + "”"
	}
	return "“" + c.parts[0].Name + "” and " + trace.Some(len(c.parts)-1, "other")
}

func (c *constraint) label() string {
	var names []string
	for _, part := range c.parts[:min(len(c.parts), 3)] {
		names = append(names, fault.Shorten(part.Name))
	}
	if len(c.parts) > len(names) {
		names = append(names, "…")
	}
	return strings.Join(names, ", ")
}

func (s *Solver) lostValues() string {
	const mostNamed = 6
	lost := s.trail[s.told:]
	if len(lost) > mostNamed {
		return trace.Some(len(lost), "value")
	}
	var names []string
	for _, l := range lost {
		names = append(names, s.Value(l.x, l.a))
	}
	return strings.Join(names, ", ")
}

func (s *Solver) names(variables []int) string {
	names := make([]string, len(variables))
	for i, x := range variables {
		names[i] = s.Name(x)
	}
	return strings.Join(names, ", ")
}

func (s *Solver) draw(step *trace.Step) {
	stats := s.Effort.Stats
	step.Counts = []trace.Count{trace.CountOf("checks", stats.Checks), trace.CountOf("values removed", len(s.trail))}
	if s.searches {
		step.Counts = []trace.Count{trace.CountOf("nodes", stats.Nodes), step.Counts[0], trace.CountOf("solutions", s.Solutions)}
	}
	step.Arcs = s.drawArcs()
	step.Focus, step.Domains = s.focus, make([]trace.Domain, len(s.Values))
	for x := range s.Values {
		domain := &step.Domains[x]
		domain.Left = []int{}
		for a, removed := range s.removed[x] {
			if !removed {
				domain.Left = append(domain.Left, a)
			}
		}
		if s.level[x] != none {
			domain.Value = new(s.value[x])
		}
		if s.note != nil {
			domain.Note = s.note(x)
		}
	}
	for _, lost := range s.trail[s.told:] {
		step.Domains[lost.x].Lost = append(step.Domains[lost.x].Lost, lost.a)
	}
	if s.lists != nil {
		step.Lists = s.lists()
	}
}
