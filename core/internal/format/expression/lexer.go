package expression

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

type tokenKind uint8

const (
	endOfText tokenKind = iota
	number
	name   // of a variable, a function or a value; perhaps in single quotes
	symbol // a value in double quotes
	sign   // an operator, a bracket or a keyword
)

type token struct {
	kind   tokenKind
	text   string
	offset int
}

// advance moves on to the next token.
func (p *parse) advance() {
	rest := strings.TrimLeftFunc(p.text[p.offset:], unicode.IsSpace)
	p.token = token{offset: len(p.text) - len(rest)}
	first, _ := utf8.DecodeRuneInString(rest)
	length := 0
	switch {
	case rest == "" || p.failure != nil:
	case isDigit(first):
		length = p.number(rest)
	case first == '"' || first == '\'':
		length = p.quoted(rest)
	case first == '_' || unicode.IsLetter(first):
		length = p.word(rest)
	default:
		length = p.sign(rest)
	}
	p.offset = p.token.offset + length
}

func (p *parse) number(rest string) int {
	length := prefixLength(rest, isDigit)
	if after := rest[length:]; len(after) > 1 && after[0] == '.' && isDigit(rune(after[1])) {
		if length += 1 + prefixLength(after[1:], isDigit); p.Parser == nil || p.Scale <= 1 {
			p.failAt(p.token.offset, `%s is a fraction; expressions work on integers, unless a schedule has a "scale"`, rest[:length])
			return 0
		}
	}
	p.token.kind, p.token.text = number, rest[:length]
	return length
}

func (p *parse) quoted(rest string) int {
	text, _, closed := strings.Cut(rest[1:], rest[:1])
	if !closed {
		p.failAt(p.token.offset, "this quote is not closed")
		return 0
	}
	p.token.kind, p.token.text = name, text
	if rest[0] == '"' {
		p.token.kind = symbol
	}
	return len(text) + 2
}

// word reads a keyword or a name. Indices are part of a name, as in x[2][3].
func (p *parse) word(rest string) int {
	length := prefixLength(rest, func(r rune) bool { return r == '_' || unicode.In(r, unicode.Letter, unicode.Digit, unicode.Mark) })
	for strings.HasPrefix(rest[length:], "[") && strings.Contains(rest[length:], "]") {
		length += strings.Index(rest[length:], "]") + 1
	}
	p.token.kind, p.token.text = name, rest[:length]
	keywords := []string{"div", "mod", "not", "xor", "in", "if", "then", "elseif", "else", "endif"}
	if slices.Contains(keywords, p.token.text) {
		p.token.kind = sign
	}
	return length
}

func (p *parse) sign(rest string) int {
	// Longer signs come first. Each is followed by the one that the parser knows it as.
	for _, spelling := range [...][2]string{
		{"<->", "<->"}, {"->", "->"}, {"<-", "<-"}, {`\/`, `\/`}, {`/\`, `/\`}, {"||", `\/`}, {"&&", `/\`},
		{"<=", "<="}, {">=", ">="}, {"==", "="}, {"!=", "!="}, {"..", ".."}, {"!", "not"},
	} {
		if strings.HasPrefix(rest, spelling[0]) {
			p.token.kind, p.token.text = sign, spelling[1]
			return len(spelling[0])
		}
	}
	switch first, _ := utf8.DecodeRuneInString(rest); {
	case strings.ContainsRune("<>=+-*^(){}[],", first):
		p.token.kind, p.token.text = sign, rest[:1]
	case first == '/':
		p.failAt(p.token.offset, `"/" gives fractions; write div for integer division`)
	case first == '%':
		p.failAt(p.token.offset, `"%%" is not an operator; write mod for the remainder`)
	default:
		p.failAt(p.token.offset, "unexpected character %q", first)
	}
	return 1
}

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

func prefixLength(text string, belongs func(rune) bool) int {
	return len(text) - len(strings.TrimLeftFunc(text, belongs))
}

// Words lists the names in an expression.
func Words(text string) (words []string) {
	p := &parse{text: text}
	for p.advance(); p.token.kind != endOfText && p.failure == nil; p.advance() {
		if p.token.kind == name {
			words = append(words, p.token.text)
		}
	}
	return words
}
