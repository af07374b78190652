package page

import (
	"errors"
	"fmt"
	"strings"

	"github.com/xuri/excelize/v2"
)

// view sets how a sheet looks on the screen.
func (r *renderer) view(s *Sheet) error {
	props := excelize.SheetPropsOptions{FitToPage: new(true), DefaultRowHeight: new(float64(rowHeight)), CustomHeight: new(true)}
	if s.Tab != NoColor {
		props.TabColorRGB = new("FF" + s.Tab.RGB())
	}
	all := Range{1, 1, max(len(s.Columns), 1), max(len(s.Rows), 1)}
	return errors.Join(
		r.file.SetSheetProps(s.Name, &props),
		r.file.SetSheetView(s.Name, 0, &excelize.ViewOptions{ShowGridLines: new(false)}),
		// Some readers trust the dimension, which a stream leaves at A1.
		r.file.SetSheetDimension(s.Name, all.String()),
		// Ids such as 0042 are text on purpose, and need no green corner.
		r.file.AddIgnoredErrors(s.Name, all.String(), excelize.IgnoredErrorsNumberStoredAsText),
	)
}

// filter adds the buttons. It comes first, since AutoFilter clears the sheet's properties.
func (r *renderer) filter(s *Sheet) error {
	if s.Filter.Bottom <= s.Filter.Top {
		return nil
	}
	return r.define(s.Filter.On(s.Name), func() error { return r.file.AutoFilter(s.Name, s.Filter.String(), nil) })
}

// define has add define one name, and points that at a formula, in which
// excelize may forget to double an apostrophe. It hides the earlier names
// meanwhile, since excelize would list all sheets once for each of them.
func (r *renderer) define(formula string, add func() error) error {
	book := r.file.WorkBook
	earlier := book.DefinedNames
	book.DefinedNames = nil
	if err := add(); err != nil {
		return err
	}
	book.DefinedNames.DefinedName[0].Data = formula
	if earlier != nil {
		book.DefinedNames.DefinedName = append(earlier.DefinedName, book.DefinedNames.DefinedName...)
	}
	return nil
}

// printing fits a sheet to the width of the paper.
func (r *renderer) printing(s *Sheet) error {
	layout := excelize.PageLayoutOptions{Orientation: new("landscape"), FitToWidth: new(max(s.PagesAcross, 1)), FitToHeight: new(0)}
	if s.Portrait {
		layout.Orientation = new("portrait")
	}
	if s.Paper != AnyPaper {
		layout.Size = new(int(s.Paper))
	}
	if s.OnePage {
		layout.FitToHeight = new(1)
	}
	errs := []error{
		r.file.SetPageLayout(s.Name, &layout),
		r.file.SetPageMargins(s.Name, &excelize.PageLayoutMarginsOptions{
			Left: new(0.4), Right: new(0.4), Top: new(0.5), Bottom: new(0.7), Header: new(0.3), Footer: new(0.35),
		}),
		r.file.SetHeaderFooter(s.Name, &excelize.HeaderFooterOptions{OddFooter: "&L&F: &A&RPage &P of &N"}),
	}
	define := func(name, refersTo string) {
		errs = append(errs, r.define(refersTo, func() error {
			return r.file.SetDefinedName(&excelize.DefinedName{Name: name, RefersTo: refersTo, Scope: s.Name})
		}))
	}
	if titles := s.printTitles(); titles != "" {
		define("_xlnm.Print_Titles", titles)
	}
	if s.PrintArea != (Range{}) {
		define("_xlnm.Print_Area", s.PrintArea.On(s.Name))
	}
	return errors.Join(errs...)
}

// printTitles returns the columns and rows that stand on every page.
func (s *Sheet) printTitles() string {
	var titles []string
	if s.LeadColumns > 0 {
		titles = append(titles, fmt.Sprintf("%s!$A:$%s", Quote(s.Name), letters(s.LeadColumns)))
	}
	if s.RepeatedRow > 0 {
		titles = append(titles, fmt.Sprintf("%s!$%d:$%[2]d", Quote(s.Name), s.RepeatedRow))
	} else if s.FrozenRows > 0 {
		titles = append(titles, fmt.Sprintf("%s!$1:$%d", Quote(s.Name), s.FrozenRows))
	}
	return strings.Join(titles, ",")
}

func (r *renderer) links(s *Sheet) error {
	for n, row := range s.Rows {
		for i, cell := range row.Cells {
			if cell.Link == nil {
				continue
			}
			target, kind := cell.Link.URL, "External"
			if target == "" {
				target, kind = Quote(cell.Link.Sheet)+"!A1", "Location"
			}
			if err := r.file.SetCellHyperLink(s.Name, Ref(i+1, n+1), target, kind, excelize.HyperlinkOpts{Display: &cell.text}); err != nil {
				return err
			}
		}
	}
	return nil
}

// layOut sets the columns and the frozen panes.
func layOut(stream *excelize.StreamWriter, s *Sheet, widths []float64) error {
	var errs []error
	// Excel wants the columns in rising order, and excelize puts each new one first.
	for i := len(widths); i > 0; i-- {
		errs = append(errs, stream.SetColWidth(i, i, widths[i-1]))
		if s.Columns[i-1].Hidden {
			errs = append(errs, stream.SetColVisible(i, i, false))
		}
	}
	if s.FrozenRows > 0 {
		pane, first := "bottomLeft", Ref(s.FrozenColumns+1, s.FrozenRows+1)
		if s.FrozenColumns > 0 {
			pane = "bottomRight"
		}
		errs = append(errs, stream.SetPanes(&excelize.Panes{
			Freeze: true, XSplit: s.FrozenColumns, YSplit: s.FrozenRows, TopLeftCell: first, ActivePane: pane,
			Selection: []excelize.Selection{{Pane: pane, ActiveCell: first, SQRef: first}},
		}))
	}
	return errors.Join(errs...)
}
