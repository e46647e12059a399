package sheet

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
)

// mapping says what each column of a table is.
type mapping struct {
	headings []heading
	// keys has that of each column, which is empty if it is unread. Stated marks those that the user gave.
	keys   []string
	stated []bool
	// forPeople marks the columns of uses that name people, and not machines.
	forPeople []bool
	// doubles has the keys of columns that serve twice, as "Operation" may give both the name and the sequence.
	doubles map[string]int
	// version1 says that version 1 knew the heading of the durations, and found plain numbers under it.
	version1 bool
}

// position is that of the first column that has a key, or -1.
func (m *mapping) position(key string) int {
	if at, double := m.doubles[key]; double {
		return at
	}
	return slices.Index(m.keys, key)
}

func (m *mapping) has(key string) bool { return m.position(key) >= 0 }

// positions lists all the columns that have any of the keys.
func (m *mapping) positions(keys ...string) (found []int) {
	for at, key := range m.keys {
		if slices.Contains(keys, key) {
			found = append(found, at)
		}
	}
	return found
}

// cell is what a row says under a key, which is empty if that is nothing.
func (m *mapping) cell(r row, key string) string {
	if cell := r.at(m.position(key)); !isNothing(cell) {
		return cell
	}
	return ""
}

// title is what the user calls a column. Where the heading does not tell it from others, that is its number.
func (m *mapping) title(at int) string {
	text := m.headings[at].text
	if text == "" || slices.IndexFunc(m.headings, func(h heading) bool { return h.text == text }) < at {
		return fmt.Sprint("column ", at+1)
	}
	return text
}

// columns is the mapping as the option and the result have it.
func (m *mapping) columns(rows []row) map[string]string {
	columns := map[string]string{}
	for at, key := range m.keys {
		if m.headings[at].text != "" || len(filled(rows, at)) > 0 {
			columns[m.title(at)] = cmp.Or(key, keyIgnore)
		}
	}
	return columns
}

// newMapping has the columns that the user states, and no guess yet. It gives the titles that it does not find.
func newMapping(header row, stated map[string]string) (m *mapping, missing []string) {
	n := len(header.cells)
	m = &mapping{keys: make([]string, n), stated: make([]bool, n), forPeople: make([]bool, n), doubles: map[string]int{}}
	for _, text := range header.cells {
		m.headings = append(m.headings, readHeading(text))
	}
	for _, title := range slices.Sorted(maps.Keys(stated)) {
		at := -1
		for i := range slices.Backward(m.headings) {
			if own := m.title(i); own == title || (at < 0 || m.title(at) != title) && (fold(label(own, "")) == fold(label(title, "")) || title == fmt.Sprint("column ", i+1)) {
				at = i
			}
		}
		if at < 0 {
			missing = append(missing, title)
		} else {
			m.keys[at], m.stated[at] = canonical(stated[title]), true
		}
	}
	return m, missing
}

// canonical is the key that a word of the option columns stands for.
func canonical(word string) string {
	return cmp.Or(map[string]string{
		"task": keyName, "machine": keyResource, "predecessors": keyAfter, "successors": keyBefore, "changeover": keyChangeovers,
		"plannedStart": keyStart, "end": keyFinish, "mostLikely": keyDuration,
	}[word], word)
}

// checkStated refuses a key that there is not.
func checkStated(stated map[string]string) {
	keys := []string{keyResource, keyStage, keyIgnore}
	for _, m := range meanings() {
		if m.key != people {
			keys = append(keys, m.key)
		}
	}
	for _, title := range slices.Sorted(maps.Keys(stated)) {
		if !slices.Contains(keys, canonical(stated[title])) {
			fault.Throw(fault.Errorf("option columns: %q has the %s", fault.Shorten(title), fault.Unknown("key", stated[title], keys)))
		}
	}
}

// guesser fills in a mapping from the headings and the cells.
type guesser struct {
	*mapping
	rows     []row
	meanings []meaning
}

