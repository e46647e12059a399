package workbook

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/leeway-solver/leeway/core/internal/model/calendar"
)

type cell struct {
	Address string   `xml:"r,attr"`
	Type    string   `xml:"t,attr"`
	Style   int      `xml:"s,attr"`
	Formula *string  `xml:"f"`
	Value   *string  `xml:"v"`
	Inline  richText `xml:"is"`
}

type richText struct {
	Text string   `xml:"t"`
	Runs []string `xml:"r>t"`
}

func (t *richText) String() string {
	return strings.NewReplacer("_x005F_", "_", "_x000D_", "", "_x000A_", "\n", "\r", "").Replace(t.Text + strings.Join(t.Runs, ""))
}

// style is what a cell's format says of its value.
type style struct {
	kind   kind
	indent int
	// unit is a word that the format shows after the number, as in 0 "days".
	unit string
}

type kind uint8

const (
	number kind = iota
	percent
	date
	// clock is a time of day or a length of time, which is stored as a part of a day.
	clock
)

func (b *book) readStrings(part string) {
	var list struct {
		Items []richText `xml:"si"`
	}
	b.decode(part, &list)
	for _, item := range list.Items {
		b.strings = append(b.strings, item.String())
	}
}

func (b *book) readStyles(part string) {
	type format struct {
		ID        int    `xml:"numFmtId,attr"`
		Code      string `xml:"formatCode,attr"`
		Alignment struct {
			Indent int `xml:"indent,attr"`
		} `xml:"alignment"`
	}
	var sheet struct {
		Codes  []format `xml:"numFmts>numFmt"`
		Styles []format `xml:"cellXfs>xf"`
	}
	b.decode(part, &sheet)
	codes := map[int]string{}
	for _, f := range sheet.Codes {
		codes[f.ID] = f.Code
	}
	for _, f := range sheet.Styles {
		s := style{kind: builtInKind(f.ID), indent: min(max(f.Alignment.Indent, 0), 250)}
		if code, custom := codes[f.ID]; custom {
			s.kind, s.unit = readCode(code)
		}
		b.styles = append(b.styles, s)
	}
}

// builtInKind is that of a format that has no code in the file (ECMA-376, part 1, 18.8.30).
func builtInKind(id int) kind {
	switch {
	case id == 9 || id == 10:
		return percent
	case id >= 18 && id <= 21 || id >= 45 && id <= 47 || id == 32 || id == 33:
		return clock
	case id >= 14 && id <= 22 || id >= 27 && id <= 36 || id >= 50 && id <= 58:
		return date
	}
	return number
}

// readCode looks at the first section of a format, apart from its literal text, colours and locale.
func readCode(code string) (_ kind, unit string) {
	var marks, literal strings.Builder
	for rest, _, _ := strings.Cut(code, ";"); rest != ""; {
		var inner string
		switch first := rest[0]; {
		case first == '"':
			inner, rest, _ = strings.Cut(rest[1:], `"`)
			literal.WriteString(inner)
		case first == '[':
			if inner, rest, _ = strings.Cut(rest[1:], "]"); strings.Trim(strings.ToLower(inner), "hms") == "" {
				marks.WriteByte('h')
			}
		case len(rest) > 1 && strings.ContainsRune(`\_*`, rune(first)):
			if first == '\\' {
				literal.WriteByte(rest[1])
			}
			rest = rest[2:]
		default:
			marks.WriteByte(first)
			rest = rest[1:]
		}
	}
	switch text := strings.ReplaceAll(strings.ToLower(marks.String()), "general", ""); {
	case strings.ContainsAny(text, "dy") || strings.Contains(text, "mmm"):
		return date, ""
	case strings.ContainsAny(text, "hs"):
		return clock, ""
	case strings.Contains(text, "%"):
		return percent, ""
	}
	unit = strings.ToLower(strings.Trim(literal.String(), " ."))
	if !slices.Contains(strings.Fields("min mins minutes h hr hrs hour hours d day days wk wks week weeks std tag tage j jours heures dias días horas"), unit) {
		unit = ""
	}
	return number, unit
}

// textOf writes a cell so that it reads in only one way. One without a value says which cell it is.
func (b *book) textOf(c *cell, address string) string {
	var s style
	if c.Style >= 0 && c.Style < len(b.styles) {
		s = b.styles[c.Style]
	}
	text := c.Inline.String()
	switch {
	case c.Formula != nil && (c.Value == nil || *c.Value == "" && c.Type != "str"):
		return "#UNCALCULATED in cell " + address
	case c.Value == nil || *c.Value == "":
	case c.Type == "e":
		return *c.Value + " in cell " + address
	case c.Type == "b":
		return map[bool]string{true: "TRUE", false: "FALSE"}[isTrue(*c.Value)]
	case c.Type == "s":
		at, err := strconv.Atoi(strings.TrimSpace(*c.Value))
		if err != nil || at < 0 || at >= len(b.strings) {
			return "#REF! in cell " + address
		}
		text = b.strings[at]
	default:
		if v, err := strconv.ParseFloat(strings.TrimSpace(*c.Value), 64); err == nil && c.Type != "str" {
			return b.numberText(v, s)
		}
		text = *c.Value
	}
	if strings.TrimSpace(text) == "" {
		return ""
	}
	return strings.Repeat("  ", s.indent) + text
}

func (b *book) numberText(v float64, s style) string {
	const daysTo1970, daysTo1904, lastDay = 25569, 1462, 2_958_465
	switch {
	case s.kind == percent:
		return unambiguous(100*v) + "%"
	case s.kind == number && s.unit != "":
		return unambiguous(v) + " " + s.unit
	case s.kind == number || !(v >= 0 && v <= lastDay):
		return unambiguous(v)
	case s.kind == clock && v < 10_000 || v < 1:
		seconds := int(math.Round(v * calendar.Day * 60))
		return strings.TrimSuffix(fmt.Sprintf("%d:%02d:%02d", seconds/3600, seconds/60%60, seconds%60), ":00")
	case b.from1904:
		v += daysTo1904
	}
	minute := int(math.Round((v - daysTo1970) * calendar.Day))
	return calendar.Date{Minute: minute, Bare: minute%calendar.Day == 0}.String()
}

// unambiguous writes the 15 digits that a spreadsheet keeps. With three decimals it adds a fourth, as 1.125 could be thousands.
func unambiguous(v float64) string {
	v, _ = strconv.ParseFloat(strconv.FormatFloat(v, 'g', 15, 64), 64)
	text := strconv.FormatFloat(v, 'f', -1, 64)
	if _, decimals, _ := strings.Cut(text, "."); len(decimals) == 3 {
		return text + "0"
	}
	return text
}
