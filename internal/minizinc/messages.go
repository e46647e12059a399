package minizinc

import (
	"cmp"
	"encoding/json"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/leeway-solver/leeway/core"
)

const dataStem = "leeway-data"

// message is one of the compiler's stream of JSON.
type message struct {
	Type, What, Message string
	Location            location
	Stack               []struct{ Location location }
	Output              json.RawMessage
}

type location struct {
	Filename               string
	FirstLine, FirstColumn int
}

// messages passes over lines that are none.
func (o Outcome) messages() (list []message) {
	for rest := o.Printed; rest != ""; {
		var m message
		decoder := json.NewDecoder(strings.NewReader(rest))
		if decoder.Decode(&m) == nil {
			list, rest = append(list, m), rest[decoder.InputOffset():]
		} else {
			_, rest, _ = strings.Cut(strings.TrimSpace(rest), "\n")
		}
	}
	return list
}

// placeIn is the innermost place that a message has in a file whose name starts so.
func (m *message) placeIn(file string) location {
	places := []location{m.Location}
	for _, frame := range slices.Backward(m.Stack) {
		places = append(places, frame.Location)
	}
	for _, place := range places {
		if strings.HasPrefix(baseName(place.Filename), file) && place.FirstLine > 0 {
			return place
		}
	}
	return location{}
}

func baseName(file string) string { return path.Base(strings.ReplaceAll(file, `\`, "/")) }

// fault is the compiler's first error. Its column holds only if the model was given as it is written.
func (o Outcome) fault(asWritten bool) *core.Error {
	const longest = 400
	all := o.messages()
	at := slices.IndexFunc(all, func(m message) bool { return m.Type == "error" })
	if at < 0 {
		said := []rune(oneLine(cmp.Or(o.Complaint, o.Printed, "it gave no reason")))
		return &core.Error{Message: "MiniZinc has failed: " + string(said[:min(len(said), longest)])}
	}
	m := &all[at]
	text := oneLine(m.Message)
	if m.What != "" && m.What != "error" && !strings.HasPrefix(text, m.What) {
		text = m.What + ": " + text
	}
	if strings.Contains(text, "open file") || m.What == "include error" {
		text += " Put it beside the model, drop the two together, or give it in the option files."
	}
	switch inModel, inData, file := m.placeIn(modelFile), m.placeIn(dataStem), baseName(m.Location.Filename); {
	case inData.FirstLine > 0:
		return &core.Error{Message: fmt.Sprintf("the data: line %d: %s", inData.FirstLine, text)}
	case inModel.FirstLine > 0 && asWritten:
		return &core.Error{Message: text, Line: inModel.FirstLine, Column: inModel.FirstColumn}
	case inModel.FirstLine > 0:
		return &core.Error{Message: text, Line: inModel.FirstLine}
	case m.Location.FirstLine > 0 && file != descriptionFile:
		return &core.Error{Message: fmt.Sprintf("%s: line %d: %s", file, m.Location.FirstLine, text)}
	}
	return &core.Error{Message: text}
}