func (m *mapping) guess(rows []row) {
	g := &guesser{m, rows, meanings()}
	if at := g.best(keyDuration, nil); at >= 0 {
		m.version1 = among(m.headings[at].simple, g.meaning(keyDuration).first) && !slices.ContainsFunc(filled(rows, at), hasUnit)
	}
	g.take(keyPerPiece, nil)
	g.guessNames()
	g.guessResources()
	for _, key := range []string{keyAfter, keyBefore} {
		for g.add(key, nil) {
		}
	}
	for _, key := range []string{keyOptimistic, keyPessimistic, keyDuration, keySetup, keyChangeovers, keyRelease, keyDeadline, keyDue, keyWBS, keyParent, keyRemaining} {
		g.take(key, nil)
	}
	for _, key := range []string{keyStart, keyFinish, keyActualStart, keyActualEnd} {
		g.take(key, g.mostly(isMoment))
	}
	g.guessCompanions()
	g.guessUncertainty()
	g.guessStages()
}

func (g *guesser) meaning(key string) *meaning {
	return &g.meanings[slices.IndexFunc(g.meanings, func(m meaning) bool { return m.key == key })]
}

// best is the free column whose heading names a key most plainly, of those that suit, or -1.
func (g *guesser) best(key string, suits func(at int) bool) int {
	best, least, m := -1, 0, g.meaning(key)
	for at := range g.headings {
		if rank := g.headings[at].rank(m); g.keys[at] == "" && rank >= 0 && (best < 0 || rank < least) && (suits == nil || suits(at)) {
			best, least = at, rank
		}
	}
	return best
}

// add maps one more column to a key, and reports whether there was one.
func (g *guesser) add(key string, suits func(at int) bool) bool {
	at := g.best(key, suits)
	if at >= 0 {
		g.keys[at] = key
	}
	return at >= 0
}

// take maps a column to a key, unless it has one.
func (g *guesser) take(key string, suits func(at int) bool) {
	if !g.has(key) {
		g.add(key, suits)
	}
}

// mostly is the test that most cells of a column pass another. An empty column does.
func (g *guesser) mostly(test func(string) bool) func(at int) bool {
	return func(at int) bool {
		cells := filled(g.rows, at)
		return cells == nil || share(cells, func(cell string) bool { return test(cell) || isError(cell) }) > 0.5
	}
}

func (g *guesser) guessNames() {
	g.take(keyJob, nil)
	isID := func(at int) bool {
		return g.headings[at].rank(g.meaning(keyID)) >= 0 || g.has(keyJob) && g.headings[at].rank(g.meaning(keySequence)) >= 0 && g.numbered(at)
	}
	if !g.version1 {
		g.take(keyName, func(at int) bool { return !isID(at) && !g.numbered(at) })
	}
	// Version 1 made up names where it knew no heading for them.
	g.take(keyName, func(at int) bool {
		return !g.version1 || among(g.headings[at].simple, g.meaning(keyName).first) || !g.has(keyJob)
	})
	name := g.position(keyName)
	if g.has(keyJob) {
		g.take(keySequence, g.numbered)
		if !g.has(keySequence) && name >= 0 && g.headings[name].rank(g.meaning(keySequence)) >= 0 && g.numbered(name) {
			g.doubles[keySequence] = name
		}
	}
	g.take(keyID, g.distinct)
	g.take(keyID, func(at int) bool { return among(g.headings[at].simple, "id taskid activityid") })
	if !g.has(keyID) && name >= 0 && g.headings[name].rank(g.meaning(keyID)) >= 0 {
		g.doubles[keyID] = name
	}
	// Beside a column of names, one such as "Task" or "Activity" may only hold codes.
	if at := g.best(keyName, g.distinct); !g.has(keyID) && at >= 0 && !g.version1 && share(filled(g.rows, at), func(cell string) bool { return len(cell) <= 4 }) == 1 {
		g.keys[at] = keyID
	}
}

// numbered reports whether a column holds numbers of operations, such as 10 or Op 10.
func (g *guesser) numbered(at int) bool {
	return share(filled(g.rows, at), func(cell string) bool { _, ok := operationNumber(cell); return ok }) == 1
}

func (g *guesser) distinct(at int) bool {
	cells := slices.Sorted(slices.Values(filled(g.rows, at)))
	return len(cells) > 0 && len(cells) == len(slices.Compact(cells))
}

