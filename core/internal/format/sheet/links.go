package sheet

import (
	"cmp"
	"slices"
	"strings"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/format/draft"
)

// link orders the tasks: by the columns that name other rows, and by the order of each job.
func (r *reader) link() {
	r.linking = true
	x := r.newIndex()
	r.judgeUnread(x)
	r.allowRowNumbers(x)
	stated := 0
	for i := range r.entries {
		e, before := &r.entries[i], stated
		for _, at := range r.positions(keyAfter, keyBefore) {
			if !isNothing(e.at(at)) || x.names[e.at(at)] != nil {
				r.readLinks(x, i, at)
			}
			if e.at(at) != "" {
				stated = before + 1
			}
		}
	}
	if r.has(keySequence) || r.has(keyStage) {
		r.orderBySequence()
	} else {
		r.orderByRows(stated)
	}
}

// allowRowNumbers does so if no task has a number for its name or its id. Counting from the first task is usual,
// so it counts as a spreadsheet does only if a task would otherwise wait for itself or for no row.
func (r *reader) allowRowNumbers(x *index) {
	if r.has(keyID) || slices.ContainsFunc(r.entries, func(e entry) bool { return isWhole(e.label) }) {
		return
	}
	for _, byLine := range []bool{false, true, false} {
		x.numberRows(r.entries, byLine)
		fits := true
		for i := range r.entries {
			for _, at := range r.positions(keyAfter, keyBefore) {
				refs, unknown := x.references(r.entries[i].at(at), &r.entries[i], false)
				fits = fits && unknown == "" && !slices.ContainsFunc(refs, func(ref reference) bool { return ref.task == i })
			}
		}
		if fits {
			r.byLine = byLine
			return
		}
	}
}

func (r *reader) readLinks(x *index, i, at int) {
	e := &r.entries[i]
	// Where commas are decimal marks, a program may save the id 1 as 1,0.
	cell := e.at(at)
	if _, isTask := x.find("0", e); isWhole(cell) && !isTask {
		cell = label(cell, "")
	}
	refs, unknown := x.references(cell, e, strings.Contains(cell, ";") || r.separator == ';' && r.numbers.shown == ',')
	if unknown != "" {
		names := make([]string, len(r.plan.Tasks))
		for t := range names {
			names[t] = r.plan.Tasks[t].Name
		}
		e.fail("%q in the column %s is no task%s", fault.Shorten(unknown), r.keys[at], cmp.Or(fault.Suggest(unknown, names), fault.Suggest(cell, names)))
	}
	for k, ref := range refs {
		switch r.byID = r.byID || ref.way != byName; ref.way {
		case byRepeat:
			e.fail("the column %s names %q, and several tasks are called that; give the rows ids, and name those", r.keys[at], r.entries[ref.task].label)
		case byNumber:
			r.warn("No column gives ids, so numbers were taken for rows, counted from "+map[bool]string{true: "the top of the sheet", false: "the first task"}[r.byLine], e.line)
		}
		first, second := ref.task, i
		if r.keys[at] == keyBefore {
			first, second = second, first
		}
		r.completeFromColumns(&ref, e, k, len(refs))
		r.addLink(first, second, r.linkOf(ref, first, e.row))
	}
}

// completeFromColumns takes the type and the lag of the k-th link from columns of their own, which give one for each link or one for all.
func (r *reader) completeFromColumns(ref *reference, e *entry, k, count int) {
	part := func(key string) string {
		cell := r.cell(e.row, key)
		if parts := splitOutside(cell, ",", ";"); count > 1 && len(parts) == count {
			return parts[k]
		}
		return cell
	}
	if kind := part(keyType); kind != "" && ref.kind == "" {
		if ref.kind = linkType(kind); ref.kind == "" {
			e.fail("the type of link must be FS, SS, FF or SF, not %q", fault.Shorten(kind))
		}
	}
	if lag := part(keyLag); lag != "" && ref.lag == "" {
		ref.lag, ref.negative = strings.TrimLeftFunc(lag, func(r rune) bool { return r == '+' || isDash(r) || r == ' ' }), strings.IndexFunc(lag, isDash) == 0
		if u := r.headings[r.position(keyLag)].unit; isNumber(ref.lag) && u.name() != "" {
			ref.lag += " " + u.name()
		}
	}
}

func (r *reader) linkOf(ref reference, first int, line row) draft.Link {
	link := draft.Link{Type: strings.TrimPrefix(ref.kind, "FS")}
	if percent, found := strings.CutSuffix(ref.lag, "%"); found {
		duration := r.plan.Tasks[first].Duration
		if duration == nil {
			line.fail("a lag of %s needs a task with one duration, which %q is not", ref.lag, r.plan.Tasks[first].Name)
		} else {
			link.Lag = tidy(*duration * r.numbers.plain(line, keyLag, strings.TrimSpace(percent)) / 100)
		}
	} else if ref.lag != "" {
		l, ok := parseLength(ref.lag, func(text string) (float64, bool) { return r.numbers.read(line, keyLag, text) })
		if !ok {
			line.fail("the lag must be a number, such as 3, -1 or 2 days, not %q", fault.Shorten(ref.lag))
		}
		l = r.converted(l, line)
		link.Lag, link.Elapsed = l.value, l.elapsed
	}
	if ref.negative && link.Lag != 0 {
		link.Lag = -link.Lag
	}
	return link
}

// addLink adds it once, as a sheet may give it both as a predecessor and as a successor.
func (r *reader) addLink(first, second int, link draft.Link) {
	t := &r.plan.Tasks[second]
	if link.Task = (draft.Ref{Name: r.plan.Tasks[first].Name, Place: t.Place}); !slices.Contains(t.After, link) {
		t.After = append(t.After, link)
	}
}

// orderBySequence has each operation wait for those of its job that have the next lower number.
func (r *reader) orderBySequence() {
	jobs := map[string][]int{}
	for i, e := range r.entries {
		if !e.isSummary && e.sequence >= 0 && (e.job != "" || !r.has(keyJob)) {
			jobs[e.job] = append(jobs[e.job], i)
		}
	}
	for _, tasks := range jobs {
		slices.SortStableFunc(tasks, func(a, b int) int { return cmp.Compare(r.entries[a].sequence, r.entries[b].sequence) })
		var previous, present []int
		for _, i := range tasks {
			if len(present) > 0 && r.entries[present[0]].sequence < r.entries[i].sequence {
				previous, present = present, nil
			} else if len(present) > 0 {
				r.warn("Operations of one job that have the same number may run side by side", r.entries[i].line)
			}
			for _, earlier := range previous {
				r.addLink(earlier, i, draft.Link{})
			}
			present = append(present, i)
		}
	}
}

// orderByRows runs each job's rows in order, unless so many rows state links.
func (r *reader) orderByRows(stated int) {
	const text = "The links give the order, so a task that has none does not wait for the row above"
	last := map[string]int{}
	var free []int
	for i, e := range r.entries {
		if e.isSummary {
			continue
		}
		above, follows := last[e.job]
		if last[e.job] = i; follows && e.job != "" && stated == 0 {
			r.addLink(above, i, draft.Link{})
		} else if follows && e.job != "" && r.plan.Tasks[i].After == nil {
			free = append(free, e.line)
		}
	}
	if len(free) >= stated && stated > 0 {
		r.warnings[text] = free
	} else if free != nil {
		r.notes[text] = free
	}
}
