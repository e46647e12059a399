package trace

// Kind says what a step means to the search.
type Kind string

// The kinds of step.
const (
	Plain    Kind = "plain"
	Failure  Kind = "failure"
	Solution Kind = "solution"
	// End is the last step, which sums up.
	End Kind = "end"
)

// Algorithm describes one that can be stepped through.
type Algorithm struct {
	Name  string `json:"name"`
	Title string `json:"title"`
	// Family is consistency, search, robustness, scheduling or planning.
	Family string `json:"family"`
	// Code is its pseudocode, line by line.
	Code []string `json:"code"`
}

// Step is one moment of an algorithm. It holds its whole picture, so that it can be drawn without those before it.
type Step struct {
	// Number counts from 0.
	Number int  `json:"number"`
	Kind   Kind `json:"kind"`
	// Line is that of the pseudocode, from 1.
	Line int `json:"line"`
	// Says is what has just happened, and why.
	Says   string  `json:"says"`
	Counts []Count `json:"counts,omitzero"`
	// Domains has one entry for each variable of the network, and Focus lists those that the step is about.
	Domains []Domain `json:"domains,omitzero"`
	Focus   []int    `json:"focus,omitzero"`
	Lists   []List   `json:"lists,omitzero"`
	// Arcs is there while a queue of them is at work.
	Arcs []Arc `json:"arcs,omitzero"`
	// Tree is the newest part of the search tree. A parent comes before its children.
	Tree     []Branch `json:"tree,omitzero"`
	Bars     []Bar    `json:"bars,omitzero"`
	Vertices []Vertex `json:"vertices,omitzero"`
	Arrows   []Arrow  `json:"arrows,omitzero"`
	// Choices are what may be picked to happen next.
	Choices []string `json:"choices,omitzero"`
}

// Count is a running figure, such as the nodes so far.
type Count struct {
	Name  string  `json:"name"`
	Value float64 `json:"value"`
}

// Domain is the state of a variable. Values are given by their positions in its list.
type Domain struct {
	Left []int `json:"left"`
	// Lost has those that this step has removed.
	Lost  []int  `json:"lost,omitzero"`
	Value *int   `json:"value,omitzero"`
	Note  string `json:"note,omitzero"`
}

// Arc asks whether each value of a variable has a support in a tie of the network.
type Arc struct {
	Variable int `json:"variable"`
	Tie      int `json:"tie"`
	// Name is how the queue and the choices call it.
	Name string `json:"name"`
	// State is "waiting", "in hand" or "consistent".
	State string `json:"state"`
}

// List is something that an algorithm keeps, such as its queue. More counts the items that are left out.
type List struct {
	Title string   `json:"title"`
	Items []string `json:"items"`
	More  int      `json:"more,omitzero"`
}

// Branch is a node of the search tree. The root's parent is -1.
type Branch struct {
	Parent int    `json:"parent"`
	Label  string `json:"label"`
	// Mark is failure, solution, skipped or empty.
	Mark    string `json:"mark,omitzero"`
	Current bool   `json:"current,omitzero"`
	// Folded counts the older nodes below it that are not listed.
	Folded int `json:"folded,omitzero"`
}

// Bar is a stretch of time in a row of a chart.
type Bar struct {
	Row   string  `json:"row"`
	Label string  `json:"label,omitzero"`
	From  float64 `json:"from"`
	To    float64 `json:"to"`
	// Mark is window, buffer, focus, alarm or empty.
	Mark string `json:"mark,omitzero"`
}

// Vertex is a node of a graph, at a place on a grid.
type Vertex struct {
	Name string  `json:"name"`
	Note string  `json:"note,omitzero"`
	X    float64 `json:"x"`
	Y    float64 `json:"y"`
	// Mark is focus, alarm or empty.
	Mark string `json:"mark,omitzero"`
}

// Arrow joins two vertices, by their positions in the list.
type Arrow struct {
	From  int    `json:"from"`
	To    int    `json:"to"`
	Label string `json:"label,omitzero"`
	// Mark is undecided, focus, alarm or empty.
	Mark string `json:"mark,omitzero"`
}

// Network is what stays the same in all steps on a constraint problem.
type Network struct {
	Variables []Unknown `json:"variables"`
	// Ties has the variables of each constraint, and Labels what it says.
	Ties   [][]int  `json:"ties"`
	Labels []string `json:"labels,omitzero"`
	// Shape is board or map, if the problem has the structure of one.
	Shape string `json:"shape,omitzero"`
}

// Unknown is a variable with all its values.
type Unknown struct {
	Name   string   `json:"name"`
	Values []string `json:"values"`
}

// ListOf makes a list of so many items, of which only the first few are written out.
func ListOf(title string, count int, item func(i int) string) List {
	const mostItems = 40
	list := List{Title: title, Items: []string{}, More: max(count-mostItems, 0)}
	for i := range count - list.More {
		list.Items = append(list.Items, item(i))
	}
	return list
}

// CountOf is a count of whole things.
func CountOf(name string, value int) Count { return Count{name, float64(value)} }
