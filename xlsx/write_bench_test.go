package xlsx

import (
	"path/filepath"
	"strconv"
	"testing"
	"time"
)

func BenchmarkWrite(b *testing.B) {
	for _, orders := range []int{80, 10_000, 100_000} {
		b.Run(strconv.Itoa(orders), func(b *testing.B) {
			host := filepath.Join(b.TempDir(), "book.xlsx")
			sheet := busyBook(orders, 10+orders/100)
			table := Table{Name: "Orders", Columns: []Column{{Header: "Order"}, {Header: "Customer"}, {Header: "Hours"}, {Header: "Due"}, {Header: "Penalty"}}}
			for _, o := range sheet.Book.Orders {
				table.Rows = append(table.Rows, []Cell{
					TextCell(o.ID), TextCell(sheet.Book.Customers[o.Customer].Name), NumberCell(o.ProcessingTime.In(sheet.Book.Unit)),
					TextCell(o.Due.Date.Format(time.DateOnly)), NumberCell(o.LatePenalty.Float()),
				})
			}
			noError(b, WriteTables(host, []Table{table}, WriteOptions{}))
			w, results := graft(b, host, sheet)
			b.ReportAllocs()
			for b.Loop() {
				noError(b, w.Write(b.Context(), host+".plan.xlsx", results, WriteOptions{Force: true}))
			}
		})
	}
}

// BenchmarkWriteAgain replaces the results of many small order sheets. Its time should grow as they do.
func BenchmarkWriteAgain(b *testing.B) {
	for _, sheets := range []int{100, 300, 900} {
		b.Run(strconv.Itoa(sheets), func(b *testing.B) {
			w, host := manySheets(b, sheets)
			results := quickPlans(b, w)
			noError(b, w.Write(b.Context(), host+".plan.xlsx", results, WriteOptions{}))
			for b.Loop() {
				w.history = history{}
				noError(b, w.Write(b.Context(), host+".plan.xlsx", results, WriteOptions{}))
			}
		})
	}
}

// manySheets saves and reads a workbook of small order sheets.
func manySheets(tb testing.TB, sheets int) (*Workbook, string) {
	tb.Helper()
	tables := make([]Table, sheets)
	for i := range tables {
		tables[i] = Table{Name: "Line " + strconv.Itoa(i), Columns: []Column{{Header: "Order"}, {Header: "Customer"}, {Header: "Processing time"}, {Header: "Due"}}}
		for j := range 6 {
			tables[i].Rows = append(tables[i].Rows, []Cell{TextCell(strconv.Itoa(6*i + j)), TextCell("Acme"), NumberCell(2), NumberCell(float64(3 * j))})
		}
	}
	host := filepath.Join(tb.TempDir(), "book.xlsx")
	noError(tb, WriteTables(host, tables, WriteOptions{}))
	w, err := Read(host, ReadOptions{LatePenalty: "9", SetupTime: "1", DeliveryCost: "5"})
	noError(tb, err)
	return w, host
}
