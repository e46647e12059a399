package xcsp

import (
	"cmp"
	"encoding/xml"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/model"
)

type writer struct {
	*naming
	problem                *model.Problem
	variables, constraints strings.Builder
	// class is the attribute of the constraint that is being written.
	class string
}

// refusal says why a problem cannot be written, or is nil.
func refusal(p *model.Problem) error {
	if s := p.Schedule; s != nil && s.Dues != nil {
		return fault.Errorf("XCSP3 has one objective, and cannot put the lateness of due dates before the makespan; make them deadlines, or write JSON")
	}
	for _, c := range p.Constraints {
		switch c.Rule.(type) {
		case *model.Link, *model.Booking, *model.Ending, *model.Opening, *model.Unbroken, *model.Staffing, *model.Stock:
			return c.Place.Errorf("XCSP3 cannot state %q, as it has no working hours, groups, changeovers or progress; write JSON", c.Name)
		}
	}
	return nil
}

// Write is a problem as XCSP3. Named values become their positions, and times count steps.
func Write(p *model.Problem) ([]byte, error) {
	if err := refusal(p); err != nil {
		return nil, err
	}
	if s := p.Schedule; s != nil && !s.Inferred {
		p = bounded(p)
	} else if s != nil && s.Horizon != nil {
		p = p.WithHorizon(*s.Horizon)
	}
	w := &writer{naming: newNaming(p), problem: p}
	for x := range p.Variables {
		w.declare(x)
	}
	for _, x := range p.Derived {
		if v := &p.Variables[x]; !v.Hidden {
			w.intension(model.Apply(model.Eq, model.Ref(x), v.Definition))
		}
	}
	for _, c := range p.Constraints {
		if w.class = map[bool]string{true: ` class="symmetry-breaking"`}[c.SymmetryBreaking]; !c.Intrinsic && !c.Visit(w) {
			return nil, c.Place.Errorf("Leeway cannot write %q as XCSP3; write JSON", c.Name)
		}
	}
	kind, objective := "CSP", ""
	if w.class = ""; hasObjective(p) {
		tag := map[bool]string{true: "maximize", false: "minimize"}[p.Objective.Maximize]
		kind, objective = "COP", fmt.Sprintf("  <objectives>\n    <%s> %s </%[1]s>\n  </objectives>\n", tag, w.defined(model.Ref(p.Objective.Variable)))
	}
	comment := ""
	if scale := p.Schedule.Steps(); scale > 1 {
		comment = fmt.Sprintf("  <!-- Times count steps, of which %d make one unit. -->\n", scale)
	}
	return fmt.Appendf(nil, "<instance format=\"XCSP3\" type=%q>\n%s  <variables>\n%s  </variables>\n  <constraints>\n%s  </constraints>\n%s</instance>\n",
		kind, comment, w.variables.String(), w.constraints.String(), objective), nil
}

// hasObjective leaves out the makespan that an inferred schedule gets when its file asks for nothing.
func hasObjective(p *model.Problem) bool {
	return p.Objective != nil && (p.Schedule == nil || !p.Schedule.Inferred || p.Variables[p.Objective.Variable].Place.Line > 0)
}

// bounded keeps the starts within the horizon. Without one, that is time enough to do the tasks one by one after all else.
func bounded(p *model.Problem) *model.Problem {
	s, latest, work := p.Schedule, 0, 0
	for _, task := range s.Tasks {
		latest, work = max(latest, task.Release), work+s.Latest()-p.Range(task.Start).Max
	}
	for _, resource := range s.Resources {
		for _, pause := range resource.Breaks {
			latest = max(latest, pause.To)
		}
	}
	if s.Horizon == nil && slices.ContainsFunc(p.Constraints[s.Constraints:], func(c model.Constraint) bool { return !c.Intrinsic }) {
		return p // other constraints may call for any amount of time
	}
	horizon := *cmp.Or(s.Horizon, new(min(latest+work, s.Latest())))
	p = p.WithHorizon(horizon)
	p.Variables = slices.Clone(p.Variables)
	for _, task := range s.Tasks {
		p.Variables[task.Start].Domain.Max = min(horizon, p.Range(task.Start).Max)
	}
	return p
}

