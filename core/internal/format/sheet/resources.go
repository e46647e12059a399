package sheet

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/leeway-solver/leeway/core/internal/format/draft"
)

// resourceReader reads the cells that say what tasks use.
type resourceReader struct {
	*reader
	// alone has the names that stand in some cell between commas, in lower case.
	alone map[string]bool
	// changeovers has, for each machine, the time to change to each family.
	changeovers map[int]map[string]float64
	families    map[string]string
}

// option is one way to meet a need: a share of a resource.
type option = draft.Amount

func (r *reader) newResourceReader() *resourceReader {
	rr := &resourceReader{reader: r, alone: map[string]bool{}, changeovers: map[int]map[string]float64{}, families: map[string]string{}}
	joins := map[string]string{}
	for _, cell := range r.cellsOf(keyUses) {
		for _, part := range splitOutside(cell, ",", ";", "\n") {
			for _, piece := range splitOutside(part, conjunctions()...) {
				// A name that is joined with different others is one of its own too.
				name := strings.ToLower(piece)
				rr.alone[name] = rr.alone[name] || piece == part || joins[name] != "" && joins[name] != part
				joins[name] = part
			}
		}
	}
	return rr
}

func conjunctions() []string { return []string{"&", "+", " and ", " und ", " et ", " y ", " e "} }
func disjunctions() []string { return []string{"/", "|", " or ", " oder ", " ou ", " o "} }

// splitOutside splits a text at separators, in any case, that are not in brackets. It leaves out parts that are empty.
func splitOutside(text string, separators ...string) (parts []string) {
	depth, from := 0, 0
	for at := 0; at <= len(text); at++ {
		if at < len(text) {
			depth += strings.Count(text[at:at+1], "[") + strings.Count(text[at:at+1], "(") - strings.Count(text[at:at+1], "]") - strings.Count(text[at:at+1], ")")
		}
		found := slices.IndexFunc(separators, func(s string) bool { return at+len(s) <= len(text) && strings.EqualFold(text[at:at+len(s)], s) })
		if at < len(text) && (found < 0 || depth > 0) {
			continue
		}
		if part := strings.TrimSpace(text[from:at]); part != "" {
			parts = append(parts, part)
		}
		if found >= 0 {
			at += len(separators[found]) - 1
		}
		from = at + 1
	}
	return parts
}

// needsIn reads a cell as needs, each with the options that meet it.
func (r *resourceReader) needsIn(line row, at int) (needs [][]option) {
	cell := line.at(at)
	switch {
	case isNothing(cell):
		return nil
	case r.keys[at] == keyResource || isWhole(cell) && (r.separator != ',' || !strings.Contains(cell, ",")):
		return [][]option{{{Ref: r.resource(label(cell, "M"), line), Value: 1}}}
	case r.keys[at] == keyMachines:
		return [][]option{r.options(line, splitOutside(strings.Trim(cell, "[]{}"), append(disjunctions(), ",", ";", "\n")...))}
	}
	for _, part := range splitOutside(cell, ",", ";", "\n") {
		pieces := splitOutside(part, conjunctions()...)
		if !slices.ContainsFunc(pieces, func(piece string) bool { return r.alone[strings.ToLower(piece)] }) {
			pieces = []string{part} // as in R&D
		}
		for _, piece := range pieces {
			if options := r.options(line, splitOutside(piece, disjunctions()...)); options != nil && !isNothing(piece) {
				needs = append(needs, options)
			}
		}
	}
	if len(needs) > 1 {
		r.note(`A cell that lists several resources needs all of them. To keep it whole, map its column to "resource"`, line.line)
	}
	if slices.ContainsFunc(needs, func(options []option) bool { return len(options) > 1 }) {
		r.note(`A cell such as "A/B" needs one of the two. To keep it whole, map its column to "resource"`, line.line)
	}
	return needs
}

