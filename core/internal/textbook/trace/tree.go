package trace

import "slices"

// How much of a search tree is shown: its newest nodes, and the nearest of their ancestors.
const newestNodes, mostAncestors = 48, 100

// Node is a node of a search tree. Those that neither the recorder nor the algorithm still holds are collected.
type Node struct {
	parent *Node
	number int
	// below counts all nodes under it.
	below int
	a, b  int
	mark  string
}

// Tree follows the search tree of an algorithm. On a silent recorder it does nothing, and nodes are nil.
type Tree struct {
	// Label names a node by the two numbers that it was entered with.
	Label func(a, b int) string
	// Here is the current node, or nil at the root.
	Here *Node

	newest [newestNodes]*Node
	nodes  int
	silent bool
}

// Enter goes down to a new child.
func (t *Tree) Enter(a, b int) {
	if !t.silent {
		t.Here = &Node{parent: t.Here, number: t.nodes, a: a, b: b}
		t.newest[t.nodes%newestNodes] = t.Here
		t.nodes++
		for above := t.Here.parent; above != nil; above = above.parent {
			above.below++
		}
	}
}

// Leave goes up to the parent.
func (t *Tree) Leave() {
	if t.Here != nil {
		t.Here = t.Here.parent
	}
}

// Skip marks the current node as one that the search has jumped over.
func (t *Tree) Skip() {
	if t.Here != nil {
		t.Here.mark = "skipped"
	}
}

// Replant starts a new tree.
func (t *Tree) Replant() { *t = Tree{Label: t.Label, silent: t.silent} }

func (t *Tree) mark(kind Kind) {
	if t.Here != nil && (kind == Failure || kind == Solution) {
		t.Here.mark = string(kind)
	}
}

func (t *Tree) branches() []Branch {
	if t.Label == nil {
		return nil
	}
	var shown []*Node
	place := map[*Node]int{}
	for _, node := range append(t.newest[:], t.Here) {
		for up := 0; node != nil && place[node] == 0 && up < mostAncestors; node, up = node.parent, up+1 {
			shown, place[node] = append(shown, node), 1
		}
	}
	slices.SortFunc(shown, func(a, b *Node) int { return a.number - b.number })
	branches := []Branch{{Parent: -1, Current: t.Here == nil, Folded: t.nodes}}
	for _, node := range shown {
		place[node] = len(branches)
		branches = append(branches, Branch{place[node.parent], t.Label(node.a, node.b), node.mark, node == t.Here, node.below})
		branches[place[node.parent]].Folded -= 1 + node.below
	}
	return branches
}