func domainText(d *model.Domain) string {
	if d.Single() {
		return strconv.Itoa(d.Min)
	} else if d.Dense() {
		return fmt.Sprintf("%d..%d", d.Min, d.Max)
	}
	return strings.Trim(fmt.Sprint(d.Values()), "[]")
}

func (w *writer) declare(x int) {
	v := &w.problem.Variables[x]
	id, _, isCell := strings.Cut(w.names[x], "[")
	if !isCell && !v.Hidden {
		fmt.Fprintf(&w.variables, "    <var id=%q%s> %s </var>\n", id, note(id, v), domainText(&v.Domain))
	}
	if !isCell || w.cells[id][0] != x {
		return
	}
	fmt.Fprintf(&w.variables, "    <array id=%q size=%q%s>\n", id, strings.ReplaceAll(fmt.Sprint(w.sizes[id]), " ", "]["), note(v.Name, v))
	var domains []string
	cells := map[string][]string{}
	for _, cell := range w.cells[id] {
		text := domainText(&w.problem.Variables[cell].Domain)
		if cells[text] = append(cells[text], w.names[cell]); len(cells[text]) == 1 {
			domains = append(domains, text)
		}
	}
	for _, text := range domains {
		fmt.Fprintf(&w.variables, "      <domain for=%q> %s </domain>\n", strings.Join(cells[text], " "), text)
	}
	w.variables.WriteString("    </array>\n")
}

// note keeps what XCSP3 has no place for: a name that had to change, and the names of values.
func note(id string, v *model.Variable) string {
	var parts []string
	if id != v.Name {
		parts = append(parts, v.Name)
	}
	for rank, symbol := range v.Symbols {
		parts = append(parts, fmt.Sprint(rank, " is ", symbol))
	}
	if parts == nil {
		return ""
	}
	var text strings.Builder
	_ = xml.EscapeText(&text, []byte(strings.Join(parts, "; "))) // a Builder never fails
	return ` note="` + text.String() + `"`
}

// add writes a constraint whose children have these names and texts.
func (w *writer) add(kind string, children ...string) {
	text := "    <" + kind + w.class + ">\n"
	for child := range slices.Chunk(children, 2) {
		name, _, _ := strings.Cut(child[0], " ")
		text += fmt.Sprintf("      <%s> %s </%s>\n", child[0], child[1], name)
	}
	w.constraints.WriteString(text + "    </" + kind + ">\n")
}

func (w *writer) state(text string) {
	fmt.Fprintf(&w.constraints, "    <intension%s> %s </intension>\n", w.class, text)
}

func (w *writer) intension(condition *model.Expr) { w.state(w.defined(model.Truth(condition))) }

// defined is the text of an expression, which it requires to be defined.
func (w *writer) defined(e *model.Expr) string {
	text, guards := w.term(e)
	for _, guard := range guards {
		w.state(guard)
	}
	return text
}

func function(name string, args ...string) string {
	if len(args) == 1 && slices.Contains([]string{"and", "or", "add", "min", "max"}, name) {
		return args[0]
	}
	return name + "(" + strings.Join(args, ",") + ")"
}

