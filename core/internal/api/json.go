package api

import (
	"bytes"
	"encoding/json"
	"slices"
	"strings"
)

const rowTimes = "tasks.*.start tasks.*.end tasks.*.slack tasks.*.float tasks.*.moved"

// MarshalJSON writes times in the user's unit.
func (r Result) MarshalJSON() ([]byte, error) {
	type plain Result
	times := strings.Fields("score bound distance neighbours.* objective limit horizon leastHorizon coverings front.*.limit front.*.objective front.*.score " +
		"overloads.*.from overloads.*.to " + rowTimes)
	// A large problem is slow to scan, so a value that no other key can have stands in for it.
	const key, standIn = `"problem":`, "[[]]"
	problem := r.Problem
	if len(problem) > 0 {
		r.Problem = json.RawMessage(standIn)
	}
	text, err := inUnits(plain(r), r.Scale, slices.DeleteFunc(times, func(path string) bool { return slices.Contains(r.counts, path) }))
	if before, after, found := bytes.Cut(text, []byte(key+standIn)); found {
		text = slices.Concat(before, []byte(key), problem, after)
	}
	return text, err
}

// MarshalJSON writes times in the user's unit.
func (r Report) MarshalJSON() ([]byte, error) {
	type plain Report
	return inUnits(plain(r), r.Scale, strings.Fields("score evenness objective limit horizon stress.finish.* histogram.*.finish variables.*.* overloads.*.from overloads.*.to "+rowTimes))
}

// MarshalJSON writes times in the user's unit.
func (o Outline) MarshalJSON() ([]byte, error) {
	type plain Outline
	text, err := inUnits(plain(o), o.Scale, strings.Fields("horizon tasks.*.duration tasks.*.release tasks.*.deadline tasks.*.due tasks.*.machines.* resources.*.breaks.*.*"))
	if err != nil || o.Parts <= 1 {
		return text, err
	}
	return inUnits(json.RawMessage(text), o.Parts, strings.Fields("tasks.*.uses.* resources.*.capacity"))
}

// MarshalJSON writes times in the user's unit.
func (k KnockOn) MarshalJSON() ([]byte, error) {
	type plain KnockOn
	return inUnits(plain(k), k.Outline.Scale, strings.Fields(rowTimes))
}

// inUnits is a value as JSON, with the numbers at some paths divided by the scale.
func inUnits(value any, scale int, paths []string) ([]byte, error) {
	text, err := encode(value)
	if scale <= 1 || err != nil {
		return text, err
	}
	var tree any
	if err := json.Unmarshal(text, &tree); err != nil {
		return nil, err
	}
	for _, path := range paths {
		divide(tree, strings.Split(path, "."), float64(scale))
	}
	return encode(tree)
}

func encode(value any) ([]byte, error) {
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(value)
	return text.Bytes(), err
}

// divide follows a path, in which * stands for every key or index.
func divide(tree any, path []string, scale float64) any {
	if number, isNumber := tree.(float64); isNumber && len(path) == 0 {
		return number / scale
	} else if len(path) == 0 {
		return tree
	}
	switch branches := tree.(type) {
	case []any:
		for i := range branches {
			branches[i] = divide(branches[i], path[1:], scale)
		}
	case map[string]any:
		for key, branch := range branches {
			if path[0] == "*" || path[0] == key {
				branches[key] = divide(branch, path[1:], scale)
			}
		}
	}
	return tree
}
