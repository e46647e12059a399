package search

// Kind is the form of a decision.
type Kind uint8

// The kinds of decision, each with what holds once it is refuted.
const (
	// Done is no decision: the brancher has nothing left to decide.
	Done Kind = iota
	// DeadEnd is no decision either: nothing better lies below this node.
	DeadEnd
	// Assign is X = Value, or else X ≠ Value. For a wide variable, Value must be a bound.
	Assign
	// AtMost is X ≤ Value, or else X > Value.
	AtMost
	// AtLeast is X ≥ Value, or else X < Value.
	AtLeast
	// Sequence is X + Value ≤ Y, or else Y + Back ≤ X, both with room for pads.
	Sequence
	// Separate is X + Value ≤ Y, or else X + Value > Y.
	Separate
	// Earliest tries all of Many at their least values. Its refutation says nothing.
	Earliest
)

// Decision splits a node of the search tree in two.
type Decision struct {
	Kind              Kind
	X, Y, Value, Back int
	Many              []int
}

// Brancher chooses decisions.
type Brancher interface {
	// Next is the decision to take at the end of the path.
	Next(path []Step) Decision
}

// InTurn is the brancher that asks each of these until one has something to say.
type InTurn []Brancher

// Next implements Brancher.
func (branchers InTurn) Next(path []Step) Decision {
	for _, b := range branchers {
		if b == nil {
			continue
		}
		if d := b.Next(path); d.Kind != Done {
			return d
		}
	}
	return Decision{}
}

func (d *Decision) apply(s *Space) bool {
	switch e := s.Engine; d.Kind {
	case Assign:
		return e.Fix(d.X, d.Value)
	case AtMost:
		return e.SetMax(d.X, d.Value)
	case AtLeast:
		return e.SetMin(d.X, d.Value)
	case Sequence, Separate:
		s.Poster.Precede(d.X, d.Value, d.Y, d.Kind == Sequence)
	default:
		for _, x := range d.Many {
			e.Fix(x, e.Min(x))
		}
	}
	return true
}

func (d *Decision) refute(s *Space) bool {
	switch e := s.Engine; d.Kind {
	case Assign:
		return e.Remove(d.X, d.Value)
	case AtMost:
		return e.SetMin(d.X, d.Value+1)
	case AtLeast:
		return e.SetMax(d.X, d.Value-1)
	case Sequence:
		s.Poster.Precede(d.Y, d.Back, d.X, true)
	case Separate:
		s.Poster.Precede(d.Y, 1-d.Value, d.X, false)
	}
	return true
}

// share guesses how much of its node's subtree lies under the decision.
func (d *Decision) share(s *Space) float64 {
	switch d.Kind {
	case Assign:
		return 1 / float64(s.Engine.Size(d.X))
	case Earliest:
		return 0
	}
	return 0.5
}
