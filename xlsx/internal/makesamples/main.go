// Generate writes the sample workbooks and the blank template under the
// project's root, which is its one argument.
package main

import (
	"log"
	"os"
	"path/filepath"

	"batchplan/xlsx/internal/write/form"
)

// workbooks draw each file, by its path from the root.
var workbooks = map[string]func(*form.Book){
	"samples/paper-example.xlsx": paperExample,
	"samples/weekly-orders.xlsx": weeklyOrders,
	"samples/several-weeks.xlsx": severalWeeks,
	"samples/erp-export.xlsx":    erpExport,
	"templates/blank.xlsx":       blank,
}

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: makesamples ROOT")
	}
	for path, draw := range workbooks {
		data, err := form.Render(draw)
		if err == nil {
			err = os.WriteFile(filepath.Join(os.Args[1], path), data, 0o644)
		}
		if err != nil {
			log.Fatalf("%s: %v", path, err)
		}
	}
}
