package fault

import (
	"fmt"
	"strings"
)

const longestQuote = 60

// Shorten cuts a piece of the user's text to a length that suits a message.
func Shorten(text string) string {
	count := 0
	for at := range text {
		if count++; count > longestQuote {
			return text[:at] + "…"
		}
	}
	return text
}

// Suggest returns `; did you mean "x"?` for the known word nearest to a misspelt one, or nothing.
func Suggest(word string, known []string) string {
	if len(word) > longestQuote {
		return ""
	}
	best, least := "", min(2, len(word)/3)+1
	for _, candidate := range known {
		if gap := len(candidate) - len(word); gap >= least || -gap >= least {
			continue
		}
		if d := editDistance(strings.ToLower(word), strings.ToLower(candidate)); d < least {
			best, least = candidate, d
		}
	}
	if best == "" {
		return ""
	}
	return fmt.Sprintf("; did you mean %q?", best)
}

// Unknown words the error for a name that is none of a few known ones.
func Unknown(kind, word string, known []string) string {
	hint := Suggest(word, known)
	if hint == "" {
		hint = "; expected one of: " + strings.Join(known, ", ")
	}
	return fmt.Sprintf("unknown %s %q%s", kind, Shorten(word), hint)
}

// Listed names the first few.
func Listed(names []string) string {
	const mostNamed = 5
	if len(names) > mostNamed {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:mostNamed], ", "), len(names)-mostNamed)
	}
	return strings.Join(names, ", ")
}

func editDistance(a, b string) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		diagonal := row[0]
		row[0] = i + 1
		for j := range len(b) {
			if a[i] != b[j] {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}
