package engine

// Trailed is an array of cells whose changes are undone on backtracking.
type Trailed[T int | uint64] struct {
	cells []T
	// savedIn tells in which era each cell was last saved, so that it is saved once per level.
	savedIn []int
	era     int
	undo    []change[T]
	marks   []mark
}

type change[T any] struct {
	cell int
	old  T
}

type mark struct{ cells, undo, era int }

// Add appends cells with these values, and returns the number of the first.
func (t *Trailed[T]) Add(values ...T) int {
	t.cells = append(t.cells, values...)
	for range values {
		t.savedIn = append(t.savedIn, t.era)
	}
	return len(t.cells) - len(values)
}

// Get is the value of a cell.
func (t *Trailed[T]) Get(cell int) T { return t.cells[cell] }

// View shows count cells, for reading only and until the next Add.
func (t *Trailed[T]) View(first, count int) []T { return t.cells[first : first+count] }

// Set changes a cell until the present level is left.
func (t *Trailed[T]) Set(cell int, v T) {
	if t.savedIn[cell] != t.era {
		t.savedIn[cell] = t.era
		t.undo = append(t.undo, change[T]{cell, t.cells[cell]})
	}
	t.cells[cell] = v
}

func (t *Trailed[T]) save(era int) {
	t.marks = append(t.marks, mark{len(t.cells), len(t.undo), t.era})
	t.era = era
}

func (t *Trailed[T]) restore() {
	m := t.marks[len(t.marks)-1]
	for i := len(t.undo) - 1; i >= m.undo; i-- {
		t.cells[t.undo[i].cell] = t.undo[i].old
	}
	t.cells, t.savedIn, t.undo, t.era = t.cells[:m.cells], t.savedIn[:m.cells], t.undo[:m.undo], m.era
	t.marks = t.marks[:len(t.marks)-1]
	if len(t.marks) == 0 {
		t.undo = t.undo[:0] // nothing at the root is ever undone
	}
}
