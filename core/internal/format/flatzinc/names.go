package flatzinc

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/model"
)

const introducedPrefix = "X_INTRODUCED_"

// cell is one of the user's variables, such as start[2,3].
type cell struct {
	name string
	term
	place fault.Place
	// symbols has the values of its enum, which the file counts from 1.
	symbols []string
	// isGiven says that its declaration gives it a value.
	isGiven bool
}

// item is one of the user's constraints.
type item struct {
	text  string
	place fault.Place
	// pieces counts the calls that it has become.
	pieces int
}

// inconsistency is the item that the compiler has found to be false, if any.
const inconsistency = "inconsistency"

// describe finds the user's variables and constraints. In a file that does not tell them, the variables are those that are not introduced.
func (r *reader) describe() {
	enums, isDescribed := map[string][]string{}, false
	for i := range r.calls {
		if c := &r.calls[i]; c.name == "leeway_enum" {
			c.expect("sS")
			enums[c.args[0].texts[0]], c.isSpent = c.args[1].texts, true
		} else if c.name == "leeway_described" {
			isDescribed, c.isSpent = true, true
		}
	}
	for i := range r.calls {
		r.takeDescription(&r.calls[i], enums)
	}
	if !isDescribed {
		r.describeDeclarations()
	} else {
		r.forgetLines()
	}
	r.claim()
	for i := range r.calls {
		if c := &r.calls[i]; c.item != "" {
			own := r.items[c.item]
			r.items[c.item] = item{cmp.Or(own.text, c.item), own.place, own.pieces + 1}
		}
	}
}

func (r *reader) takeDescription(c *call, enums map[string][]string) {
	switch c.name {
	case "leeway_variable":
		c.expect("svsnn")
		r.cells = append(r.cells, cell{c.args[0].texts[0], c.args[1].terms[0], fault.Place{Line: c.number(3)}, enums[c.args[2].texts[0]], c.number(4) == 1})
	case "leeway_item":
		c.expect("ssn")
		r.items[c.args[0].texts[0]] = item{text: c.args[1].texts[0], place: fault.Place{Line: c.number(2)}}
	case "leeway_warning":
		c.expect("s")
		r.Warn("%s", c.args[0].texts[0])
	default:
		return
	}
	c.isSpent = true
}

// forgetLines is for a text that the user has never seen.
func (r *reader) forgetLines() {
	for _, v := range r.variables {
		v.place = fault.Place{}
	}
	for i := range r.calls {
		r.calls[i].line = 0
	}
}

func (r *reader) describeDeclarations() {
	for _, d := range r.declarations {
		if !d.isOutput && (d.isIntroduced || strings.HasPrefix(d.name, introducedPrefix)) {
			continue
		}
		for at, t := range d.terms {
			r.cells = append(r.cells, cell{name: d.cellName(at), term: t, place: d.place, isGiven: true})
		}
	}
}

func (d *declaration) cellName(position int) string {
	name := strings.Trim(d.name, "'")
	if d.dimensions == nil {
		return name
	}
	indices := make([]string, len(d.dimensions))
	for i, dimension := range slices.Backward(d.dimensions) {
		size := max(dimension.Max-dimension.Min+1, 1)
		indices[i], position = strconv.Itoa(dimension.Min+position%size), position/size
	}
	return name + "[" + strings.Join(indices, ",") + "]"
}

// claim gives each variable to the first cell that has it. A cell that is given its value has to wait for the others.
func (r *reader) claim() {
	truths := map[*variable]term{}
	for i := range r.calls {
		if c := &r.calls[i]; c.name == "bool2int" && c.fits("vv") && c.defines != nil && c.defines == c.args[1].terms[0].variable {
			truths[c.defines] = c.args[0].terms[0]
		}
	}
	for _, given := range []bool{false, true} {
		for i := range r.cells {
			c := &r.cells[i]
			if truth, isTruth := truths[c.variable]; isTruth {
				c.term = truth
			}
			if c.isGiven == given && c.variable != nil && c.cell == nil {
				c.cell = c
			}
		}
	}
}

// constraint names a call after the user's item and, if that has become several, after some of its variables.
func (r *reader) constraint(c *call, parts ...*model.Expr) model.Constraint {
	const mostNamed = 3
	own, isKnown := r.items[c.item]
	if !isKnown {
		own = item{strings.TrimPrefix(c.name, "leeway_"), fault.Place{Line: c.line}, 2}
	}
	var names []string
	var gather func(list []*model.Expr)
	gather = func(list []*model.Expr) {
		for i := 0; i < len(list) && len(names) <= mostNamed; i++ {
			if e := list[i]; e.Op != model.Var {
				gather(e.Args)
			} else if v := r.Variable(e.Value); !v.Helper && !slices.Contains(names, v.Name) {
				names = append(names, v.Name)
			}
		}
	}
	if own.pieces > 1 {
		gather(parts)
	}
	if len(names) > mostNamed {
		names[mostNamed] = "…"
	}
	if names != nil {
		own.text = fmt.Sprintf("%s (on %s)", own.text, strings.Join(names, ", "))
	}
	return model.Constraint{Name: own.text, Place: cmp.Or(own.place, fault.Place{Line: c.line})}
}
