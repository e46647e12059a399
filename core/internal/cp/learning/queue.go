package learning

// queue holds numbers in the order in which they came.
type queue struct {
	items []int32
	head  int
}

func (q *queue) isEmpty() bool { return q.head == len(q.items) }

func (q *queue) add(id int32) { q.items = append(q.items, id) }

func (q *queue) take() int32 {
	id := q.items[q.head]
	if q.head++; 2*q.head >= len(q.items) {
		q.items, q.head = q.items[:copy(q.items, q.items[q.head:])], 0
	}
	return id
}

// drain empties the queue, and lends what it held.
func (q *queue) drain() []int32 {
	rest := q.items[q.head:]
	q.items, q.head = q.items[:0], 0
	return rest
}
