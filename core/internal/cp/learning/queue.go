package learning

// queue holds numbers in the order in which they came, each at most once. It is a ring, whose length is a power of 2.
type queue struct {
	ring       []int32
	head, tail int
}

// admit makes room for a new number, which is the greatest so far, and adds it.
func (q *queue) admit(id int32) {
	if int(id) >= len(q.ring) {
		larger := queue{ring: make([]int32, max(2*len(q.ring), 16))}
		for !q.isEmpty() {
			larger.add(q.take())
		}
		*q = larger
	}
	q.add(id)
}

func (q *queue) isEmpty() bool { return q.head == q.tail }

func (q *queue) add(id int32) {
	q.ring[q.tail&(len(q.ring)-1)] = id
	q.tail++
}

func (q *queue) take() int32 {
	q.head++
	return q.ring[(q.head-1)&(len(q.ring)-1)]
}
