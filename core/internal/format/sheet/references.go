package sheet

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// This file finds the rows that a cell names.

// index finds tasks by what a cell may call them.
type index struct {
	// names has them by name and by label, inJobs by job and label, and folded by name in lower case.
	names, inJobs, folded, ids map[string][]int
	// idsFirst says that a word which is both an id and a name is the id.
	idsFirst bool
	// numbers has them by the numbers of their rows, if those may be used.
	numbers map[string]int
	// used says how the last task was found.
	used way
}

type way uint8

const (
	byName way = iota
	byOther
	byNumber
	// byRepeat is a name that several tasks have.
	byRepeat
)

func (r *reader) newIndex() *index {
	x := &index{names: map[string][]int{}, inJobs: map[string][]int{}, folded: map[string][]int{}, ids: map[string][]int{}}
	add := func(to map[string][]int, key string, i int) {
		if known := to[key]; key != "" && (len(known) == 0 || known[len(known)-1] != i) {
			to[key] = append(known, i)
		}
	}
	for i, e := range r.entries {
		t := &r.plan.Tasks[i]
		add(x.names, t.Name, i)
		add(x.folded, fold(t.Name), i)
		add(x.folded, fold(e.label), i)
		add(x.ids, t.ID, i)
		add(x.folded, fold(t.ID), i)
		for _, own := range []string{e.label, label(r.cell(e.row, keySequence), "")} {
			if own != "" {
				add(x.inJobs, e.job+"\n"+own, i)
			}
		}
		// Beside a column of codes, one of descriptions may be what links name.
		if at := slices.IndexFunc(r.headings, func(h heading) bool { return among(h.simple, "name taskname title description") }); at >= 0 {
			add(x.folded, fold(label(e.at(at), "")), i)
		}
	}
	for i, e := range r.entries {
		if code := r.cell(e.row, keyWBS); x.ids[code] == nil {
			add(x.ids, code, i)
		}
	}
	x.idsFirst = r.has(keyID) && !r.version1
	return x
}

// find looks a word up for an entry: among the tasks of its own job first, and then among all.
func (x *index) find(word string, from *entry) (task int, found bool) {
	word = strings.Join(strings.Fields(word), " ")
	if whole, found := strings.CutSuffix(word, ".0"); found && isDigits(whole) && x.ids[word] == nil {
		word = whole
	}
	lists := [][]int{x.inJobs[from.job+"\n"+word], x.names[word], x.ids[word], x.ids[strings.TrimLeft(word, "#0")]}
	if x.idsFirst && len(x.ids[word]) == 1 {
		lists[0] = x.ids[word]
	}
	if at := slices.IndexFunc(lists, func(list []int) bool { return list != nil }); at >= 0 {
		return x.only(lists[at], map[bool]way{false: byOther}[at < 2 && !x.idsFirst]), true
	} else if list := x.folded[fold(word)]; list != nil {
		return x.only(list, byOther), true
	}
	task, found = x.numbers[strings.TrimPrefix(word, "#")]
	x.used = byNumber
	return task, found
}

func (x *index) only(list []int, how way) int {
	if x.used = how; len(list) > 1 {
		x.used = byRepeat
	}
	return list[0]
}

// reference is a task that a cell names, with what follows its name.
type reference struct {
	task int
	way
	kind string
	// lag is its text, without the sign.
	lag      string
	negative bool
}

// linkType is FS, SS, FF or SF for any of their names, and otherwise empty.
func linkType(text string) string {
	word := strings.Join(wordsOf(text), "")
	for kind, names := range map[string]string{
		"FS": "fs ea fd fc ti finishtostart finishstart", "SS": "ss aa dd cc ii starttostart startstart",
		"FF": "ff ee tt finishtofinish finishfinish", "SF": "sf ae df cf it starttofinish startfinish",
	} {
		if among(word, names) {
			return kind
		}
	}
	return ""
}

