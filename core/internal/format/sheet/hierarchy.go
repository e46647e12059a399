package sheet

import (
	"slices"
	"strings"

	"github.com/leeway-solver/leeway/core/internal/format/draft"
)

// nest finds the summaries: by a column of parents, by levels, by numbers such as 1.2, or by the indents of the names.
func (r *reader) nest() {
	var parents []int
	switch {
	case r.has(keyStage):
	case r.has(keyParent):
		parents = r.namedParents()
	case r.has(keyLevel):
		at := r.position(keyLevel)
		parents = r.byDepth(func(e *entry) int { level, _ := glance(e.at(at)); return int(level.value) })
		// "Level" alone may be one of skill.
		if !r.stated[at] && among(r.headings[at].simple, "level ebene niveau nivel") && !r.plausible(parents) {
			parents, r.keys[at] = nil, ""
		}
	case r.has(keyWBS):
		parents = r.byPrefix(r.position(keyWBS))
	default:
		parents = r.inferParents()
	}
	for i, parent := range parents {
		if parent >= 0 {
			r.entries[i].parent, r.entries[parent].isSummary = parent, true
			r.plan.Tasks[i].Parent = draft.Ref{Name: r.plan.Tasks[parent].Name, Place: r.entries[i].place()}
		}
	}
}

func (r *reader) inferParents() []int {
	if parents := r.byPrefix(r.position(keyID)); r.plausible(parents) {
		r.Note("The ids, such as 1 and 1.1, were taken to show summaries.")
		return parents
	}
	at := r.position(keyName)
	indent := func(e *entry) int {
		if at < 0 || at >= len(e.indents) {
			return 0
		}
		return e.indents[at] / 2
	}
	if parents := r.byDepth(indent); r.plausible(parents) && !slices.ContainsFunc(r.entries, func(e entry) bool { return indent(&e) < indent(&r.entries[0]) }) {
		r.Warn("The indents of the names were taken to show summaries.")
		return parents
	}
	return nil
}

// plausible reports whether there are summaries, and each looks like one: it has no resources, and is no shorter than its tasks.
func (r *reader) plausible(parents []int) (found bool) {
	seconds := func(e *entry) float64 {
		l, _ := glance(r.cell(e.row, keyDuration))
		if l.unit == 0 {
			return l.value * float64(max(r.unit, 1))
		}
		return l.value * float64(l.unit)
	}
	for i, parent := range parents {
		if parent < 0 {
			continue
		}
		summary := &r.entries[parent]
		if r.cell(summary.row, keyDuration) != "" && (r.cell(summary.row, keyUses) != "" || seconds(summary) < seconds(&r.entries[i])) {
			return false
		}
		found = true
	}
	return found
}

// byDepth gives each task the nearest one above it that is less deep.
func (r *reader) byDepth(depth func(*entry) int) []int {
	parents, above := make([]int, len(r.entries)), []int(nil)
	for i := range r.entries {
		for len(above) > 0 && depth(&r.entries[above[len(above)-1]]) >= depth(&r.entries[i]) {
			above = above[:len(above)-1]
		}
		if parents[i] = -1; len(above) > 0 {
			parents[i] = above[len(above)-1]
		}
		if r.has(keyLevel) && r.cell(r.entries[i].row, keyLevel) == "" {
			r.warn("A row without a level was taken to lie in no summary", r.entries[i].line)
			continue
		}
		above = append(above, i)
	}
	return parents
}

// byPrefix gives the task 1.2.3 the parent 1.2 or, if there is none, 1.
func (r *reader) byPrefix(at int) []int {
	code := func(e *entry) string {
		text := strings.TrimSuffix(strings.ReplaceAll(e.at(at), ",", "."), ".")
		for strings.HasSuffix(text, ".0") {
			text = strings.TrimSuffix(text, ".0")
		}
		return text
	}
	parents, byCode := slices.Repeat([]int{-1}, len(r.entries)), map[string]int{}
	for i := range slices.Backward(r.entries) {
		byCode[code(&r.entries[i])] = i
	}
	for i := range r.entries {
		for own := code(&r.entries[i]); parents[i] < 0 && strings.Contains(own, "."); {
			own = own[:strings.LastIndexByte(own, '.')]
			if parent, known := byCode[own]; known && own != "" {
				parents[i] = parent
			}
		}
	}
	return parents
}

// namedParents makes a summary of any parent that has no row.
func (r *reader) namedParents() []int {
	known, parents := r.newIndex(), slices.Repeat([]int{-1}, len(r.entries))
	for i := range parents {
		e := r.entries[i]
		name := label(r.cell(e.row, keyParent), "")
		if name == "" {
			continue
		}
		parent, found := known.find(name, &e)
		if !found && name == "0" {
			continue
		} else if !found {
			parent, known.names[name] = len(r.entries), []int{len(r.entries)}
			r.entries = append(r.entries, entry{row: row{line: e.line}, label: name, stage: -1, parent: -1})
			r.plan.Tasks = append(r.plan.Tasks, draft.Task{Ref: draft.Ref{Name: name, Place: e.place()}})
			r.note("A parent that has no row became a summary", e.line)
		}
		parents[i] = parent
	}
	return parents
}
