package propagator

import "github.com/leeway-solver/leeway/core/internal/base/interval"

// never is earlier than any moment.
const never = -interval.Huge

// thetaTree tells how soon a set of tasks can all be done (Vilím 2008). Its leaves are the tasks in
// order of earliest start. A grey task is outside the set; the tree also tells the latest end that
// adding any one of them can cause.
type thetaTree struct {
	nodes  []thetaNode
	leaves int
}

type thetaNode struct{ work, end, greyWork, greyEnd int }

func newThetaTree(tasks int) thetaTree {
	leaves := 1
	for leaves < tasks {
		leaves *= 2
	}
	return thetaTree{make([]thetaNode, 2*leaves), leaves}
}

func (t *thetaTree) clear() {
	for i := range t.nodes {
		t.nodes[i] = thetaNode{0, never, 0, never}
	}
}

func (t *thetaTree) end() int     { return t.nodes[1].end }
func (t *thetaTree) greyEnd() int { return t.nodes[1].greyEnd }

func (t *thetaTree) insert(leaf, start, length int) {
	t.set(leaf, thetaNode{length, start + length, length, start + length})
}

func (t *thetaTree) grey(leaf, start, length int) {
	t.set(leaf, thetaNode{0, never, length, start + length})
}

func (t *thetaTree) remove(leaf int) { t.set(leaf, thetaNode{0, never, 0, never}) }

func (t *thetaTree) set(leaf int, node thetaNode) {
	i := t.leaves + leaf
	for t.nodes[i] = node; i > 1; {
		i /= 2
		left, right := &t.nodes[2*i], &t.nodes[2*i+1]
		t.nodes[i] = thetaNode{
			work:     left.work + right.work,
			end:      max(right.end, left.end+right.work),
			greyWork: max(left.greyWork+right.work, left.work+right.greyWork),
			greyEnd:  max(right.greyEnd, left.end+right.greyWork, left.greyEnd+right.work),
		}
	}
}

// endWithout is the end of the set less one task, which need not be in it.
func (t *thetaTree) endWithout(leaf int) int {
	work, end := 0, never
	for i := t.leaves + leaf; i > 1; i /= 2 {
		if sibling := &t.nodes[i^1]; i%2 == 0 {
			end = max(sibling.end, end+sibling.work)
		} else {
			end = max(end, sibling.end+work)
		}
		work += t.nodes[i^1].work
	}
	return end
}

// culprit is the grey leaf that causes greyEnd, which must be later than end.
func (t *thetaTree) culprit() int {
	i, byWork := 1, false
	for i < t.leaves {
		node, left, right := &t.nodes[i], &t.nodes[2*i], &t.nodes[2*i+1]
		i *= 2
		switch {
		case byWork && node.greyWork == left.greyWork+right.work:
		case byWork, node.greyEnd == right.greyEnd:
			i++
		case node.greyEnd == left.end+right.greyWork:
			i, byWork = i+1, true
		}
	}
	return i - t.leaves
}
