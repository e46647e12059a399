package xcsp

import (
	"slices"
	"strings"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// rows are the cells of a table, with named values as their codes.
type rows struct {
	cells   []int32
	width   int
	starred bool
}

func (c *call) extension() {
	list, tuples := c.list(c.need("list")), c.child("conflicts")
	allowed := tuples == nil
	if allowed {
		tuples = c.need("supports")
	}
	if text := c.filled(tuples); len(list) == 1 && !strings.HasPrefix(text, "(") {
		listed, words := model.Number(0), strings.Fields(text)
		if strings.Contains(text, "..") {
			listed = new(c.ranges(tuples, words)).has(list[0])
		} else if len(words) > 0 {
			listed = model.Member(list[0], model.Among(c.values(tuples)))
		}
		c.require(model.Choose(model.Number(map[bool]int{true: 1}[allowed]), listed, model.Negation(listed)))
		return
	}
	table, known := c.tables[tuples]
	if !known || table.width != len(list) {
		table = c.rows(tuples, len(list))
	}
	if !strings.Contains(tuples.text, "%") {
		c.tables[tuples] = table
	}
	c.AddTable(c.constraint, list, table.cells, allowed, table.starred)
}

func (c *call) rows(e *element, width int) rows {
	table := rows{width: width}
	if strings.Count(e.text, ",")+strings.Count(e.text, "(") > c.CellsLeft() {
		c.SpendCells(model.MaxTableCells+1, e.Place)
	}
	for words := range c.tuples(e) {
		if len(words) != width {
			e.Failf("the tuple (%s) needs %d values, one for each variable", fault.Shorten(strings.Join(words, ",")), width)
		}
		for _, word := range words {
			if word == "*" {
				table.cells, table.starred = append(table.cells, model.AnyValue), true
			} else {
				table.cells = append(table.cells, int32(c.value(e, word)))
			}
		}
	}
	return table.sorted()
}

// sorted puts the rows in order once, so that all the constraints that use them can share them.
func (r rows) sorted() rows {
	if !r.starred {
		r.cells = model.NewTable(new(model.Between(0, r.width-1)).Values(), r.cells, true).Cells
	}
	return r
}

func (c *call) automaton(states model.States) *model.Automaton {
	rule, transitions := &model.Automaton{Variables: c.Scope(c.constraint, c.list(c.need("list"))...)}, c.need("transitions")
	for words := range c.tuples(transitions) {
		if len(words) != 3 {
			transitions.Failf("a transition is (from,value,to), not (%s)", fault.Shorten(strings.Join(words, ",")))
		}
		rule.Transitions = append(rule.Transitions, model.Transition{From: states.Number(words[0]), Value: c.value(transitions, words[1]), To: states.Number(words[2])})
	}
	c.SpendCells(3*len(rule.Transitions), c.Place)
	return rule
}

func (c *call) regular() {
	states := model.States{}
	rule := c.automaton(states)
	rule.Start = states.Number(c.filled(c.need("start")))
	for _, state := range strings.Fields(c.filled(c.need("final"))) {
		rule.Finals = append(rule.Finals, states.Number(state))
	}
	rule.States = len(states)
	c.AddRule(c.constraint, rule)
}

// mdd is an automaton from the node that nothing enters to the one that nothing leaves.
func (c *call) mdd() {
	states := model.States{}
	rule := c.automaton(states)
	entered, left := make([]bool, len(states)), make([]bool, len(states))
	for _, t := range rule.Transitions {
		left[t.From], entered[t.To] = true, true
	}
	rule.States, rule.Start, rule.Finals = len(states), slices.Index(entered, false), []int{slices.Index(left, false)}
	if rule.Start < 0 || rule.Finals[0] < 0 || slices.Contains(entered[rule.Start+1:], false) || slices.Contains(left[rule.Finals[0]+1:], false) {
		c.Failf("a decision diagram has one root and one terminal")
	}
	c.AddRule(c.constraint, rule)
}

// precedence is an automaton whose state is how many of the values have appeared.
func (c *call) precedence() {
	list, given := c.list(c.main("list")), c.child("values")
	reach, ordered := c.reach(list), c.values(given)
	if given == nil {
		ordered = reach
	}
	rule := &model.Automaton{Variables: c.Scope(c.constraint, list...), States: len(ordered) + 1}
	c.SpendCells(3*rule.States*len(reach), c.Place)
	for _, v := range reach {
		rank := slices.Index(ordered, v)
		for seen := max(rank, 0); seen < rule.States; seen++ {
			rule.Transitions = append(rule.Transitions, model.Transition{From: seen, Value: v, To: max(seen, rank+1)})
		}
	}
	if rule.Finals = new(model.Between(0, len(ordered))).Values(); given != nil && given.flag("covered", false) {
		rule.Finals = []int{len(ordered)}
	}
	c.AddRule(c.constraint, rule)
}
