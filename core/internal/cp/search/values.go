package search

// Values branches on the values of variables. It takes the variable of the last conflict again
// (Lecoutre et al. 2009), and otherwise the one with the least dom/wdeg (Boussemart et al. 2004).
type Values struct {
	space *Space
	// The first Ints[closed] candidates are known to be fixed.
	candidates []int
	closed     int
	// aim is the value last chosen. One inside a wide domain takes two decisions to reach.
	aim struct{ Variable, Value int }
}

// NewValues branches on the unknowns, and on those derived variables that have small domains.
func NewValues(s *Space) *Values {
	var candidates []int
	for x := range s.Run.Problem.Variables {
		if v := &s.Run.Problem.Variables[x]; v.Definition == nil || s.Engine.Narrow(x) && x != s.Merit.Variable {
			candidates = append(candidates, x)
		}
	}
	return ValuesOf(s, candidates)
}

// ValuesOf branches on the given variables, whose slice it keeps.
func ValuesOf(s *Space, candidates []int) *Values {
	return &Values{space: s, candidates: candidates, closed: s.Engine.Ints.Add(0)}
}

// Next implements Brancher.
func (b *Values) Next(path []Step) Decision {
	s := b.space
	if n := len(path); n > 0 && path[n-1].Kind < Sequence {
		last := &path[n-1]
		if x := last.X; x < len(s.Run.Problem.Variables) && !s.Engine.Fixed(x) {
			if !last.Refuted && b.aim.Variable == x && b.aim.Value == last.Value && s.Engine.Has(x, last.Value) {
				return s.Decide(x, last.Value, false)
			}
			return b.decide(x, last.Refuted)
		}
	}
	if x := b.Choose(); x >= 0 {
		return b.decide(x, false)
	}
	return Decision{}
}

func (b *Values) decide(x int, again bool) Decision {
	b.aim.Variable, b.aim.Value = x, b.space.promising(x)
	return b.space.Decide(x, b.aim.Value, again)
}

// Choose is the open candidate with the least dom/wdeg, or -1.
func (b *Values) Choose() int {
	s, e := b.space, b.space.Engine
	closed, best, least := e.Ints.Get(b.closed), -1, 0.0
	// While little has failed there is little to choose by, and a look at every variable of a
	// large problem would make one descent quadratic.
	patience, at := 200+20*s.Run.Stats.Fails, closed
	for ; at < len(b.candidates) && at-closed < patience; at++ {
		x := b.candidates[at]
		if e.Fixed(x) {
			b.candidates[at], b.candidates[closed] = b.candidates[closed], x
			closed++
			continue
		}
		ratio := float64(e.Size(x)) / e.Weight(x)
		if s.Randomised {
			ratio *= 1 + s.Run.Random.Fraction()
		}
		if best < 0 || ratio < least || ratio == least && x < best {
			best, least = x, ratio
		}
	}
	e.Budget.Spend(5 * (at - e.Ints.Get(b.closed)))
	e.Ints.Set(b.closed, closed)
	return best
}

// Decide tries the value v of x. After a refutation, a large domain is halved instead.
func (s *Space) Decide(x, v int, again bool) Decision {
	e := s.Engine
	switch middle := e.Min(x) + (e.Max(x)-e.Min(x))/2; {
	case e.Narrow(x) && (!again || e.Size(x) <= halvedFrom):
		return Decision{Kind: Assign, X: x, Value: v}
	case again && v <= middle:
		return Decision{Kind: AtMost, X: x, Value: middle}
	case again:
		return Decision{Kind: AtLeast, X: x, Value: middle + 1}
	case v == e.Min(x) || v == e.Max(x):
		return Decision{Kind: Assign, X: x, Value: v}
	}
	return Decision{Kind: AtMost, X: x, Value: v}
}

// halvedFrom is the size above which trying values one by one is too slow, even for a narrow domain.
const halvedFrom = 64

func (s *Space) promising(x int) int {
	switch e := s.Engine; {
	case s.Guide != nil && e.Has(x, s.Guide[x]):
		return s.Guide[x]
	case s.Randomised && e.Narrow(x) && s.Run.Random.Below(4) == 0:
		return e.Next(x, s.Run.Random.Between(e.Min(x), e.Max(x)))
	case s.Prefer != nil:
		return s.Prefer(x)
	default:
		return e.Min(x)
	}
}
