package model

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/interval"
)

// Domain is a set of integers that is not empty. A range of any width takes the same memory.
type Domain struct {
	interval.Range
	// listed holds the values in order, when there are holes between them.
	listed []int
}

// Between is the domain of the integers from low to high.
func Between(low, high int) Domain {
	return Domain{Range: interval.Range{Min: low, Max: high}}
}

// Among is the domain of the given values, of which there must be at least one.
func Among(values []int) Domain {
	listed := distinct(slices.Clone(values))
	d := Between(listed[0], listed[len(listed)-1])
	if len(listed) < d.Size() {
		d.listed = listed
	}
	return d
}

// Dense reports whether the domain has no holes.
func (d *Domain) Dense() bool { return d.listed == nil }

// Size is the number of values.
func (d *Domain) Size() int {
	if d.Dense() {
		return d.Max - d.Min + 1
	}
	return len(d.listed)
}

// At is the value of the given rank, counting from 0.
func (d *Domain) At(rank int) int {
	if d.Dense() {
		return d.Min + rank
	}
	return d.listed[rank]
}

// Rank is the number of values below v, and whether v itself is in the domain.
func (d *Domain) Rank(v int) (int, bool) {
	if d.Dense() {
		return min(max(v-d.Min, 0), d.Max-d.Min+1), d.Min <= v && v <= d.Max
	}
	return slices.BinarySearch(d.listed, v)
}

// Has reports whether v is in the domain.
func (d *Domain) Has(v int) bool {
	_, found := d.Rank(v)
	return found
}

// Equal reports whether two domains have the same values.
func (d *Domain) Equal(other *Domain) bool {
	return d.Range == other.Range && slices.Equal(d.listed, other.listed)
}

// Within is the part of the domain that lies in a range, or all of it if no part does.
func (d *Domain) Within(r interval.Range) Domain {
	first, _ := d.Rank(r.Min)
	end, _ := d.Rank(r.Max + 1)
	switch {
	case first >= end:
		return *d
	case d.At(end-1)-d.At(first) == end-1-first:
		return Between(d.At(first), d.At(end-1))
	}
	return Domain{interval.Range{Min: d.At(first), Max: d.At(end - 1)}, d.listed[first:end]}
}

// Values lists the domain, which should not be wide.
func (d *Domain) Values() []int {
	values := make([]int, d.Size())
	for rank := range values {
		values[rank] = d.At(rank)
	}
	return values
}

// HasAdjacent reports whether some two values are one apart.
func (d *Domain) HasAdjacent() bool {
	for rank := 1; rank < d.Size(); rank++ {
		if d.At(rank) == d.At(rank-1)+1 {
			return true
		}
	}
	return false
}
