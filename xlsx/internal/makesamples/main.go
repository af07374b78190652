// Makesamples writes the sample workbooks and the blank template under the
// project's root, which is its one argument.
package main

import (
	"log"
	"os"
	"path/filepath"

	"batchplan/xlsx/internal/write/form"
)

// files make each file, by its path from the root.
var files = map[string]func() ([]byte, error){
	"samples/paper-example.xlsx":               workbook(paperExample),
	"samples/weekly-orders.xlsx":               workbook(weeklyOrders),
	"samples/several-weeks.xlsx":               workbook(severalWeeks),
	"samples/erp-export.xlsx":                  workbook(erpExport),
	"samples/moulding-shop.xlsx":               workbook(moulding),
	"samples/metal-works/orders.xlsx":          workbook(exportWorkbook),
	"samples/metal-works/orders.csv":           exportText,
	"samples/metal-works/batchplan-plant.xlsx": workbook(exportPlant),
	"templates/blank.xlsx":                     workbook(blank),
}

func workbook(draw func(*form.Book)) func() ([]byte, error) {
	return func() ([]byte, error) { return form.Render(draw) }
}

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: makesamples ROOT")
	}
	for path, content := range files {
		data, err := content()
		if err == nil {
			err = os.WriteFile(filepath.Join(os.Args[1], path), data, 0o644)
		}
		if err != nil {
			log.Fatalf("%s: %v", path, err)
		}
	}
}
