package xlsx

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"slices"

	"batchplan/xlsx/internal/archive"
	"batchplan/xlsx/internal/marker"
	"batchplan/xlsx/internal/read/grid"
	"batchplan/xlsx/internal/source"
	"batchplan/xlsx/internal/write/layout"
)

// digestOf sums up all that a plan's sheets depend on in the workbook.
func (w *Workbook) digestOf(sheet *source.Sheet) string {
	book := sheet.Book
	if book == nil {
		return ""
	}
	sum := sha256.New()
	_, _ = fmt.Fprintln(sum, sheet.Name, w.LateOrders, book.Unit, book.Currency, book.Calendar, book.Customers, len(sheet.LeftOut))
	for _, o := range book.Orders {
		_, _ = fmt.Fprintln(sum, o.ID, o.Customer, o.ProcessingTime, o.Due.Kind, o.Due.After, o.Due.Date.UnixMicro(), int64(o.LatePenalty), o.MustBeOnTime)
	}
	for _, column := range sheet.Extra {
		_, _ = fmt.Fprintln(sum, column.Header)
		for _, v := range column.Values {
			_, _ = fmt.Fprintln(sum, v.Text, v.Number, v.Date.UnixMicro())
		}
	}
	return hex.EncodeToString(sum.Sum(nil)[:8])
}

// keepOrDrop settles the results of a sheet that this run did not plan. They
// stay only if the sheet, read again, is just what they were made from.
func (r *revision) keepOrDrop(w *Workbook, name string) {
	opt := w.options
	if len(opt.Sheets) == 0 && !slices.ContainsFunc(w.Sheets, func(s Sheet) bool { return s.Name == name }) {
		r.notes = append(r.notes, layout.Note{Where: name, Text: "this sheet is now hidden or holds no orders, so its earlier results were taken out"})
		return
	}
	opt.Sheets = []string{name}
	if again, err := Read(w.path, opt); err == nil && len(again.Sheets) == 1 {
		sheet := again.Sheets[0].source
		if digest := again.digestOf(sheet); r.shows(name, digest) {
			r.add(layout.Plan{Source: sheet, Earlier: r.earlierFigures(w, name)}, digest)
			return
		}
	}
	r.plans = append(r.plans, layout.Plan{Source: &source.Sheet{Name: name, Errors: []source.Problem{{
		What: "this run did not plan the sheet, and its earlier results were taken out because they no longer match it",
		Fix:  "solve the workbook again without --sheet",
	}}}})
}

// shows reports whether all the result sheets of a plan are there, and were made from that digest.
func (r *revision) shows(name, digest string) bool {
	for _, role := range []marker.Role{marker.Schedule, marker.Batches, marker.Costs, marker.Timeline} {
		if sheet, ok := r.marks.Find(role, marker.Key(name)); !ok || digest == "" || r.marks.Own[sheet].Digest != digest {
			return false
		}
	}
	return true
}

// earlierFigures returns a plan's column of the old summary; an empty one if that is gone.
func (r *revision) earlierFigures(w *Workbook, name string) layout.Figures {
	summary, _ := r.marks.Find(marker.Summary, "")
	at := slices.IndexFunc(r.host.Sheets, func(s archive.Sheet) bool { return s.Name == summary })
	cells, err := grid.Open(r.host, w.data)
	if err != nil {
		return layout.Figures{}
	}
	defer cells.Close()
	if at >= 0 {
		if sheet, err := cells.Load(r.host.Sheets[at]); err == nil {
			return layout.ReadFigures(sheet, name)
		}
	}
	return layout.Figures{}
}
