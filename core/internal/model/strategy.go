package model

// Phase is a part of the search that a model's author suggests. It changes no solution.
type Phase struct {
	Variables []int
	Variable  VariableChoice
	Value     ValueChoice
}

// VariableChoice says which variable is decided next.
type VariableChoice uint8

// The choices of a variable.
const (
	InOrder VariableChoice = iota
	FewestValues
	MostValues
	Smallest
	Largest
)

// Rank is least for the variable that is chosen, given its bounds and its number of values.
func (c VariableChoice) Rank(low, high, size int) int {
	return [...]int{InOrder: 0, FewestValues: size, MostValues: -size, Smallest: low, Largest: -high}[c]
}

// ValueChoice says which values are tried first.
type ValueChoice uint8

// The choices of a value.
const (
	Least ValueChoice = iota
	Greatest
	LowerHalf
	UpperHalf
	Middle
	AnyValueAtAll
)
