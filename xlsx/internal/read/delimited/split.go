package delimited

import "strings"

// split cuts a text into at most so many rows of cells.
//
// Package encoding/csv either refuses the stray quotation marks of real exports
// (3/4" pipe), or lets one swallow the rest of the file. Here a mark opens a
// quoted cell only if another closes it properly, and is otherwise plain text.
func split(text string, separator byte, most int) [][]string {
	var rows [][]string
	ends := "\r\n" + string(separator)
	for text != "" && len(rows) < most {
		var row []string
		for more := true; more; {
			cell, rest, ok := quoted(text, separator)
			if !ok {
				end := strings.IndexAny(text, ends)
				if end < 0 {
					end = len(text)
				}
				cell, rest = text[:end], text[end:]
			}
			row = append(row, unwrapped(cell))
			text, more = strings.CutPrefix(rest, string(separator))
		}
		if isRule(row) {
			row = nil
		}
		rows, text = append(rows, row), strings.TrimPrefix(strings.TrimPrefix(text, "\r"), "\n")
	}
	return rows
}

// quoted reads a cell in quotation marks from the start of text.
func quoted(text string, separator byte) (cell, rest string, ok bool) {
	blank := " "
	if separator == ' ' {
		blank = ""
	}
	inside, ok := strings.CutPrefix(strings.TrimLeft(text, blank), `"`)
	for end := 0; ok; end += 2 {
		next := strings.IndexByte(inside[end:], '"')
		if next < 0 {
			break
		}
		if end += next; !strings.HasPrefix(inside[end:], `""`) {
			rest = strings.TrimLeft(inside[end+1:], blank)
			return inQuotes.Replace(inside[:end]), rest, rest == "" || rest[0] == separator || rest[0] == '\r' || rest[0] == '\n'
		}
	}
	return "", text, false
}

var inQuotes = strings.NewReplacer(`""`, `"`, "\r\n", "\n", "\r", "\n")

// unwrapped returns the 007 of ="007", by which exports keep Excel from dropping zeros.
func unwrapped(cell string) string {
	if inside, ok := strings.CutPrefix(cell, `="`); ok && strings.Count(inside, `"`) == 1 && strings.HasSuffix(inside, `"`) {
		return strings.TrimSuffix(inside, `"`)
	}
	return cell
}

// isRule reports whether a row is empty, or a line of dashes such as printed reports have.
func isRule(row []string) bool {
	for _, cell := range row {
		if strings.Trim(cell, "-=+_ ") != "" {
			return false
		}
	}
	return true
}
