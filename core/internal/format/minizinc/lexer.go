package minizinc

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/format/source"
)

type tokenKind uint8

const (
	endOfText tokenKind = iota
	integer
	fraction
	word   // a name, perhaps in single quotes
	quoted // a string
	sign   // an operator, a bracket or a keyword
)

type token struct {
	fault.Place
	kind tokenKind
	text string
	// start and end are offsets in the text.
	start, end int
}

type lexer struct {
	source   string
	locator  *source.Locator
	keywords map[string]bool
	token
	// previous is where the token before ended.
	previous int
}

func newLexer(text []byte) lexer {
	l := lexer{source: string(text), locator: source.NewLocator(text), keywords: map[string]bool{}}
	for keyword := range strings.FieldsSeq(`ann annotation any array bool case constraint default diff div else elseif endif enum false float
		function if in include int intersect let list maximize minimize mod not of op opt output par predicate record satisfy set solve
		string subset superset symdiff test then true tuple type union var where xor`) {
		l.keywords[keyword] = true
	}
	return l
}

// advance moves on to the next token.
func (l *lexer) advance() {
	l.previous = l.end
	rest := l.skipComments(l.source[l.end:])
	start := len(l.source) - len(rest)
	l.token = token{Place: l.locator.Place(start), start: start}
	length := 0
	switch {
	case rest == "":
	case isDigit(rest[0]):
		l.kind, length = l.number(rest)
	case rest[0] == '"':
		l.kind, length = quoted, l.stringLength(rest)
	case rest[0] == '\'':
		if l.kind, length = word, strings.IndexAny(rest[1:], "'\n")+2; length < 3 || rest[length-1] != '\'' {
			l.Failf("this quote is not closed")
		}
	case isWordPart(rest[0]):
		if l.kind, length = word, prefixLength(rest, isWordPart); l.keywords[rest[:length]] || rest[:length] == "_" {
			l.kind = sign
		}
	default:
		l.kind, length = sign, l.signLength(rest)
	}
	if l.text, l.end = rest[:length], start+length; l.kind == word {
		l.text = strings.Trim(l.text, "'")
	}
}

func (l *lexer) skipComments(rest string) string {
	for {
		rest = strings.TrimLeftFunc(rest, unicode.IsSpace)
		switch {
		case strings.HasPrefix(rest, "%"):
			_, rest, _ = strings.Cut(rest, "\n")
		case strings.HasPrefix(rest, "/*"):
			_, after, closed := strings.Cut(rest[2:], "*/")
			if !closed {
				l.locator.Place(len(l.source) - len(rest)).Failf("this comment is not closed")
			}
			rest = after
		default:
			return rest
		}
	}
}

func (l *lexer) number(rest string) (tokenKind, int) {
	length := prefixLength(rest, isDigit)
	switch after := rest[length:]; {
	case len(after) > 1 && after[0] == '.' && isDigit(after[1]):
		return fraction, length + 1 + prefixLength(after[1:], isWordPart)
	case after != "" && isWordPart(after[0]) && !l.keywords[after[:prefixLength(after, isWordPart)]]:
		handOver(l.Place, fmt.Sprintf("Leeway does not read the number %s; write it in plain digits", fault.Shorten(rest[:prefixLength(rest, isWordPart)])))
	}
	return integer, length
}

// stringLength follows \( … ), inside which a string may hold other strings.
func (l *lexer) stringLength(rest string) int {
	// open has a quote for each string that is open, and a bracket for each bracket within one.
	open := []byte{'"'}
	for at := 1; at < len(rest) && (rest[at] != '\n' || len(open) > 1); at++ {
		switch inString := open[len(open)-1] == '"'; {
		case inString && rest[at] == '\\':
			if at++; strings.HasPrefix(rest[at:], "(") {
				open = append(open, '(')
			}
		case inString && rest[at] == '"' || !inString && rest[at] == ')':
			if open = open[:len(open)-1]; len(open) == 0 {
				return at + 1
			}
		case !inString && (rest[at] == '"' || rest[at] == '('):
			open = append(open, rest[at])
		}
	}
	l.Failf("this string is not closed")
	return 0
}

func (l *lexer) signLength(rest string) int {
	for _, long := range [...]string{"<->", "->", "<-", `\/`, `/\`, "<=", ">=", "==", "!=", "..", "::", "++", "[|", "|]", "<>"} {
		if strings.HasPrefix(rest, long) {
			return len(long)
		}
	}
	if first, _ := utf8.DecodeRuneInString(rest); !strings.ContainsRune("<>=+-*/^(){}[],;:|", first) {
		if strings.ContainsRune("`~$.∧∨¬→←↔≠≤≥∈⊆⊇∪∩⁻", first) {
			handOver(l.Place, fmt.Sprintf("unexpected character %q", first))
		}
		l.Failf("unexpected character %q", first)
	}
	return 1
}

func isDigit(b byte) bool { return '0' <= b && b <= '9' }

func isWordPart(b byte) bool { return isDigit(b) || b == '_' || 'a' <= b|0x20 && b|0x20 <= 'z' }

func prefixLength(text string, belongs func(byte) bool) (length int) {
	for length < len(text) && belongs(text[length]) {
		length++
	}
	return length
}

func (l *lexer) at(text string) bool { return l.kind == sign && l.text == text }

func (l *lexer) accept(text string) bool {
	found := l.at(text)
	if found {
		l.advance()
	}
	return found
}

func (l *lexer) require(text string) {
	if !l.accept(text) {
		l.unexpected(text)
	}
}

func (l *lexer) name() token {
	name := l.token
	if name.kind != word {
		l.unexpected("a name")
	}
	l.advance()
	return name
}

// unexpected names what is MiniZinc but beyond this reader as such.
func (l *lexer) unexpected(wanted string) {
	beyond := strings.Fields("ann annotation any case default float function let list opt predicate record string subset superset symdiff test tuple type / <> _")
	switch {
	case l.kind == endOfText:
		l.locator.Place(l.previous).Failf("the text ends where %s should follow", wanted)
	case l.kind == sign && slices.Contains(beyond, l.text):
		unsupported(l.Place, fmt.Sprintf("%q", l.text))
	case l.kind == sign && slices.Contains(strings.Fields("( [ , : :: = < .. ++ | where"), l.text): // as in a tuple, or an open range
		handOver(l.Place, fmt.Sprintf("expected %s, found %q", wanted, l.text))
	}
	l.Failf("expected %s, found %q", wanted, fault.Shorten(l.text))
}

func unsupported(place fault.Place, what string) {
	handOver(place, fmt.Sprintf("Leeway does not read %s in MiniZinc", what))
}

// handOver is for a fault that MiniZinc's compiler may not find to be one.
func handOver(place fault.Place, message string) {
	fault.Throw(&fault.Error{Message: message, Line: place.Line, Column: place.Column, NeedsCompiler: true})
}
