package sheet

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// numbers reads those of one sheet.
type numbers struct {
	// mark is the decimal mark, if the option gives it. Shown is the one that the cells show, if they agree.
	mark, shown byte
	disagree    bool
	separator   rune
	// largest is the greatest number that can be read in only one way.
	largest float64
}

// newNumbers looks at the numbers among some cells.
func newNumbers(option string, separator rune, cells []string) *numbers {
	n := &numbers{mark: map[string]byte{"point": '.', "comma": ','}[option], separator: separator}
	for _, cell := range cells {
		text, _ := cutNumber(cell)
		if v, ok := parseNumber(text, markOf(text)); ok && !ambiguous(text) && !isDate(cell) {
			if n.largest = max(n.largest, v); markOf(text) != 0 {
				n.shown, n.disagree = markOf(text), n.disagree || n.shown != 0 && n.shown != markOf(text)
			}
		}
	}
	return n
}

// ambiguous reports whether a mark could as well set off thousands, as in 1,250.
func ambiguous(text string) bool {
	at := strings.IndexAny(text, ".,")
	return at >= 1 && at <= 3 && len(text) == at+4 && text[0] != '0' && isDigits(text[:at]+text[at+1:])
}

func markOf(text string) byte {
	at := strings.LastIndexAny(text, ".,")
	if at < 0 {
		return 0
	} else if strings.Count(text, text[at:at+1]) > 1 {
		return otherMark(text[at])
	}
	return text[at]
}

func otherMark(mark byte) byte { return '.' + ',' - mark }

// cutNumber parts a text into the number that it starts with, and the rest.
func cutNumber(text string) (number, rest string) {
	if _, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64); err == nil && isDigits(text[:1]) && isDigits(text[len(text)-1:]) && !strings.ContainsAny(text, "xX_") {
		return text, ""
	}
	end := strings.IndexFunc(text, func(r rune) bool {
		return !unicode.IsDigit(r) && !unicode.IsSpace(r) && !strings.ContainsRune(".,/'’", r)
	})
	if end < 0 {
		end = len(text)
	}
	return strings.TrimSpace(text[:end]), text[end:]
}

// parseNumber reads one from 0 up, which may have an exponent or be a fraction such as 1 1/2.
func parseNumber(text string, mark byte) (float64, bool) {
	if strings.ContainsAny(text, "eE") {
		v, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
		return v, err == nil && v >= 0
	} else if above, below, found := strings.Cut(text, "/"); found {
		parts := append([]string{"0"}, strings.Fields(above)...)
		whole, first := strconv.Atoi(parts[max(len(parts)-2, 0)])
		numerator, second := strconv.Atoi(parts[len(parts)-1])
		denominator, third := strconv.Atoi(below)
		return float64(whole) + float64(numerator)/float64(max(denominator, 1)), first == nil && second == nil && third == nil && len(parts) <= 3 && numerator < denominator
	} else if mark == 0 {
		mark = '.'
	}
	whole, decimals, _ := strings.Cut(text, string(mark))
	groups := strings.FieldsFunc(whole, func(r rune) bool { return r == rune(otherMark(mark)) || unicode.IsSpace(r) || r == '\'' || r == '’' })
	whole = strings.Join(groups, "")
	if !isDigits(whole+decimals) || whole+decimals == "" || len(groups) > 1 && slices.ContainsFunc(groups[1:], func(group string) bool { return len(group) != 3 }) {
		return 0, false
	}
	v, err := strconv.ParseFloat("0"+whole+"."+decimals, 64)
	return v, err == nil
}

func isNumber(cell string) bool {
	text, rest := cutNumber(cell)
	_, ok := parseNumber(text, markOf(text))
	return ok && rest == ""
}

// markFor is the decimal mark in a number that can be read in two ways, or 0 if nothing shows it.
func (n *numbers) markFor(text string) byte {
	const mostTimesLarger = 50
	own := markOf(text)
	// Commas between cells go with decimal points, and semicolons with decimal commas.
	usual := map[rune]byte{',': '.', ';': ','}[n.separator]
	switch thousands, _ := parseNumber(text, otherMark(own)); {
	case n.mark != 0:
		return n.mark
	case n.disagree:
		return 0
	case n.shown == own || n.shown == 0 && usual == own:
		return own
	case n.shown != 0 && usual != own && thousands <= mostTimesLarger*n.largest:
		return n.shown
	}
	return 0
}

// read reports false if the text is no number. It refuses one that is too large, or could be either of two.
func (n *numbers) read(r row, what, text string) (float64, bool) {
	mark := markOf(text)
	if ambiguous(text) {
		if mark = n.markFor(text); mark == 0 {
			r.fail("the %s %s may be a fraction or thousands; set the option decimal to point or comma", what, text)
		}
	}
	v, ok := parseNumber(text, mark)
	if ok && v > model.MaxValue {
		r.fail("the %s %s exceeds the limit of 2^31", what, fault.Shorten(text))
	}
	return v, ok
}

// plain reads a cell that is a number and nothing else.
func (n *numbers) plain(r row, what, cell string) float64 {
	text, rest := cutNumber(cell)
	v, ok := n.read(r, what, text)
	if !ok || rest != "" {
		r.fail("the %s must be a number from 0 up, such as 3 or 1.5, not %q", what, fault.Shorten(cell))
	}
	return v
}
