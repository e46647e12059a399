package sheet

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
)

// judgeUnread goes by the cells of each column that no heading has explained.
func (r *reader) judgeUnread(x *index) {
	var unread []string
	for at, key := range r.keys {
		cells, title := filled(r.rows, at), fmt.Sprintf("%q", fault.Shorten(r.title(at)))
		if key != "" || cells == nil || r.takesAsLinks(x, at, title) {
			continue
		}
		if looks, advice := r.looksLike(at, cells); looks != "" {
			r.Warn("The column %s was not read, and looks like %s. If it matters, say what it is with the option columns, such as {%s: %q}.", title, looks, title, advice)
		} else {
			unread = append(unread, title)
		}
	}
	if unread != nil {
		r.Note("These columns were not read: %s.", strings.Join(unread, ", "))
	}
}

// takesAsLinks deals with a column that names other rows, and reports whether it is one.
func (r *reader) takesAsLinks(x *index, at int, title string) bool {
	h, linked := &r.headings[at], r.has(keyAfter) || r.has(keyBefore)
	if h.direction() != "" && !r.has(keyID) {
		x.numberRows(r.entries, false)
		defer func() { x.numbers = nil }()
	}
	naming, sure := r.namesRows(x, at)
	switch {
	case !naming:
		return false
	case h.direction() != "":
		r.keys[at] = h.direction()
	case h.isHarmless() || h.rank(&meaning{more: "quantity qty pieces workers people crew crewsize level"}) >= 0:
		return false
	case sure && !linked:
		r.header.fail(`the column %s names other rows, and does not say which comes first; set the option columns to {%[1]s: "after"} `+
			`if a task waits for those that it names, to {%[1]s: "before"} if they wait for it, or to {%[1]s: "ignore"}`, title)
	default:
		r.Warn(`The column %s was not read, and may name other rows. If it gives links, set the option columns to {%[1]s: "after"} or {%[1]s: "before"}.`, title)
	}
	return true
}

// namesRows reports whether most cells of a column name other rows. Numbers may do so by chance, so with those it is only sure
// if some row names none, and all point one way.
func (r *reader) namesRows(x *index, at int) (naming, sure bool) {
	count, all, backward, forward, words := 0, 0, false, false, false
	for i := range r.entries {
		e := &r.entries[i]
		if isNothing(e.at(at)) || e.at(at) == "0" && x.ids["0"] == nil {
			continue
		}
		refs, unknown := x.references(e.at(at), e, false)
		if all++; unknown != "" || refs == nil || slices.ContainsFunc(refs, func(ref reference) bool { return ref.task == i }) {
			continue
		}
		for _, ref := range refs {
			backward, forward = backward || ref.task < i, forward || ref.task > i
		}
		count, words = count+1, words || !isNumber(e.at(at)) || len(refs) > 1
	}
	if words {
		return 2*count > all, true
	}
	return count > 0 && count == all && all < len(r.entries), backward != forward
}

// looksLike says what a column may be that would change the plan, with the key for that. It is empty if it looks harmless.
func (r *reader) looksLike(at int, cells []string) (looks, key string) {
	h := &r.headings[at]
	distinct := len(slices.Compact(slices.Sorted(slices.Values(cells))))
	isName := func(cell string) bool {
		_, yesOrNo := truthOf(cell)
		return !yesOrNo && len(strings.Fields(cell)) <= 6 && strings.ContainsFunc(cell, unicode.IsLetter)
	}
	switch {
	case slices.ContainsFunc(cells, func(cell string) bool {
		return anyStarts(wordsOf(cell), "done complete finished erledigt termine conclu")
	}) && anyStarts(h.words, "stat etat estado"):
		return "progress", keyComplete
	case anyStarts(h.words, "priorit") && r.has(keyDue):
		return "weights for the due dates", keyWeight
	case h.isHarmless() || anyStarts(h.words, "stat etat estado"):
		return "", ""
	case share(cells, isDate) > 0.5:
		return "dates", keyDue
	case share(cells, hasUnit) > 0.5 || share(cells, isLength) > 0.5 && (h.unit != 0 || anyStarts(h.words, "time zeit temps tiempo tempo wait delay lead")):
		return "amounts of time", keySetup
	case share(cells, isNumber) > 0.5 && !r.isRunningNumber(cells):
		if h.rank(&meaning{more: "quantity qty pieces pcs units menge stuckzahl quantite cantidad quantidade"}) >= 0 && r.has(keyDuration) {
			return fmt.Sprintf(`quantities, which count if %q is mapped to "perPiece"`, r.title(r.position(keyDuration))), keyQuantity
		}
		return "quantities", keyQuantity
	case share(cells, isName) > 0.5 && (distinct < len(cells) || share(cells, isCapitalised) == 1 && !r.has(keyUses)):
		return "people or machines", keyUses
	}
	return "", ""
}

// isRunningNumber reports whether cells only count the rows, from 0 or 1.
func (r *reader) isRunningNumber(cells []string) bool {
	first, _ := operationNumber(cells[0])
	for i, cell := range cells {
		if v, _ := operationNumber(cell); v != first+float64(i) {
			return false
		}
	}
	return first <= 1 && len(cells) > 2 && len(cells) == len(r.rows)
}

func isCapitalised(cell string) bool {
	return !slices.ContainsFunc(strings.Fields(cell), func(word string) bool { return unicode.IsLower([]rune(word)[0]) })
}
