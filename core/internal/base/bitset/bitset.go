// Package bitset is sets of small integers, one bit each, in slices that the caller owns.
package bitset

import "math/bits"

// Set is a set of the integers from 0 up to 64 times its length.
type Set = []uint64

// Words is the length of a set that can hold 0..n-1.
func Words(n int) int { return (n + 63) >> 6 }

// New returns an empty set that can hold 0..n-1.
func New(n int) Set { return make(Set, Words(n)) }

// Has reports whether i is in the set.
func Has(s Set, i int) bool { return s[i>>6]>>(i&63)&1 != 0 }

// Add puts i in the set.
func Add(s Set, i int) { s[i>>6] |= 1 << (i & 63) }

// Flip puts i in the set if it is absent, and takes it out if it is present.
func Flip(s Set, i int) { s[i>>6] ^= 1 << (i & 63) }

// Fill makes a set of Words(n) words hold 0..n-1.
func Fill(s Set, n int) {
	for w := range s {
		s[w] = ^uint64(0) >> max(64*(w+1)-n, 0)
	}
}

// Lowest is the least member of word w of a set, given that word's bits.
func Lowest(w int, word uint64) int { return w<<6 + bits.TrailingZeros64(word) }

// Next is the least member from i up, or -1.
func Next(s Set, i int) int {
	mask := ^uint64(0) << (i & 63)
	for w := i >> 6; w < len(s); w++ {
		if word := s[w] & mask; word != 0 {
			return Lowest(w, word)
		}
		mask = ^uint64(0)
	}
	return -1
}

// Previous is the greatest member from i down, or -1.
func Previous(s Set, i int) int {
	mask := ^uint64(0) >> (63 - i&63)
	for w := i >> 6; w >= 0; w-- {
		if word := s[w] & mask; word != 0 {
			return w<<6 + bits.Len64(word) - 1
		}
		mask = ^uint64(0)
	}
	return -1
}

// Meets reports whether two sets of one length share a member.
func Meets(a, b Set) bool {
	for w, word := range a {
		if word&b[w] != 0 {
			return true
		}
	}
	return false
}
