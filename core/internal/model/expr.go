package model

// Op is the operation at one node of an expression.
type Op uint8

// The operations. Truth is 1 and falsehood 0; those from Eq on give one or the other.
const (
	Const Op = iota
	Var
	Neg
	Abs
	Add // of any number of arguments, as are Min, Max, And and Or
	Mul
	Div
	Mod
	Pow
	Min
	Max
	If      // condition, then, else
	Lookup  // Table[argument]
	Element // index from 0, then the entries to choose from
	TaskEnd // the end of Task, whose unknowns are the arguments
	Eq
	Ne
	Le
	Lt
	In // argument in Set
	Not
	And
	Or
)

// Expr is an integer expression over variables.
type Expr struct {
	Op Op
	// Value is the constant, or the number of the variable.
	Value int
	Args  []*Expr
	Table []int
	Set   *Domain
	Task  *Task
}

// Number is a constant.
func Number(v int) *Expr { return &Expr{Op: Const, Value: v} }

// Ref is the value of a variable.
func Ref(x int) *Expr { return &Expr{Op: Var, Value: x} }

// Apply is an operation on arguments.
func Apply(op Op, args ...*Expr) *Expr { return &Expr{Op: op, Args: args} }

// Compare is the comparison of a and b by an operator such as "<=", if there is such an operator.
func Compare(operator string, a, b *Expr) (*Expr, bool) {
	switch operator {
	case "=", "==":
		return Apply(Eq, a, b), true
	case "!=":
		return Apply(Ne, a, b), true
	case "<":
		return Apply(Lt, a, b), true
	case "<=":
		return Apply(Le, a, b), true
	case ">":
		return Apply(Lt, b, a), true
	case ">=":
		return Apply(Le, b, a), true
	}
	return nil, false
}

// Logical reports whether the operation gives true or false.
func (op Op) Logical() bool { return op >= Eq }

// Size is the number of nodes.
func (e *Expr) Size() int {
	size := 1
	for _, arg := range e.Args {
		size += arg.Size()
	}
	return size
}

// Variables lists the variables that the expression reads, each once.
func (e *Expr) Variables() []int { return distinct(e.appendVariables(nil)) }

func (e *Expr) appendVariables(found []int) []int {
	if e.Op == Var {
		return append(found, e.Value)
	}
	for _, arg := range e.Args {
		found = arg.appendVariables(found)
	}
	return found
}

// Eval computes the expression, and reports whether it is defined. As in MiniZinc, a division by
// zero, a negative power or an index out of range is undefined, and makes the nearest comparison around it false.
func (e *Expr) Eval(values []int) (int, bool) {
	switch e.Op {
	case Const:
		return e.Value, true
	case Var:
		return values[e.Value], true
	case If:
		if e.Args[0].holds(values) {
			return e.Args[1].Eval(values)
		}
		return e.Args[2].Eval(values)
	case Lookup:
		if at, defined := e.Args[0].Eval(values); defined && at >= 0 && at < len(e.Table) {
			return e.Table[at], true
		}
		return 0, false
	case Element:
		return e.element(values)
	case TaskEnd:
		return min(e.Task.EndIn(values), e.Task.schedule.Latest()+1), true
	}
	result, defined := e.Args[0].Eval(values)
	if defined && len(e.Args) == 1 {
		result = e.unary(result)
	}
	for i := 1; defined && i < len(e.Args); i++ {
		var next int
		if next, defined = e.Args[i].Eval(values); defined {
			result, defined = e.Op.binary(result, next)
		}
	}
	if !defined {
		return 0, e.Op.Logical()
	}
	return result, true
}

// element is undefined if any entry is, chosen or not.
func (e *Expr) element(values []int) (int, bool) {
	entries := e.Args[1:]
	for _, entry := range entries {
		if entry.Args != nil {
			if _, defined := entry.Eval(values); !defined {
				return 0, false
			}
		}
	}
	if at, defined := e.Args[0].Eval(values); defined && at >= 0 && at < len(entries) {
		return entries[at].Eval(values)
	}
	return 0, false
}

func (e *Expr) holds(values []int) bool {
	v, defined := e.Eval(values)
	return defined && v != 0
}

func (e *Expr) unary(a int) int {
	switch e.Op {
	case Neg:
		return -a
	case Abs:
		return max(a, -a)
	case In:
		return truth(e.Set.Has(a))
	case Not:
		return 1 - a
	}
	return a
}

func (op Op) binary(a, b int) (int, bool) {
	switch op {
	case Add:
		return a + b, true
	case Mul:
		return a * b, true
	case Div, Mod:
		if b == 0 {
			return 0, false
		}
		if op == Div {
			return a / b, true
		}
		return a % b, true
	case Pow:
		return raise(a, b), b >= 0
	case Min, And:
		return min(a, b), true
	case Max, Or:
		return max(a, b), true
	case Eq:
		return truth(a == b), true
	case Ne:
		return truth(a != b), true
	case Le:
		return truth(a <= b), true
	}
	return truth(a < b), true
}

func raise(base, exponent int) int {
	if exponent <= 0 {
		return 1
	}
	half := raise(base, exponent/2)
	if exponent%2 == 1 {
		return half * half * base
	}
	return half * half
}

func truth(b bool) int {
	if b {
		return 1
	}
	return 0
}
