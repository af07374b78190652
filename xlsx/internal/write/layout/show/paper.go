package show

import (
	"batchplan/xlsx/internal/write/page"
)

// PaperWidth is how many characters fit across a page at 80%. Of A4 and Letter
// on their sides, Letter is the narrower, with 10.2 inches between the margins.
const PaperWidth = 168

// PrintedWidth returns the characters across the columns of a sheet that are printed.
func PrintedWidth(s *page.Sheet, widths []float64) (width float64) {
	for i := range s.Columns {
		if isPrinted(s, i) {
			width += widths[i]
		}
	}
	return width
}

func isPrinted(s *page.Sheet, index int) bool {
	return !s.Columns[index].Hidden && (index < s.LeadColumns || index+1 >= s.PrintArea.Left && index < s.PrintArea.Right)
}

// FitPaper narrows the printed columns of wrapped text, which are those with a
// Max, until the page is PaperWidth across. Blank room gives way first, and then the widest.
func FitPaper(s *page.Sheet) {
	const narrowest = 15
	widths := s.Widths()
	if PrintedWidth(s, widths) > PaperWidth {
		for i := range s.Columns {
			s.Columns[i].Min = min(s.Columns[i].Min, narrowest)
		}
		widths = s.Widths()
	}
	for over := PrintedWidth(s, widths) - PaperWidth; over > 0; over-- {
		widest := -1
		for i, c := range s.Columns {
			if isPrinted(s, i) && c.Max > 0 && widths[i] > narrowest && (widest < 0 || widths[i] > widths[widest]) {
				widest = i
			}
		}
		if widest < 0 {
			return
		}
		widths[widest]--
		s.Columns[widest].Max = widths[widest]
	}
}

// TickBox returns a blank cell to tick with a pen.
func TickBox() page.Cell { return page.Cell{}.With(page.Boxed | page.Centred).On(page.White) }

// NewDay makes a moment the heading of its day. A heading in a row of its own would be torn off by sorting.
func NewDay(moment page.Cell) page.Cell { return moment.With(page.Bold).In(page.White).On(page.Navy) }
