package quiz

import (
	"fmt"
	"slices"
	"strings"

	"github.com/leeway-solver/leeway/core/internal/base/random"
)

// These make the problems of seeds. Stored assignments rely on them, so what they draw must never change.

// pairs draws so many different pairs of variables, in order.
func pairs(source *random.Source, variables, count int) (drawn [][2]rune) {
	var all []int
	for pair := range variables * variables {
		if pair/variables < pair%variables {
			all = append(all, pair)
		}
	}
	source.Shuffle(all)
	for _, pair := range slices.Sorted(slices.Values(all[:count])) {
		drawn = append(drawn, [2]rune{'a' + rune(pair/variables), 'a' + rune(pair%variables)})
	}
	return drawn
}

func declarations(domain string, variables int) *strings.Builder {
	text := &strings.Builder{}
	for x := range variables {
		fmt.Fprintf(text, "var %s: %c;\n", domain, 'a'+x)
	}
	return text
}

func comparisons(source *random.Source) string {
	forms, text := []string{"%c < %c", "%c > %c", "%c != %c", "%c = %c", "%c + 1 = %c", "%c + %c = 5", "%c + %c <= 4", "%c + %c >= 6"}, declarations("1..4", 5)
	for _, pair := range pairs(source, 5, 5) {
		fmt.Fprintf(text, "constraint "+forms[source.Below(len(forms))]+";\n", pair[0], pair[1])
	}
	return text.String()
}

func colouring(source *random.Source) string {
	text := declarations("1..3", 6)
	for _, pair := range pairs(source, 6, 8) {
		fmt.Fprintf(text, "constraint %c != %c;\n", pair[0], pair[1])
	}
	return text.String()
}

func project(source *random.Source) string {
	const tasks = 7
	text := "task,duration,after\n"
	for task := range tasks {
		var after []string
		for earlier := max(task-3, 0); earlier < task && task > 1; earlier++ {
			if source.Below(2) == 0 || earlier == task-1 && after == nil {
				after = append(after, string('A'+rune(earlier)))
			}
		}
		text += fmt.Sprintf("%c,%d,%s\n", 'A'+task, source.Between(1, 8), strings.Join(after, ";"))
	}
	return text
}
