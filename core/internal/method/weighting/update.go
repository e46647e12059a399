package weighting

func truth(holds bool) int {
	if holds {
		return 1
	}
	return 0
}

func (g *graph) evaluate(n *node) int {
	switch n.kind {
	case isNotPositive:
		return truth(n.sum <= 0)
	case isZero:
		return truth(n.sum == 0)
	case excess:
		return max(n.sum, 0)
	case magnitude:
		return max(n.sum, -n.sum)
	case computed:
		g.work += n.cost
		value, _ := n.expression.Eval(g.values) // a constraint of its own says that it is defined
		return value
	case checked:
		g.work += n.cost
		return truth(!n.rule.Holds(g.values))
	default:
		return n.sum
	}
}

// set gives a node a value, and updates all that depend on it. They go by depth, so that each is evaluated once.
func (g *graph) set(x int32, value int) {
	g.change(x, value)
	for depth := g.nodes[x].depth + 1; g.waiting > 0; depth++ {
		for _, y := range g.due[depth] {
			n := &g.nodes[y]
			n.isDue = false
			if now := g.evaluate(n); now != g.values[y] {
				g.change(y, now)
			}
		}
		g.due[depth], g.waiting, g.work = g.due[depth][:0], g.waiting-len(g.due[depth]), g.work+4
	}
}

func (g *graph) change(x int32, value int) {
	old, outputs := g.values[x], g.nodes[x].outputs
	if g.values[x] = value; g.nodes[x].weight != 0 {
		g.account(x, old, value)
	}
	g.work += 8 + 10*len(outputs)
	for _, l := range outputs {
		n := &g.nodes[l.to]
		if n.kind == clashes {
			g.work += 60
			n.recount(old, value)
		} else {
			n.sum += l.factor * (value - old)
		}
		if !n.isDue {
			n.isDue, g.due[n.depth], g.waiting = true, append(g.due[n.depth], l.to), g.waiting+1
		}
	}
}

func (n *node) recount(old, value int) {
	if n.counts[old]--; n.counts[old] > 0 {
		n.sum--
	} else {
		delete(n.counts, old)
	}
	if n.counts[value]++; n.counts[value] > 1 {
		n.sum++
	}
}

func (g *graph) account(x int32, old, violation int) {
	n := &g.nodes[x]
	if g.cost += n.weight * float64(violation-old); old == 0 && violation != 0 {
		n.place, g.broken = int32(len(g.broken)), append(g.broken, x)
	} else if old != 0 && violation == 0 {
		last := g.broken[len(g.broken)-1]
		g.broken[n.place], g.nodes[last].place = last, n.place
		g.broken = g.broken[:len(g.broken)-1]
	}
}
