package sheet

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// This file has what all readers of cells share. Lists of words are in English, German, French, Spanish and Portuguese, as fold leaves them.

// fold gives a text in lower case and without accents.
func fold(text string) string {
	return strings.ReplaceAll(strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFD.String(text)), "ß", "ss")
}

// wordsOf lists the runs of letters and digits in a text, folded.
func wordsOf(text string) []string {
	return strings.FieldsFunc(fold(text), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) || r == 'º' })
}

// among reports whether a list, with spaces between its entries, has a word.
func among(word, list string) bool {
	for entry := range strings.FieldsSeq(list) {
		if entry == word {
			return true
		}
	}
	return false
}

// anyStarts reports whether any of the words starts with one of the stems.
func anyStarts(words []string, stems string) bool {
	for stem := range strings.FieldsSeq(stems) {
		if slices.ContainsFunc(words, func(word string) bool { return strings.HasPrefix(word, stem) }) {
			return true
		}
	}
	return false
}

func isDigits(text string) bool { return strings.Trim(text, "0123456789") == "" }

func isDash(r rune) bool { return unicode.Is(unicode.Pd, r) || r == '−' }

// isNothing reports whether a cell is empty, or says that it is.
func isNothing(cell string) bool {
	const longest = 14
	if strings.TrimFunc(cell, func(r rune) bool { return isDash(r) || strings.ContainsRune(" _./∅", r) }) == "" {
		return true
	} else if len(cell) > longest || isDigits(cell[:1]) {
		return false
	}
	return among(strings.Trim(fold(cell), "()[]<>. "), "none na n/a n.a nil null nan nothing unassigned keine keiner kein aucun aucune neant ninguno ninguna nenhum nenhuma")
}

// label is the text of a cell. A whole number, which a program may save as 3.0, gets a prefix.
func label(text, prefix string) string {
	if whole, decimals, _ := strings.Cut(strings.Replace(text, ",", ".", 1), "."); whole != "" && isDigits(whole) && decimals == strings.Repeat("0", len(decimals)) {
		return prefix + whole
	}
	return strings.Join(strings.Fields(text), " ")
}

func isWhole(cell string) bool { return cell != "" && isDigits(label(cell, "")) }

// isError reports whether a cell shows that a formula has failed, as #REF! does.
func isError(cell string) bool {
	code, _, _ := strings.Cut(cell, " ")
	return len(code) > 2 && code[0] == '#' && code == strings.ToUpper(code) && unicode.IsLetter([]rune(code)[1]) &&
		(strings.ContainsAny(code[len(code)-1:], "!?") || among(code, "#N/A #NV #N/D #UNCALCULATED #GETTING_DATA"))
}
