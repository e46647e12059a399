package sheet

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/leeway-solver/leeway/core/internal/format/draft"
)

// This file finds the tasks in the rows, and names them.

// entry is where a task stands in the sheet.
type entry struct {
	// row is its first. Others has those for the other machines that it may use.
	row
	others []row
	job    string
	// label is its name as the row gives it.
	label string
	// stage is its column in a flow shop, or -1.
	stage    int
	sequence float64
	parent   int
	// number counts the sheet's rows of tasks, from 1.
	number    int
	isSummary bool
}

// operationNumber reads 10, 0010, 10.5 or Op 10.
func operationNumber(cell string) (float64, bool) {
	digits := strings.TrimLeftFunc(cell, func(r rune) bool { return !unicode.IsDigit(r) })
	v, err := strconv.ParseFloat(strings.Replace(digits, ",", ".", 1), 64)
	prefix := strings.Join(wordsOf(strings.TrimSuffix(cell, digits)), "")
	return v, err == nil && (prefix == "" || among(prefix, "o op operation step ag avo"))
}

func (r *reader) readEntries() {
	// An operation that comes again with another machine may use either.
	firstOf := map[[3]string]int{}
	for number, line := range r.rows {
		e := entry{row: line, job: r.jobOf(line), label: label(r.cell(line, keyName), ""), stage: -1, parent: -1, number: number + 1}
		if name := line.at(r.position(keyName)); e.label == "" && strings.ContainsFunc(name, unicode.IsLetter) {
			e.label = label(name, "") // a task may be called NA
		}
		if r.has(keyStage) {
			r.addStages(e)
			continue
		}
		r.readSequence(&e)
		key := [3]string{e.job, e.label, r.cell(line, keySequence)}
		if at, again := firstOf[key]; again && key[1]+key[2] != "" && (key[2] != "" || at == len(r.entries)-1) && r.isAlternative(&r.entries[at], line) {
			r.entries[at].others = append(r.entries[at].others, line)
			r.note("An operation that has a row for each of several machines runs on one of them", line.line)
			continue
		}
		firstOf[key], r.entries = len(r.entries), append(r.entries, e)
	}
}

func (r *reader) jobOf(line row) string {
	job := label(r.cell(line, keyJob), "J")
	if line.at(r.position(keyJob)) == "" && r.has(keyJob) && (!r.has(keyAfter) || r.has(keySequence)) && len(r.entries) > 0 {
		job = r.entries[len(r.entries)-1].job
		r.note("A row without a job was taken to belong to the job above it", line.line)
	}
	if first, known := r.jobs[strings.ToLower(job)]; known && first != job {
		r.note("Names that differ only in letter case were taken for the same", line.line)
		job = first
	}
	r.jobs[strings.ToLower(job)] = job
	return job
}

func (r *reader) readSequence(e *entry) {
	cell, ok := r.cell(e.row, keySequence), false
	if e.sequence, ok = operationNumber(cell); !ok && cell != "" {
		e.fail("the sequence must be a number, not %q", cell)
	} else if !ok && r.has(keySequence) {
		e.sequence = -1
		r.warn("A row without a number in the sequence has no place in the order of its job", e.line)
	}
}

// machineColumn is the one that names a task's machine, or -1.
func (r *reader) machineColumn() int {
	for _, at := range r.positions(keyUses, keyResource, keyMachines) {
		if !r.forPeople[at] {
			return at
		}
	}
	return -1
}

func (r *reader) isAlternative(e *entry, line row) bool {
	at := r.machineColumn()
	return !isNothing(line.at(at)) && !isNothing(e.at(at)) && (r.has(keyJob) || r.cell(line, keyID) == r.cell(e.row, keyID)) &&
		!slices.ContainsFunc(append([]row{e.row}, e.others...), func(other row) bool { return strings.EqualFold(other.at(at), line.at(at)) })
}

// addStages adds a task for each machine that a job of a flow shop visits.
func (r *reader) addStages(e entry) {
	e.job = cmp.Or(e.job, e.label, fmt.Sprint("J", e.number))
	for _, at := range r.positions(keyStage) {
		if l, _ := glance(e.at(at)); !isNothing(e.at(at)) && (l.value > 0 || !isLength(e.at(at))) {
			e.stage, e.sequence, e.label = at, float64(at), r.stageName(at)
			r.entries = append(r.entries, e)
		}
	}
	r.note("Each column of times was taken for a machine, which every job visits in the order of the columns", r.header.line)
}

func (r *reader) stageName(at int) string {
	name := r.title(at)
	if bracket := strings.IndexAny(name, "(["); bracket > 0 && r.headings[at].unit != 0 {
		name = name[:bracket]
	}
	return label(name, "M")
}

// nameTasks numbers a task without a name within its job. If jobs share names, every name gets its job in front.
func (r *reader) nameTasks() {
	labels, counts := map[string]int{}, map[string]int{}
	shared := r.has(keyStage)
	for _, e := range r.entries {
		labels[e.label]++
		shared = shared || e.label != "" && labels[e.label] > 1
	}
	if len(r.entries) == 0 {
		r.header.fail("there are no tasks under this header")
	}
	r.plan.Tasks = make([]draft.Task, len(r.entries))
	for i, e := range r.entries {
		t := &r.plan.Tasks[i]
		counts[e.job]++
		switch t.Name, t.Place, t.Job = e.label, e.place(), e.job; {
		case t.Name == "" && t.Job == "":
			t.Name = fmt.Sprint("T", i+1)
		case t.Name == "" && r.cell(e.row, keySequence) != "" && !r.version1:
			t.Name = t.Job + "_" + label(r.cell(e.row, keySequence), "")
		case t.Name == "":
			t.Name = fmt.Sprint(t.Job, "_", counts[e.job])
		case shared && t.Job != "":
			t.Name = t.Job + "_" + t.Name
		}
		if e.stage < 0 {
			t.ID = cmp.Or(label(r.cell(e.row, keyID), ""), r.cell(e.row, keyWBS))
		}
	}
	r.tellApart()
}

// tellApart adds the id, the sequence or the number of the row to names that come more than once, if the sheet has some way to tell them apart.
func (r *reader) tellApart() {
	names, ids := map[string]int{}, map[string]int{}
	for i, t := range r.plan.Tasks {
		if first, again := ids[t.ID]; again && t.ID != "" && r.position(keyID) != r.position(keyName) && (r.has(keyAfter) || r.has(keyBefore)) && !r.has(keyJob) {
			r.entries[i].fail("the id %q is used twice (first on line %d)", t.ID, r.entries[first].line)
		}
		names[t.Name], ids[t.ID] = names[t.Name]+1, i
	}
	for i, e := range r.entries {
		t := &r.plan.Tasks[i]
		mark := cmp.Or(t.ID, label(r.cell(e.row, keySequence), ""))
		if mark == "" && (r.has(keyLevel) || r.has(keyParent) || r.has(keyStart)) {
			mark = strconv.Itoa(e.number)
		}
		if names[t.Name] > 1 && mark != "" && mark != e.label {
			t.Name += " (" + mark + ")"
			r.note("A name that comes more than once got the row's id or number after it", e.line)
		}
	}
}
