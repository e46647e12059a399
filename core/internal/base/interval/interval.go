// Package interval is arithmetic on ranges of integers.
//
// A result holds every value that the operation can give, and is exact on single values.
// Results saturate at ±Huge, so an overflow shows as a range that reaches it.
package interval

// Huge is beyond every legal intermediate result. A few such values can be added without overflow.
const Huge = 1 << 60

// Range is the integers from Min to Max. It is empty when Min > Max.
type Range struct{ Min, Max int }

// Point is the range of one value.
func Point(v int) Range { return Range{v, v} }

// None is an empty range.
func None() Range { return Range{Huge, -Huge} }

// Empty reports whether the range has no value.
func (a Range) Empty() bool { return a.Min > a.Max }

// Single reports whether the range has exactly one value.
func (a Range) Single() bool { return a.Min == a.Max }

// Has reports whether v lies in the range.
func (a Range) Has(v int) bool { return a.Min <= v && v <= a.Max }

// Magnitude is the largest absolute value in the range.
func (a Range) Magnitude() int { return max(-a.Min, a.Max) }

// Meet is the intersection.
func (a Range) Meet(b Range) Range { return Range{max(a.Min, b.Min), min(a.Max, b.Max)} }

// Join is the least range that holds both.
func (a Range) Join(b Range) Range {
	if a.Empty() {
		return b
	}
	if b.Empty() {
		return a
	}
	return Range{min(a.Min, b.Min), max(a.Max, b.Max)}
}

// Neg is -a.
func (a Range) Neg() Range { return Range{-a.Max, -a.Min} }

// Add is a + b.
func (a Range) Add(b Range) Range { return Range{saturate(a.Min + b.Min), saturate(a.Max + b.Max)} }

// Sub is a - b.
func (a Range) Sub(b Range) Range { return a.Add(b.Neg()) }

// Mul is a * b.
func (a Range) Mul(b Range) Range {
	return hull(Times(a.Min, b.Min), Times(a.Min, b.Max), Times(a.Max, b.Min), Times(a.Max, b.Max))
}

// Abs is |a|.
func (a Range) Abs() Range { return Range{max(a.Min, -a.Max, 0), a.Magnitude()} }

// Div is a / b rounded toward zero, for every b but zero.
func (a Range) Div(b Range) Range {
	quotient := None()
	for _, part := range [2]Range{b.Meet(Range{-Huge, -1}), b.Meet(Range{1, Huge})} {
		if !part.Empty() {
			quotient = quotient.Join(hull(a.Min/part.Min, a.Min/part.Max, a.Max/part.Min, a.Max/part.Max))
		}
	}
	return quotient
}

// Mod is the remainder of Div, which has the sign of a.
func (a Range) Mod(b Range) Range {
	quotient := a.Div(b)
	if quotient.Empty() {
		return quotient
	}
	if b.Single() && quotient.Single() {
		return Range{a.Min % b.Min, a.Max % b.Min}
	}
	largest := b.Magnitude() - 1
	return Range{max(min(a.Min, 0), -largest), min(max(a.Max, 0), largest)}
}

// Pow is a to the power b, for every b from zero up.
func (a Range) Pow(b Range) Range {
	b.Min = max(b.Min, 0)
	switch {
	case b.Empty():
		return None()
	case a.Min >= 1:
		return Range{power(a.Min, b.Min), power(a.Max, b.Max)}
	case b.Single() && b.Min%2 == 1:
		return Range{power(a.Min, b.Min), power(a.Max, b.Min)}
	case b.Single():
		return Range{power(a.Abs().Min, b.Min), power(a.Magnitude(), b.Min)}
	}
	largest := max(power(a.Magnitude(), b.Max), 1)
	if a.Min == 0 {
		return Range{0, largest}
	}
	return Range{-largest, largest}
}

// Times is the saturated product of two values.
func Times(a, b int) int {
	const safe = 1 << 30
	if -safe < a && a < safe && -safe < b && b < safe {
		return a * b
	}
	if rough := float64(a) * float64(b); rough > 2*Huge {
		return Huge
	} else if rough < -2*Huge {
		return -Huge
	}
	return saturate(a * b)
}

// FloorDiv is a / b rounded down.
func FloorDiv(a, b int) int {
	q := a / b
	if q*b != a && (a < 0) != (b < 0) {
		q--
	}
	return q
}

// CeilDiv is a / b rounded up.
func CeilDiv(a, b int) int { return -FloorDiv(-a, b) }

func power(base, exponent int) int {
	result := 1
	for ; exponent > 0; exponent /= 2 {
		if exponent%2 == 1 {
			result = Times(result, base)
		}
		base = Times(base, base)
	}
	return result
}

func saturate(v int) int { return min(max(v, -Huge), Huge) }

func hull(a, b, c, d int) Range { return Range{min(a, b, c, d), max(a, b, c, d)} }

// GCD is the greatest common divisor. It is never negative.
func GCD(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return max(a, -a)
}
