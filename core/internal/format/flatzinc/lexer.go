package flatzinc

import (
	"strconv"
	"strings"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// lexer has one token at a time, as a piece of the text. The last is empty.
type lexer struct {
	text, token string
	end, line   int
}

func isDigit(b byte) bool { return '0' <= b && b <= '9' }

func isLetter(b byte) bool { return b == '_' || 'a' <= b|0x20 && b|0x20 <= 'z' || b >= 0x80 }

func (l *lexer) place() fault.Place { return fault.Place{Line: l.line} }

func (l *lexer) byteAt(at int) byte {
	if at < len(l.text) {
		return l.text[at]
	}
	return 0
}

func (l *lexer) skipSpace() {
	for inComment := false; l.end < len(l.text); l.end++ {
		switch b := l.text[l.end]; {
		case b == '\n':
			l.line, inComment = l.line+1, false
		case b == '%':
			inComment = true
		case b > ' ' && !inComment:
			return
		}
	}
}

// next moves on, and returns the token that it leaves.
func (l *lexer) next() string {
	l.skipSpace()
	left, start := l.token, l.end
	switch first := l.byteAt(start); {
	case start == len(l.text):
	case isLetter(first):
		for l.end++; isLetter(l.byteAt(l.end)) || isDigit(l.byteAt(l.end)); {
			l.end++
		}
	case isDigit(first) || first == '-':
		for l.end++; l.goesOnAsNumber(); {
			l.end++
		}
	case first == '"' || first == '\'':
		l.skipQuoted(first)
	case (first == '.' || first == ':') && l.byteAt(start+1) == first:
		l.end += 2
	default:
		l.end++
	}
	l.token = l.text[start:l.end]
	return left
}

func (l *lexer) goesOnAsNumber() bool {
	b := l.byteAt(l.end)
	return isDigit(b) || isLetter(b) || b == '.' && isDigit(l.byteAt(l.end+1)) || (b == '-' || b == '+') && l.text[l.end-1]|0x20 == 'e'
}

func (l *lexer) skipQuoted(quote byte) {
	for l.end++; l.byteAt(l.end) != quote; l.end++ {
		if l.byteAt(l.end) == '\\' {
			l.end++
		}
		if l.end >= len(l.text) || l.text[l.end] == '\n' {
			l.place().Failf("this quote is not closed")
		}
	}
	l.end++
}

func (l *lexer) accept(token string) bool {
	if l.token != token {
		return false
	}
	l.next()
	return true
}

func (l *lexer) require(token string) {
	if !l.accept(token) {
		l.unexpected(token)
	}
}

func (l *lexer) unexpected(wanted string) {
	if l.token == "" {
		l.place().Failf("the text ends where %s should follow", wanted)
	}
	l.place().Failf("expected %s, found %q", wanted, fault.Shorten(l.token))
}

func (l *lexer) atName() bool { return l.token != "" && (isLetter(l.token[0]) || l.token[0] == '\'') }

func (l *lexer) name() string {
	if !l.atName() {
		l.unexpected("a name")
	}
	return l.next()
}

func (l *lexer) atNumber() bool {
	return l.token != "" && (isDigit(l.token[0]) || l.token[0] == '-') || l.token == "infinity"
}

// number reports whether it is an integer. An infinity is the largest that there is.
func (l *lexer) number() (value int, isInteger bool) {
	text, base := l.token, 10
	if strings.Contains(text, "0x") || strings.Contains(text, "0o") {
		base = 0
	}
	number, err := strconv.ParseInt(text, base, 64)
	switch {
	case strings.HasSuffix(text, "infinity"):
		if number = model.MaxDerived; text[0] == '-' {
			number = -number
		}
	case err != nil && strings.ContainsAny(text, ".eE"):
		l.next()
		return 0, false
	case err != nil && strings.Trim(text, "-0123456789") != "" || text == "" || text == "-":
		l.unexpected("a number")
	case err != nil || max(number, -number) > model.MaxDerived:
		l.place().Failf("%s exceeds the limit of ±2^53", fault.Shorten(text))
	}
	l.next()
	return int(number), true
}

// quoted reads a string.
func (l *lexer) quoted() string {
	text := l.next()
	if text = text[1 : len(text)-1]; strings.Contains(text, `\`) {
		return strings.NewReplacer(`\\`, `\`, `\"`, `"`, `\'`, `'`, `\n`, " ", `\t`, " ").Replace(text)
	}
	return text
}
