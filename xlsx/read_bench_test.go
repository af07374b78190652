package xlsx_test

import (
	"fmt"
	"testing"

	"github.com/xuri/excelize/v2"

	"batchplan/xlsx"
)

// largeBook writes a dated book of eight columns, with shared strings as Excel
// writes them, or with every number and date as text.
func largeBook(b *testing.B, orders int, typed bool) string {
	const customerCount = 500
	f := excelize.NewFile()
	must(b, f.SetSheetRow("Sheet1", "A1", &[]string{"Order", "Customer", "Product", "Notes", "Quantity", "Processing time (h)", "Due", "Late penalty"}))
	_, err := f.NewSheet("Customers")
	must(b, err)
	must(b, f.SetSheetRow("Customers", "A1", &[]string{"Customer", "Setup time (h)", "Delivery cost"}))
	for i := range customerCount {
		must(b, f.SetCellStr("Customers", fmt.Sprint("A", i+2), fmt.Sprint("Customer ", i)))
		must(b, f.SetSheetRow("Customers", fmt.Sprint("B", i+2), &[]float64{0.25, 80}))
	}
	for i := range orders {
		texts := []string{fmt.Sprint("SO-", i), fmt.Sprint("Customer ", i%customerCount), fmt.Sprintf("Bracket %d mm, zinc plated", i), "Call before delivery"}
		hours, due, penalty := float64(1+i%40)/100, march(2+i%700, 0), float64(100+i%90_000)/100
		if typed {
			texts = append(texts, "25", fmt.Sprintf("%.2f h", hours), due.Format("02.01.2006"), fmt.Sprintf("€ %.2f", penalty))
		} else {
			must(b, f.SetSheetRow("Sheet1", fmt.Sprint("E", i+2), &[]float64{25, hours, float64(46083 + i%700), penalty}))
		}
		must(b, f.SetSheetRow("Sheet1", fmt.Sprint("A", i+2), &texts))
	}
	date, err := f.NewStyle(&excelize.Style{NumFmt: 14})
	must(b, err)
	must(b, f.SetColStyle("Sheet1", "G", date))
	data, err := f.WriteToBuffer()
	must(b, err)
	return saved(b, data.Bytes())
}

func BenchmarkRead(b *testing.B) {
	for _, cells := range []string{"numbers", "text"} {
		for _, orders := range []int{10, 10_000, 100_000} {
			b.Run(fmt.Sprint(cells, "/", orders), func(b *testing.B) {
				path := largeBook(b, orders, cells == "text")
				b.ReportAllocs()
				for b.Loop() {
					if got := len(firstSheet(b, path, xlsx.ReadOptions{Start: "2026-03-02"}).Book.Orders); got != orders {
						b.Fatalf("read %d orders", got)
					}
				}
			})
		}
	}
}
