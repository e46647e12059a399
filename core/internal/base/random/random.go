// Package random is a seeded generator for inner loops.
//
// It is SplitMix64. The generators of math/rand/v2 sit behind an interface and need 128-bit
// products, which WebAssembly lacks.
package random

// Source yields the same numbers for the same seed on every platform.
type Source struct{ state uint64 }

// New returns a source for the seed.
func New(seed int) *Source { return &Source{state: uint64(seed)} }

// Branch is a source of its own for each key. It does not depend on what other branches have yielded.
func (s Source) Branch(key int) Source {
	s.state += uint64(key) * 0xd1342543de82ef95
	return Source{s.next()}
}

func (s *Source) next() uint64 {
	s.state += 0x9e3779b97f4a7c15
	z := (s.state ^ s.state>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}

// Below returns an integer in [0, n), for n up to 2^32.
func (s *Source) Below(n int) int { return int(s.next() >> 32 * uint64(n) >> 32) }

// Between returns an integer in [low, high].
func (s *Source) Between(low, high int) int { return low + int(s.next()%uint64(high-low+1)) }

// Fraction returns a number in [0, 1).
func (s *Source) Fraction() float64 { return float64(int64(s.next()>>11)) / (1 << 53) }

// Shuffle puts the items in a random order.
func (s *Source) Shuffle(items []int) {
	for i := len(items) - 1; i > 0; i-- {
		j := s.Below(i + 1)
		items[i], items[j] = items[j], items[i]
	}
}
