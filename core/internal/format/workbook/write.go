package workbook

import (
	"archive/zip"
	"bytes"
	"encoding/csv"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/leeway-solver/leeway/core/internal/format/xmltree"
	"github.com/leeway-solver/leeway/core/internal/model/calendar"
)

const (
	spreadsheetML = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
	relationships = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
	packaging     = "http://schemas.openxmlformats.org/package/2006/"
	contentType   = "application/vnd.openxmlformats-officedocument.spreadsheetml."
)

// settingsTab is the sheet that keeps what a table of tasks cannot say. Its first row explains that, and the others hold a text in pieces.
const settingsTab = "Leeway"

// The styles are plain, a heading, and a date with its time.
const styleSheet = `<?xml version="1.0" encoding="UTF-8"?><styleSheet xmlns="` + spreadsheetML + `"><numFmts count="1"><numFmt numFmtId="164" formatCode="yyyy\-mm\-dd\ hh:mm"/></numFmts>` +
	`<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font><font><b/><sz val="11"/><name val="Calibri"/></font></fonts>` +
	`<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills><borders count="1"><border/></borders>` +
	`<cellStyleXfs count="1"><xf/></cellStyleXfs><cellXfs count="3"><xf/><xf fontId="1" applyFont="1"/><xf numFmtId="164" applyNumberFormat="1"/></cellXfs>` +
	`<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>`

// Write makes a workbook of a table with a header. A cell is a string, a float64, a calendar.Date or nil; none is a formula.
// Read gives the settings back in comments.
func Write(table [][]any, settings string) []byte {
	const pieceLength = 8000
	pieces := [][]any{{"Leeway reads the calendars and the resources of the plan from here. Delete this sheet to plan in office hours."}}
	for letters := []rune(settings); len(letters) > 0; letters = letters[min(pieceLength, len(letters)):] {
		pieces = append(pieces, []any{"|" + string(letters[:min(pieceLength, len(letters))]) + "|"})
	}
	types := xmltree.New("Types", "xmlns", packaging+"content-types")
	types.Add(xmltree.New("Default", "Extension", "rels", "ContentType", "application/vnd.openxmlformats-package.relationships+xml"))
	main, links := xmltree.New("workbook", "xmlns", spreadsheetML, "xmlns:r", relationships), xmltree.New("Relationships", "xmlns", packaging+"relationships")
	root, tabs := xmltree.New("Relationships", "xmlns", packaging+"relationships"), main.Add(xmltree.New("sheets"))

	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	store := func(name string, text []byte) {
		part, _ := archive.Create(name) // a Buffer never fails
		_, _ = part.Write(text)
	}
	add := func(from *xmltree.Element, name, kind, content string, text []byte) (id string) {
		id = fmt.Sprint("rId", len(from.Children)+1)
		from.Add(xmltree.New("Relationship", "Id", id, "Type", relationships+"/"+kind, "Target", map[bool]string{true: "xl/"}[from == root]+name))
		types.Add(xmltree.New("Override", "PartName", "/xl/"+name, "ContentType", contentType+content+"+xml"))
		store("xl/"+name, text)
		return id
	}
	for at, rows := range [][][]any{table, pieces} {
		id := add(links, fmt.Sprintf("worksheets/sheet%d.xml", at+1), "worksheet", "worksheet", writeSheet(rows))
		tabs.Add(xmltree.New("sheet", "name", []string{"Plan", settingsTab}[at], "sheetId", strconv.Itoa(at+1), "r:id", id))
	}
	add(links, "styles.xml", "styles", "styles", []byte(styleSheet))
	add(root, "workbook.xml", "officeDocument", "sheet.main", main.Document())
	store("xl/_rels/workbook.xml.rels", links.Document())
	store("_rels/.rels", root.Document())
	store("[Content_Types].xml", types.Document())
	_ = archive.Close()
	return file.Bytes()
}

func writeSheet(rows [][]any) []byte {
	const epochSerial, dateWidth, mostWidth = 25_569, 16, 50
	sheet, widths := xmltree.New("worksheet", "xmlns", spreadsheetML), make([]int, len(rows[0]))
	view := sheet.Add(xmltree.New("sheetViews")).Add(xmltree.New("sheetView", "workbookViewId", "0"))
	view.Add(xmltree.New("pane", "ySplit", "1", "topLeftCell", "A2", "activePane", "bottomLeft", "state", "frozen"))
	columns, data := sheet.Add(xmltree.New("cols")), sheet.Add(xmltree.New("sheetData"))
	for number, values := range rows {
		row := data.Add(xmltree.New("row", "r", strconv.Itoa(number+1)))
		for column, value := range values {
			cell, width := xmltree.New("c", "r", addressOf(number, column)), 0
			switch value := value.(type) {
			case string:
				width = utf8.RuneCountInString(value)
				cell.SetAttrs("t", "inlineStr", "s", map[bool]string{true: "1", false: "0"}[number == 0])
				cell.Add(xmltree.New("is")).Add(xmltree.New("t", "xml:space", "preserve").SetText(strings.ReplaceAll(value, "_x", "_x005F_x")))
			case float64:
				cell.With("v", strconv.FormatFloat(value, 'f', -1, 64))
			case calendar.Date:
				width = dateWidth
				cell.SetAttrs("s", "2").With("v", strconv.FormatFloat(epochSerial+float64(value.Minute)/calendar.Day, 'f', -1, 64))
			default:
				continue
			}
			row.Add(cell)
			widths[column] = max(widths[column], width)
		}
	}
	for at, width := range widths {
		columns.Add(xmltree.New("col", "min", strconv.Itoa(at+1), "max", strconv.Itoa(at+1), "width", strconv.Itoa(min(width, mostWidth)+2), "customWidth", "1"))
	}
	return sheet.Document()
}

// takeSettings removes their sheet, and gives them as remarks.
func takeSettings(tabs []tab) (others []tab, remarks []string) {
	for _, t := range tabs {
		if rows, err := csv.NewReader(bytes.NewReader(t.text)).ReadAll(); t.Name == settingsTab && err == nil && len(rows) > 1 && strings.HasPrefix(rows[1][0], "|{") {
			for _, row := range rows[1:] {
				remarks = append(remarks, "settings: "+row[0])
			}
		} else {
			others = append(others, t)
		}
	}
	return others, remarks
}
