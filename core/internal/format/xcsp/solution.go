package xcsp

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// WriteSolution writes values as an <instantiation>, under the names that Write gives the variables.
func WriteSolution(p *model.Problem, values []int, optimal bool) []byte {
	var names, words []string
	for x, name := range newNaming(p).names {
		if v := &p.Variables[x]; !v.Hidden {
			word := strconv.Itoa(values[x])
			if v.Symbols != nil && v.Symbols[values[x]] == identifier(v.Symbols[values[x]]) {
				word = v.Symbols[values[x]]
			}
			names, words = append(names, name), append(words, word)
		}
	}
	attributes := map[bool]string{true: ` type="optimum"`, false: ` type="solution"`}[optimal && hasObjective(p)]
	if hasObjective(p) {
		attributes += fmt.Sprintf(` cost="%d"`, values[p.Objective.Variable])
	}
	return fmt.Appendf(nil, "<instantiation%s>\n  <list> %s </list>\n  <values> %s </values>\n</instantiation>\n", attributes, strings.Join(names, " "), strings.Join(words, " "))
}

// ReadSolution reads an <instantiation> as the values of some of the problem's variables.
func ReadSolution(text []byte, p *model.Problem) (values map[int]int, err error) {
	defer fault.Catch(&err)
	root, n := parseXML(text), newNaming(p)
	if root.name != "instantiation" {
		root.Failf("expected a solution as an <instantiation>, found <%s>", fault.Shorten(root.name))
	}
	c, numbers := &call{reader: &reader{Builder: model.NewBuilder(), arrays: n.sizes}, element: root}, []int{}
	for x, name := range n.names {
		if name != "" {
			c.addVariable(name, domain{}, root.Place)
			numbers = append(numbers, x)
		}
	}
	list, given := c.list(root.need("list")), root.need("values")
	words, values := c.wordsOf(given), map[int]int{}
	c.expectLength(given, len(words), len(list))
	for i, word := range words {
		if list[i].Op != model.Var {
			root.Failf("entry %d of the list is no variable", i+1)
		}
		x := numbers[list[i].Value]
		if rank := slices.Index(p.Variables[x].Symbols, word); rank >= 0 && !isNumber(word) {
			values[x] = rank
		} else if word != "*" {
			values[x] = given.integer(word)
		}
	}
	return values, nil
}
