package xlsx

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"

	"batchplan/xlsx/internal/report"
	"batchplan/xlsx/internal/source"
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

// keepOrDrop settles the results of a sheet that this run did not plan.
func (r *revision) keepOrDrop(_ *Workbook, sheet, _ string) {
	r.notes.NotPlanned = append(r.notes.NotPlanned, report.Note{Where: sheet, Text: "this run did not plan the sheet, so its earlier results were taken out"})
}
