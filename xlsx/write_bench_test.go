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