func (g *guesser) guessResources() {
	// "Machines" alone lists those that a task may use, unless it counts them.
	for g.add(keyMachines, func(at int) bool {
		return g.headings[at].simple != "machines" || !g.has(keyUses) && !g.mostly(isWhole)(at)
	}) {
	}
	if slices.ContainsFunc(g.positions(keyUses, keyResource), func(at int) bool { return g.stated[at] }) && g.has(keyResource) {
		return
	}
	g.add(keyUses, nil)
	general := slices.ContainsFunc(g.positions(keyUses), func(at int) bool { return anyStarts(g.headings[at].words, "res rec") })
	// A column of numbers under "Workers" says how many, and not who.
	names := func(at int) bool { return share(filled(g.rows, at), isNumber) < 0.5 }
	for first := !general; ; first = false {
		at := g.best(people, func(at int) bool { return names(at) && (first || g.headings[at].suggests(people) || g.repeats(at)) })
		if at < 0 {
			return
		}
		g.keys[at], g.forPeople[at] = keyUses, true
	}
}

// repeats reports whether a column has the heading of one that is read as uses.
func (g *guesser) repeats(at int) bool {
	return slices.ContainsFunc(g.positions(keyUses), func(other int) bool { return g.headings[other].simple == g.headings[at].simple })
}

// guessCompanions takes the columns that only mean something beside another, or with cells of the right kind.
func (g *guesser) guessCompanions() {
	if g.has(keyPerPiece) {
		g.take(keyQuantity, g.mostly(isNumber))
	}
	if g.has(keyChangeovers) {
		g.take(keyFamily, nil)
	}
	if g.has(keyDue) {
		g.take(keyWeight, func(at int) bool {
			return g.mostly(isNumber)(at) && len(g.headings[at].all) == len(g.headings[at].words)
		})
	}
	if g.has(keyAfter) || g.has(keyBefore) {
		g.take(keyLag, nil)
		g.take(keyType, func(at int) bool {
			return share(filled(g.rows, at), func(cell string) bool { return linkType(cell[:min(len(cell), 2)]) != "" || linkType(cell) != "" }) == 1
		})
	}
	g.take(keyUnit, func(at int) bool {
		return share(filled(g.rows, at), func(cell string) bool { u, _ := unitNamed(fold(cell)); return u != 0 }) == 1
	})
	g.take(keyMilestone, func(at int) bool {
		return share(filled(g.rows, at), func(cell string) bool { _, ok := truthOf(cell); return ok }) == 1
	})
	g.take(keyLevel, g.mostly(isNumber))
	g.take(keyComplete, g.mostly(func(cell string) bool {
		_, ok := truthOf(cell)
		return ok || isNumber(strings.TrimRight(cell, "% \u00a0"))
	}))
	// A textbook heads its three estimates a, m and b.
	if letters := []int{g.headed("a o to"), g.headed("m ml"), g.headed("b p tp")}; !g.has(keyDuration) && !slices.Contains(letters, -1) {
		g.keys[letters[0]], g.keys[letters[1]], g.keys[letters[2]] = keyOptimistic, keyDuration, keyPessimistic
	}
	if at := g.headed("work effort aufwand arbeit travail charge esfuerzo esforco trabalho"); at >= 0 && !g.givesDurations() {
		g.keys[at] = keyDuration
	}
}

func (g *guesser) headed(list string) int {
	for at := range g.headings {
		if g.keys[at] == "" && among(g.headings[at].simple, list) {
			return at
		}
	}
	return -1
}

func (m *mapping) givesDurations() bool {
	return m.has(keyDuration) || m.has(keyPerPiece) || m.has(keyStage) || m.has(keyStart) && m.has(keyFinish)
}

// guessStages finds a flow shop: a row for each job, and a column of times for each machine.
func (g *guesser) guessStages() {
	if g.givesDurations() || !g.has(keyJob) || g.has(keyUses) || g.has(keyMachines) || g.has(keyAfter) {
		return
	}
	var stages []int
	for at, key := range g.keys {
		h := &g.headings[at]
		// A machine may be called Setup or Finish.
		free := key == "" && !h.isHarmless() && h.rank(g.meaning(keyQuantity)) < 0 && !anyStarts(h.words, "total sum gesamt") || key == keySetup || key == keyFinish
		if free && !g.stated[at] && h.text != "" && share(filled(g.rows, at), isLength) > 0.5 {
			stages = append(stages, at)
		}
	}
	for _, at := range stages {
		if len(stages) > 1 {
			g.keys[at] = keyStage
		}
	}
}

func truthOf(cell string) (truth, ok bool) {
	word := fold(cell)
	truth = among(word, "yes y true x ja wahr oui vrai si sim verdadero verdadeiro done ✓ ✔")
	return truth, truth || among(word, "no n false nein falsch non faux nao falso")
}
