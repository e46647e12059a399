package learning

// Propagator narrows bounds, and reports whether all is well. It gives its reasons at once with Imply, or else is an explainer.
type Propagator interface{ Propagate(s *Solver) bool }

// explainer gives a reason only when a conflict needs it.
type explainer interface {
	// explain appends literals that held before a place of the trail, and that imply the wanted part of what it had implied.
	explain(s *Solver, note int, implied, wanted Lit, before int, into []Lit) []Lit
}

// The cause of an explainer's event has its number, and its note in so many bits.
const noteBits, noteMask = 32, 1<<32 - 1

// Add adds a propagator, which runs again after a rise of any of the variables.
func (s *Solver) Add(p Propagator, wakers ...Var) {
	id := int32(len(s.propagators))
	s.propagators, s.isDue = append(s.propagators, p), append(s.isDue, true)
	s.due.admit(id)
	for _, x := range wakers {
		if h := &s.hooks[x]; !s.Fixed(x) && (len(h.propagators) == 0 || h.propagators[len(h.propagators)-1] != id) {
			h.propagators = append(h.propagators, id)
		}
	}
}

// Imply makes a literal hold because others do, and reports whether it can.
func (s *Solver) Imply(l Lit, because []Lit) bool {
	if s.Holds(l) {
		return true
	}
	at := len(s.lists)
	s.lists = append(append(s.lists, Lit(len(because))), because...)
	return s.raise(l, byList, at)
}

// implyLazily is Imply for the explainer of that number.
func (s *Solver) implyLazily(l Lit, id, note int) bool {
	return s.Holds(l) || s.raise(l, byExplainer, id<<noteBits|note)
}

// cells is the state of propagators that backtracking restores.
type cells struct {
	words []uint64
	// savedAt has the depth at which each word was last saved.
	savedAt []int32
	saved   []savedWord
}

type savedWord struct {
	word        uint64
	at, savedAt int32
}

// addWords returns the place of the first.
func (c *cells) addWords(words ...uint64) int {
	c.words, c.savedAt = append(c.words, words...), append(c.savedAt, make([]int32, len(words))...)
	return len(c.words) - len(words)
}

func (s *Solver) setWord(at int, word uint64) {
	if depth := int32(len(s.levels)); s.savedAt[at] != depth {
		s.saved, s.savedAt[at] = append(s.saved, savedWord{s.words[at], int32(at), s.savedAt[at]}), depth
	}
	s.words[at] = word
}

func (c *cells) restoreWords(kept int) {
	for i := len(c.saved) - 1; i >= kept; i-- {
		old := &c.saved[i]
		c.words[old.at], c.savedAt[old.at] = old.word, old.savedAt
	}
	c.saved = c.saved[:kept]
}
