package model

// TopologicalOrder lists the nodes 0..n-1, each after those that it needs.
// If there is no such order it returns a cycle instead, in which each node needs the next.
func TopologicalOrder(n int, needs func(node int) []int) (order, cycle []int) {
	const unseen, open, done = 0, 1, 2
	state := make([]uint8, n)
	var path []int
	var pending [][]int
	enter := func(node int) {
		state[node] = open
		path, pending = append(path, node), append(pending, needs(node))
	}
	for root := range n {
		if state[root] == unseen {
			enter(root)
		}
		for len(path) > 0 {
			top := len(path) - 1
			if len(pending[top]) == 0 {
				state[path[top]] = done
				order = append(order, path[top])
				path, pending = path[:top], pending[:top]
				continue
			}
			next := pending[top][0]
			pending[top] = pending[top][1:]
			switch state[next] {
			case unseen:
				enter(next)
			case open:
				for path[0] != next {
					path = path[1:]
				}
				return nil, path
			}
		}
	}
	return order, nil
}
