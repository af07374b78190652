// Batchplan finds the cheapest production sequence and delivery batches for
// the orders in an Excel workbook. Run "batchplan help" for its commands.
package main

import (
	"os"

	"batchplan/internal/cli"
)

func main() {
	os.Exit(cli.Main())
}
