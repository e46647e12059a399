// Package source turns the bytes of a file into UTF-8 text, and offsets in it into lines and columns.
package source

import (
	"bytes"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/leeway-solver/leeway/core/internal/fault"
)

// MaxBytes is the size of the largest input.
const MaxBytes = 256 << 20

// Decode follows a byte-order mark, and otherwise takes the bytes as UTF-8. It never alters data.
func Decode(data []byte) ([]byte, error) {
	if len(data) > MaxBytes {
		return nil, fault.Errorf("the input exceeds the limit of 256 MB")
	}
	if bytes.HasPrefix(data, []byte("\xff\xfe")) || bytes.HasPrefix(data, []byte("\xfe\xff")) {
		decoded, _, err := transform.Bytes(unicode.BOMOverride(transform.Nop), data)
		if err != nil {
			return nil, fault.Errorf("the input is not valid UTF-16: %v", err)
		}
		data = decoded
	}
	// Some editors end a file with Ctrl-Z.
	text := bytes.TrimSuffix(bytes.TrimPrefix(data, []byte("\ufeff")), []byte("\x1a"))
	if bytes.IndexByte(text[:min(len(text), 64)], 0) >= 0 {
		return nil, fault.Errorf("the input is not text, or is UTF-16 without a byte-order mark; save it as UTF-8")
	}
	if bytes.IndexByte(text, '\n') < 0 && bytes.IndexByte(text, '\r') >= 0 {
		text = bytes.ReplaceAll(text, []byte("\r"), []byte("\n"))
	}
	return text, nil
}

// Locator finds places in a text. It is quick when asked in increasing order.
type Locator struct {
	text   []byte
	offset int
	place  fault.Place
}

// NewLocator returns a locator for the text.
func NewLocator(text []byte) *Locator {
	return &Locator{text: text, place: fault.Place{Line: 1, Column: 1}}
}

// Place is the line and column of a byte offset.
func (l *Locator) Place(offset int) fault.Place {
	offset = min(offset, len(l.text))
	if offset < l.offset {
		*l = *NewLocator(l.text)
	}
	for _, b := range l.text[l.offset:offset] {
		if b == '\n' {
			l.place = fault.Place{Line: l.place.Line + 1, Column: 1}
		} else if utf8.RuneStart(b) {
			l.place.Column++
		}
	}
	l.offset = offset
	return l.place
}
