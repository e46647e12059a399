package learning

// Var is a variable with a sign: an even number is a variable, and the next is its negative. So an upper bound is a lower bound too.
type Var int32

// Zero is the variable whose value is 0.
const Zero Var = 0

// Lit says that a Var is at least some value. It is one word, so that it needs no variable of its own, however wide the domain.
type Lit int64

// A literal has its variable in so many bits, and its value in the rest.
const varBits, varMask = 23, 1<<23 - 1

// MostMagnitude bounds all values.
const MostMagnitude = 1 << 38

// The literals that always and never hold.
const (
	True  Lit = 0
	False Lit = 1<<varBits | 1
)

// Neg is the negative of x.
func (x Var) Neg() Var { return x ^ 1 }

// AtLeast is x ≥ v.
func (x Var) AtLeast(v int) Lit { return Lit(v)<<varBits | Lit(x) }

// AtMost is x ≤ v.
func (x Var) AtMost(v int) Lit { return Lit(-v)<<varBits | Lit(x^1) }

// Var is the variable that a literal bounds from below.
func (l Lit) Var() Var { return Var(l & varMask) }

// Bound is that bound.
func (l Lit) Bound() int { return int(l >> varBits) }

// Not is the opposite.
func (l Lit) Not() Lit { return (1-l>>varBits)<<varBits | (l&varMask ^ 1) }
