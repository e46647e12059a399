// Package source turns the bytes of a file into UTF-8 text, and offsets in it into lines and columns.
package source

import (
	"bytes"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
)

// MaxBytes is the size of the largest input.
const MaxBytes = 256 << 20

// Decode unpacks a file if it is compressed, and gives its text as UTF-8 with plain line ends. It never alters data.
func Decode(data []byte) ([]byte, error) {
	text, _, err := DecodeGuessing(data)
	return text, err
}

// DecodeGuessing is Decode, and reports whether the text was not Unicode, and so was taken as Windows-1252.
func DecodeGuessing(data []byte) (text []byte, guessed bool, err error) {
	if len(data) > MaxBytes {
		return nil, false, fault.Errorf("the input exceeds the limit of 256 MB")
	} else if text, err = unpack(data); err != nil {
		return nil, false, err
	}
	if order, wide := utf16Order(text); wide {
		if text, err = unicode.UTF16(order, unicode.UseBOM).NewDecoder().Bytes(text); err != nil {
			return nil, false, fault.Errorf("the input is not valid UTF-16: %v", err)
		}
	}
	// Some editors end a file with Ctrl-Z.
	text = bytes.TrimSuffix(bytes.TrimPrefix(text, []byte("\ufeff")), []byte("\x1a"))
	switch {
	case bytes.HasPrefix(text, []byte("PK\x03\x04")) || bytes.HasPrefix(text, []byte("\xd0\xcf\x11\xe0")):
		return nil, false, fault.Errorf("the input is a workbook or an archive; save it as CSV, or as an .xlsx file without a password")
	case bytes.IndexByte(text[:min(len(text), 64)], 0) >= 0:
		return nil, false, fault.Errorf("the input is not text; save it as UTF-8")
	case !utf8.Valid(text):
		text, guessed = fromWindows1252(text), true
	}
	if bytes.IndexByte(text, '\r') >= 0 {
		text = bytes.ReplaceAll(bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n")), []byte("\r"), []byte("\n"))
	}
	return text, guessed, nil
}

// utf16Order goes by the byte-order mark, or else by the zero halves of the first two characters.
func utf16Order(data []byte) (order unicode.Endianness, wide bool) {
	zeros := func(at int) bool {
		return len(data) >= 4 && data[at] == 0 && data[at+2] == 0 && data[1-at] != 0 && data[3-at] != 0
	}
	if bytes.HasPrefix(data, []byte("\xfe\xff")) || zeros(0) {
		return unicode.BigEndian, true
	}
	return unicode.LittleEndian, bytes.HasPrefix(data, []byte("\xff\xfe")) || zeros(1)
}

// fromWindows1252 keeps what is valid UTF-8, as a file that two programs have written to holds both.
func fromWindows1252(data []byte) []byte {
	text := make([]byte, 0, len(data)+len(data)/8)
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(data[0])
		}
		text, data = utf8.AppendRune(text, r), data[size:]
	}
	return text
}

// Locator finds places in a text. It is quick when asked for one near the last.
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
	if between := l.text[min(offset, l.offset):l.offset]; bytes.IndexByte(between, '\n') >= 0 {
		l.offset = bytes.LastIndexByte(l.text[:offset], '\n') + 1
		l.place = fault.Place{Line: l.place.Line - bytes.Count(between, []byte("\n")), Column: 1}
	} else if len(between) > 0 {
		l.offset, l.place.Column = offset, l.place.Column-utf8.RuneCount(between)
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