func (r *resourceReader) options(line row, names []string) (options []option) {
	for i, text := range names {
		name, amount := r.cutAmount(line, text)
		// "Saw 1/2" is short for Saw 1 or Saw 2.
		if stem := strings.TrimRightFunc(names[0], unicode.IsDigit); i > 0 && isDigits(name) && stem != names[0] {
			name = stem + name
		}
		if isNothing(name) {
			continue
		}
		o := option{Ref: r.resource(label(name, "M"), line), Value: amount}
		if resource := &r.plan.Resources[r.resources[strings.ToLower(o.Name)]]; amount > resource.Capacity {
			resource.Capacity = amount
			r.warn("A task takes more than one of a resource, which was taken to have as many as the most that any task takes", line.line)
		}
		if !slices.ContainsFunc(options, func(other option) bool { return other.Name == o.Name }) {
			options = append(options, o)
		}
	}
	return options
}

// cutAmount reads Crew A[50%], Crew A (50%), Crew A 50%, Fitter[2] and 2 x Fitter.
func (r *resourceReader) cutAmount(line row, text string) (name string, amount float64) {
	if count, rest := cutNumber(text); count != "" && isDigits(count) && (strings.HasPrefix(rest, "x ") || strings.HasPrefix(rest, "×")) {
		return strings.TrimSpace(strings.TrimPrefix(strings.TrimPrefix(rest, "x "), "×")), r.numbers.plain(line, "amount", count)
	}
	inner, percent := strings.CutSuffix(strings.TrimRight(text, "]) \u00a0"), "%")
	inner = strings.TrimRightFunc(inner, unicode.IsSpace)
	before := strings.TrimRight(inner, "0123456789.,")
	digits, name := inner[len(before):], strings.TrimRight(before, "[(:@ \u00a0")
	if !isNumber(digits) || name == "" || !percent && (!strings.HasSuffix(before, " [") && !strings.HasSuffix(before, "[") || r.version1) {
		return text, 1
	} else if percent {
		return name, tidy(r.numbers.plain(line, "amount", digits) / 100)
	}
	return name, r.numbers.plain(line, "amount", digits)
}

func (r *reader) resource(name string, line row) draft.Ref {
	number, known := r.resources[strings.ToLower(name)]
	if !known {
		number, r.resources[strings.ToLower(name)] = len(r.plan.Resources), len(r.plan.Resources)
		r.plan.Resources = append(r.plan.Resources, draft.Resource{Ref: draft.Ref{Name: name, Place: line.place()}, Capacity: 1})
	} else if r.plan.Resources[number].Name != name {
		r.note("Names that differ only in letter case were taken for the same", line.line)
	}
	return draft.Ref{Name: r.plan.Resources[number].Name, Place: line.place()}
}

// needsOf lists those of a row. A column of usable machines adds to the machine that another column names.
func (r *resourceReader) needsOf(e *entry, line row) (needs [][]option) {
	if e.stage >= 0 {
		return [][]option{{{Ref: r.resource(e.label, line), Value: 1}}}
	}
	var machines []option
	for _, at := range r.positions(keyUses, keyResource, keyMachines) {
		own := r.needsIn(line, at)
		if !r.forPeople[at] {
			r.noteChangeover(line, slices.Concat(own...))
		}
		if r.has(keyMachines) && !r.forPeople[at] && len(own) == 1 {
			machines = append(machines, slices.DeleteFunc(own[0], func(o option) bool {
				return slices.ContainsFunc(machines, func(other option) bool { return other.Name == o.Name })
			})...)
		} else {
			needs = append(needs, own...)
		}
	}
	if len(machines) > 0 {
		needs = append([][]option{machines}, needs...)
	}
	if at := r.machineColumn(); len(needs) == 0 && at >= 0 {
		r.note("A task without a machine needs none", line.line)
	}
	return needs
}

