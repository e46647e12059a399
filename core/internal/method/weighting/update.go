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

// mostWork is what one change may cost. Beyond it the graph is left unfinished, and is of no more use.
const mostWork = 20_000_000

// set gives a node a value, and updates all that depend on it.
func (g *graph) set(x int32, value int) {
	old, outputs := g.values[x], g.nodes[x].outputs
	if g.values[x] = value; g.nodes[x].weight != 0 {
		g.account(x, old, value)
	}
	if g.work += 8 + 10*len(outputs); g.work > mostWork {
		return
	}
	// All sums are changed first, as the node may reach one of them by two ways.
	for _, l := range outputs {
		if n := &g.nodes[l.to]; n.kind == clashes {
			g.work += 60
			n.recount(old, value)
		} else {
			n.sum += l.factor * (value - old)
		}
	}
	for _, l := range outputs {
		if now := g.evaluate(&g.nodes[l.to]); now != g.values[l.to] {
			g.set(l.to, now)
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
