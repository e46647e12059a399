package model

import "github.com/leeway-solver/leeway/core/internal/base/interval"

// Expression is the rule that a condition is true.
type Expression struct {
	Condition *Expr
	scope     []int
}

// NewExpression makes the rule for a condition.
func NewExpression(condition *Expr) *Expression {
	return &Expression{Condition: condition, scope: condition.Variables()}
}

// Scope implements Rule.
func (r *Expression) Scope() []int { return r.scope }

// Holds implements Rule.
func (r *Expression) Holds(values []int) bool { return r.Condition.holds(values) }

// Accept implements Kind.
func (r *Expression) Accept(visitor any) bool {
	v, ok := visitor.(interface{ Expression(*Expression) bool })
	return ok && v.Expression(r)
}

// Room implements KnowsRoom. It strides ahead while the condition is sure to hold over the whole stride.
func (r *Expression) Room(values []int, x, sign, limit int) (int, bool) {
	const worthStriding = 8
	if limit < worthStriding {
		return 0, false
	}
	sweep := &sweep{values: values, x: x}
	room := 0
	for stride := 1; room < limit && stride > 0; {
		stride = min(stride, limit-room)
		sweep.over = interval.Point(values[x] + sign*(room+1)).Join(interval.Point(values[x] + sign*(room+stride)))
		if r.Condition.Estimate(sweep).Min == 1 {
			room += stride
			stride *= 2
		} else {
			stride /= 2
		}
	}
	return room, true
}

// sweep is an assignment in which one variable ranges over many values.
type sweep struct {
	values []int
	x      int
	over   interval.Range
}

func (s *sweep) Range(x int) interval.Range {
	if x == s.x {
		return s.over
	}
	return interval.Point(s.values[x])
}
