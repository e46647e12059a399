// Package jsondoc reads JSON so that every complaint can name its line, column and path.
package jsondoc

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/leeway-solver/leeway/core/internal/format/source"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// document holds each key and value as a span of the text, in the order of their starts.
type document struct {
	text    []byte
	spans   []span
	locator *source.Locator
	// failure is the first complaint about any node. Later ones are often its echoes.
	failure error
}

type span struct {
	start, end int32
	// next is the first span that is not inside this one.
	next int32
}

// Parse checks the syntax and returns the outermost value.
// The values of the bulk keys are not broken into nodes; Rows reads them.
func Parse(text []byte, bulkKeys ...string) (Node, error) {
	d := &document{text: text, locator: source.NewLocator(text)}
	// Most spans are a key or its value.
	d.spans = make([]span, 0, min(3*bytes.Count(text, []byte(":")), len(text)/4))
	decoder := jsontext.NewDecoder(bytes.NewBuffer(text))
	var open []int
	for bulk := false; len(open) > 0 || len(d.spans) == 0; {
		start := skip(text, int(decoder.InputOffset()), ",:")
		var token jsontext.Token
		var err error
		if bulk {
			_, err = decoder.ReadValue()
		} else {
			token, err = decoder.ReadToken()
		}
		if err != nil {
			return Node{}, d.syntaxError(err)
		}
		end := int32(decoder.InputOffset())
		switch kind := token.Kind(); kind {
		case '}', ']':
			closed := &d.spans[open[len(open)-1]]
			closed.end, closed.next = end, int32(len(d.spans))
			open = open[:len(open)-1]
		case '{', '[':
			if open = append(open, len(d.spans)); len(open) > model.MaxNesting {
				return Node{}, d.locator.Place(start).Errorf("the JSON exceeds the limit of 500 levels of nesting")
			}
			fallthrough
		default:
			d.spans = append(d.spans, span{int32(start), end, int32(len(d.spans) + 1)})
		}
		container, read := decoder.StackIndex(decoder.StackDepth())
		bulk = container == '{' && read%2 == 1 && slices.Contains(bulkKeys, token.String())
	}
	if rest := skip(text, int(decoder.InputOffset()), ""); rest < len(text) {
		return Node{}, d.locator.Place(rest).Errorf("malformed JSON: there is more text after its end")
	}
	return Node{d, 0}, nil
}

func (d *document) syntaxError(err error) error {
	var syntax *jsontext.SyntacticError
	if errors.Is(err, io.ErrUnexpectedEOF) || !errors.As(err, &syntax) {
		return d.locator.Place(len(bytes.TrimRight(d.text, " \t\r\n"))).Errorf("malformed JSON: it ends too soon; a bracket or quote is not closed")
	}
	place := d.locator.Place(int(syntax.ByteOffset))
	switch cause := syntax.Err.Error(); {
	case errors.Is(err, jsontext.ErrDuplicateName):
		return place.Errorf("malformed JSON: the key %q is given twice", syntax.JSONPointer.LastToken())
	default:
		return place.Errorf("malformed JSON: %s", cause)
	}
}

// skip passes over white space and the given separators.
func skip(text []byte, at int, separators string) int {
	for at < len(text) && (isSpace(text[at]) || strings.IndexByte(separators, text[at]) >= 0) {
		at++
	}
	return at
}

func isSpace(b byte) bool { return b == ' ' || b == '\n' || b == '\r' || b == '\t' }