// assign gives a task its duration and its resources, in the plainest form that says them. Durations has one for each of its rows.
func (r *resourceReader) assign(e *entry, t *draft.Task, durations []float64) {
	const mostModes = 256
	var modes []draft.Mode
	for i, line := range append([]row{e.row}, e.others...) {
		own := []draft.Mode{{Duration: durations[i]}}
		for _, options := range r.needsOf(e, line) {
			var more []draft.Mode
			for _, mode := range own {
				for _, o := range options {
					if !slices.ContainsFunc(mode.Uses, func(use option) bool { return use.Name == o.Name }) {
						more = append(more, draft.Mode{Duration: mode.Duration, Uses: append(slices.Clip(mode.Uses), o)})
					}
				}
			}
			if len(more) > mostModes {
				line.fail("the resources of this row exceed the limit of 256 combinations")
			} else if more != nil {
				own = more
			}
		}
		modes = append(modes, own...)
	}
	if t.Family = r.family(e.row); len(modes) == 1 {
		t.Duration, t.Uses = &modes[0].Duration, modes[0].Uses
	} else {
		setModes(t, modes)
	}
}

// setModes takes out what all modes use. If one whole machine is left of each, they are that short form.
func setModes(t *draft.Task, modes []draft.Mode) {
	same := func(a option) func(option) bool {
		return func(b option) bool { return a.Name == b.Name && a.Value == b.Value }
	}
	for _, use := range modes[0].Uses {
		if !slices.ContainsFunc(modes, func(mode draft.Mode) bool { return !slices.ContainsFunc(mode.Uses, same(use)) }) {
			t.Uses = append(t.Uses, use)
		}
	}
	for i := range modes {
		mode := &modes[i]
		mode.Uses = slices.DeleteFunc(slices.Clone(mode.Uses), func(use option) bool { return slices.ContainsFunc(t.Uses, same(use)) })
		if len(mode.Uses) == 1 && mode.Uses[0].Value == 1 && !slices.ContainsFunc(t.Machines, func(m option) bool { return m.Name == mode.Uses[0].Name }) {
			t.Machines = append(t.Machines, option{Ref: mode.Uses[0].Ref, Value: mode.Duration})
		}
	}
	if len(t.Machines) < len(modes) {
		t.Machines, t.Modes = nil, modes
	}
}

func (r *resourceReader) family(line row) string {
	name := label(r.cell(line, keyFamily), "")
	r.families[strings.ToLower(name)] = cmp.Or(r.families[strings.ToLower(name)], name)
	return r.families[strings.ToLower(name)]
}

// noteChangeover takes the time in a row for that of a change to its family.
func (r *resourceReader) noteChangeover(line row, machines []option) {
	family, time := r.family(line), r.optionalLength(line, keyChangeovers)
	for _, machine := range machines {
		number := r.resources[strings.ToLower(machine.Name)]
		if family == "" {
			continue
		} else if r.changeovers[number] == nil {
			r.changeovers[number] = map[string]float64{}
		}
		earlier := r.changeovers[number][family]
		if time != nil && earlier > 0 && earlier != *time {
			r.warn("A family has different changeovers on one machine, and the longest was taken", line.line)
		}
		r.changeovers[number][family] = max(earlier, *cmp.Or(time, &earlier))
	}
}

func (r *resourceReader) conclude() {
	spelt := map[string]bool{}
	for number := range r.plan.Resources {
		resource := &r.plan.Resources[number]
		setChangeovers(resource, r.changeovers[number])
		key := strings.Join(wordsOf(resource.Name), "")
		if spelt[key] {
			r.warn("A resource is named nearly like another, and was taken for a different one", resource.Place.Line)
		}
		spelt[key] = true
	}
	if r.has(keyChangeovers) && r.has(keyFamily) && len(r.changeovers) == 0 {
		r.Warn("No column names a machine, so the changeovers were not used.")
	}
}

func setChangeovers(machine *draft.Resource, into map[string]float64) {
	families := slices.Sorted(maps.Keys(into))
	if !slices.ContainsFunc(families, func(family string) bool { return into[family] != into[families[0]] }) {
		if len(families) > 0 {
			machine.AnyChangeover = into[families[0]]
		}
		return
	}
	for _, from := range families {
		for _, to := range families {
			if from != to {
				machine.Changeovers = append(machine.Changeovers, draft.Changeover{From: from, To: to, Time: into[to]})
			}
		}
	}
}