// term is the text of an expression, and the conditions under which it is defined.
// XCSP3 has no undefined values, so where they fail the text stands for some harmless one.
func (w *writer) term(e *model.Expr) (text string, guards []string) {
	switch e.Op {
	case model.Const:
		return strconv.Itoa(e.Value), nil
	case model.Var:
		if v := &w.problem.Variables[e.Value]; v.Hidden {
			return w.term(v.Definition)
		}
		return w.names[e.Value], nil
	case model.Lookup, model.Element:
		return w.entry(e)
	}
	args := make([]string, len(e.Args))
	for i, arg := range e.Args {
		var own []string
		if args[i], own = w.term(arg); e.Op == model.If && own != nil {
			own = []string{function("or", []string{"", function("not", args[0]), args[0]}[max(i, 1)], function("and", own...))}
		}
		guards = append(guards, own...)
	}
	switch {
	case e.Op == model.In && e.Set.Dense():
		text = function("and", function("ge", args[0], strconv.Itoa(e.Set.Min)), function("le", args[0], strconv.Itoa(e.Set.Max)))
	case e.Op == model.In:
		text = function("in", args[0], function("set", strings.Fields(domainText(e.Set))...))
	case (e.Op == model.Div || e.Op == model.Mod) && e.Args[1].Estimate(w.problem).Has(0):
		guards, args[1] = append(guards, function("ne", args[1], "0")), function("if", function("eq", args[1], "0"), "1", args[1])
	case e.Op == model.Pow && e.Args[1].Estimate(w.problem).Min < 0:
		guards, args[1] = append(guards, function("ge", args[1], "0")), function("max", args[1], "0")
	}
	if text = cmp.Or(text, function(operatorName(e.Op), args...)); e.Op.Logical() {
		return function("and", append(guards, text)...), nil
	}
	return text, guards
}

func operatorName(op model.Op) string {
	return [...]string{
		model.Neg: "neg", model.Abs: "abs", model.Add: "add", model.Mul: "mul", model.Div: "div", model.Mod: "mod", model.Pow: "pow", model.Min: "min",
		model.Max: "max", model.If: "if", model.Eq: "eq", model.Ne: "ne", model.Le: "le", model.Lt: "lt", model.Not: "not", model.And: "and", model.Or: "or",
	}[op]
}

// entry needs a constraint and variables of its own.
func (w *writer) entry(e *model.Expr) (text string, guards []string) {
	class, entries := w.class, append(model.Numbers(e.Table), e.Args[1:]...)
	defer func() { w.class = class }()
	w.class = ""
	index, guards := w.term(e.Args[0])
	last, estimate := len(entries)-1, e.Args[0].Estimate(w.problem)
	if estimate.Partial || estimate.Min < 0 || estimate.Max > last {
		guards = append(guards, function("ge", index, "0"), function("le", index, strconv.Itoa(last)))
		index = function("max", "0", function("min", index, strconv.Itoa(last)))
	}
	names, hull := make([]string, len(entries)), interval.None()
	for i, entry := range entries {
		var own []string
		span := w.span(entry)
		if names[i], own = w.term(entry); e.Op == model.Element {
			names[i] = w.variable(names[i], span)
		}
		guards, hull = append(guards, own...), hull.Join(span)
	}
	index, text = w.variable(index, interval.Range{Max: last}), w.auxiliary(hull)
	w.add("element", "list", strings.Join(names, " "), "index", index, "value", text)
	return text, guards
}

// span holds every value that the text of an expression can have, the harmless ones too.
func (w *writer) span(e *model.Expr) interval.Range {
	if e.Op == model.Var && w.problem.Variables[e.Value].Hidden {
		return w.span(w.problem.Variables[e.Value].Definition)
	} else if estimate := e.Estimate(w.problem); !estimate.Partial {
		return estimate.Range
	}
	return interval.Range{Min: model.MinValue, Max: model.MaxValue}
}

func (w *writer) auxiliary(span interval.Range) string {
	id := w.fresh("aux")
	fmt.Fprintf(&w.variables, "    <var id=%q> %s </var>\n", id, domainText(&model.Domain{Range: span}))
	return id
}

// variable is the text if that is a variable, and otherwise a new one that equals it.
func (w *writer) variable(text string, span interval.Range) string {
	if w.taken[text] {
		return text
	}
	id := w.auxiliary(span)
	fmt.Fprintf(&w.constraints, "    <intension> eq(%s,%s) </intension>\n", id, text)
	return id
}
