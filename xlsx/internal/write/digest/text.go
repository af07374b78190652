package digest

import (
	"context"
	"html"
	"strings"

	"batchplan/xlsx/internal/tags"
)

// text is a shared or inline string.
type text struct {
	words string
	runs  *Look // what its runs with a font of their own add to the look of a cell
}

// over returns the look of a cell that holds the text. A program may move a
// font from the runs to the cell, so a trait counts wherever it stands.
func (t text) over(cell Look) Look {
	if t.runs != nil {
		cell.Traits |= t.runs.Traits
		if t.runs.Ink != 0 {
			cell.Ink = t.runs.Ink
		}
	}
	return cell
}

func (b *Book) readTexts(ctx context.Context) error {
	parts, err := b.archive.Related(b.archive.WorkbookPart, "sharedStrings")
	if err != nil || len(parts) == 0 || b.archive.File(parts[0]) == nil {
		return err
	}
	return b.scan(ctx, parts[0], func(s *tags.Scanner) {
		for s.Next() {
			if s.Is("si") {
				b.texts = append(b.texts, b.readText(s, "si"))
			}
		}
	})
}

// readText reads up to the end of the named element.
func (b *Book) readText(s *tags.Scanner, element string) (t text) {
	phonetic := false // a reading aid, which only Excel keeps
	for s.Next() && !s.Is(element) {
		switch {
		case s.Is("rPh"):
			phonetic = !s.Closing()
		case s.Is("rPr") && !b.format1:
			run := text{runs: new(b.palette.readFont(s, "rPr"))}
			if t.runs != nil {
				*run.runs = run.over(*t.runs)
			}
			t.runs = run.runs
		case !s.Is("t") || !s.Closing() || phonetic:
		case b.format1:
			t.words += html.UnescapeString(string(s.Before()))
		default:
			t.words += s.Text()
		}
	}
	t.words = b.tidy(t.words)
	return t
}

// tidy evens out the spaces and line ends, which programs store in many ways.
func (b *Book) tidy(words string) string {
	if b.format1 {
		words = strings.ReplaceAll(words, "_x000D_", "")
	}
	return strings.Join(strings.Fields(words), " ")
}