// readSuffix reads what follows a task's name in 2SS+3d, 2FS-1 day, A (FF) and A+2.
func (ref *reference) readSuffix(text string) bool {
	text = strings.Trim(text, " :()[]")
	sign := strings.IndexFunc(text, func(r rune) bool { return r == '+' || isDash(r) })
	if sign < 0 {
		sign = len(text)
	}
	kind, lag := strings.Trim(text[:sign], " :()[],"), strings.TrimLeftFunc(text[sign:], func(r rune) bool { return r == '+' || isDash(r) || r == ' ' })
	ref.kind, ref.lag, ref.negative = linkType(kind), lag, sign < len(text) && text[sign] != '+'
	switch {
	case kind != "" && (ref.kind == "" || strings.ContainsAny(kind, ",;")):
		return false
	case sign == len(text):
		return kind != ""
	}
	// 1-3 is more likely a range than a lead, and 1+2 a list.
	bare := kind == "" && !hasUnit(lag) && ref.negative
	return !bare && (isLength(lag) || isNumber(strings.TrimRight(lag, "% ")))
}

func (x *index) reference(text string, from *entry) (ref reference, ok bool) {
	if ref.task, ok = x.find(text, from); ok {
		ref.way = x.used
		return ref, true
	}
	for end := len(text) - 1; end > 0; end-- {
		if next := text[end]; next >= '0' && next <= '9' || next&0xc0 == 0x80 {
			continue
		} else if task, found := x.find(text[:end], from); found && ref.readSuffix(text[end:]) {
			ref.task, ref.way = task, max(x.used, byOther)
			// "A+B" lists two tasks.
			if _, listed := x.find(ref.lag, from); ref.kind != "" || !listed {
				return ref, true
			}
		}
	}
	return ref, false
}

// references reads a list. Names may hold the marks that part them, so it takes the longest run of pieces that names a task.
// It gives the first piece that names none, if any.
func (x *index) references(cell string, from *entry, decimalComma bool) (refs []reference, unknown string) {
	const mostPieces = 16
	if ref, ok := x.reference(cell, from); ok && !strings.Contains(ref.lag, ",") {
		return []reference{ref}, ""
	}
	pieces := piecesOf(cell)
	for first := 0; first < len(pieces); first++ {
		last := min(first+mostPieces, len(pieces)) - 1
		for ; last >= first; last-- {
			ref, ok := x.reference(cell[pieces[first][0]:pieces[last][1]], from)
			if _, after, comma := strings.Cut(ref.lag, ","); ok && (!comma || decimalComma || !isDigits(after) && hasUnit(after)) {
				refs, first = append(refs, ref), last
				break
			}
		}
		if word := cell[pieces[first][0]:pieces[first][1]]; last < first && !isNothing(word) && !among(fold(word), "and und et y e 0 start") {
			rest := cell[pieces[first][0]:]
			return refs, strings.TrimSpace(cmp.Or(rest[:max(strings.IndexAny(rest, ",;|\n"), 0)], rest))
		}
	}
	return refs, ""
}

// piecesOf gives the bounds of the runs of a text between spaces and the marks that part a list.
func piecesOf(text string) (pieces [][2]int) {
	from := -1
	for at, r := range text + " " {
		if !unicode.IsSpace(r) && !strings.ContainsRune(",;|&/+", r) {
			if from < 0 {
				from = at
			}
		} else if from >= 0 {
			pieces, from = append(pieces, [2]int{from, at}), -1
		}
	}
	return pieces
}

// numberRows lets links name rows by their numbers: counted from the first task or, if byLine is set, as a spreadsheet does.
func (x *index) numberRows(entries []entry, byLine bool) {
	x.numbers = map[string]int{}
	for i, e := range slices.Backward(entries) {
		x.numbers[strconv.Itoa(map[bool]int{true: e.line, false: e.number}[byLine])] = i
	}
	delete(x.numbers, "0")
}
