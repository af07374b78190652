package cli

import (
	"cmp"
	"fmt"
	"os"
	"strings"

	"github.com/urfave/cli/v2"

	"batchplan/internal/generate"
	"batchplan/planner"
	"batchplan/xlsx"
)

func generateCommand() *cli.Command {
	return &cli.Command{
		Name:      "generate",
		Usage:     "Write a random order book to try things on",
		ArgsUsage: "FILE",
		Description: `batchplan generate trial.xlsx
batchplan generate week.xlsx --class w --orders 500 --customers 25 --seed 7`,
		Flags: []cli.Flag{
			&cli.StringFlag{Name: "class", Usage: "draw class `a|b|t|w`: the paper's cheap or dear deliveries, overloaded, or weekly (default: a)"},
			&cli.StringFlag{Name: "orders", Usage: "draw `N` orders (default: 25)"},
			&cli.StringFlag{Name: "customers", Usage: "spread them over `N` customers (default: 5)"},
			&cli.StringFlag{Name: "seed", Usage: "the same `NUMBER` draws the same book (default: 1)"},
			switchFlag("force", "replace the file if it exists"),
		},
		Action: generateBook,
	}
}

func generateBook(c *cli.Context) error {
	if c.NArg() != 1 {
		return usageErrorf("name one file to write, as in: batchplan generate trial.xlsx")
	}
	class, classErr := choice(c, "class")
	class = strings.ToUpper(cmp.Or(class, "a"))
	orders, ordersErr := wholeNumber(c, "orders", 1, 25)
	customers, customersErr := wholeNumber(c, "customers", 1, min(5, orders))
	seed, seedErr := wholeNumber(c, "seed", 0, 1)
	if err := cmp.Or(classErr, ordersErr, customersErr, seedErr); err != nil {
		return err
	}
	book, err := generate.Book(class, orders, customers, uint64(seed))
	if err != nil {
		return usageError(err.Error())
	}
	path, err := newWorkbookPath(c, c.Args().First())
	if err != nil {
		return err
	}
	if err := saveTables(c, path, bookTables(book)); err != nil {
		return err
	}
	fmt.Fprintf(c.App.Writer, "Wrote %s: class %s, orders %d, customers %d, seed %d. To plan it, run:\n  batchplan solve %s\n",
		path, class, orders, customers, seed, quoted(path))
	return nil
}

// newWorkbookPath also refuses a file that exists, before any time is spent on it.
func newWorkbookPath(c *cli.Context, path string) (string, error) {
	path, err := workbookPath(c, path)
	if err != nil {
		return "", err
	}
	if _, err := os.Lstat(path); err == nil && !c.Bool("force") {
		return "", fmt.Errorf("%s exists already and was left as it is; choose another name, or add --force to replace it", path)
	}
	return path, nil
}

func saveTables(c *cli.Context, path string, tables []xlsx.Table) error {
	return writing(c, path, func() error {
		return xlsx.WriteTables(path, tables, xlsx.WriteOptions{Force: c.Bool("force")})
	})
}

// bookTables lays out a book of plain numbers as solve reads it.
func bookTables(book *planner.OrderBook) []xlsx.Table {
	orders := xlsx.Table{Name: "Orders", Columns: []xlsx.Column{
		{Header: "Order"}, {Header: "Customer"}, {Header: "Processing time"}, {Header: "Due"}, {Header: "Late penalty"},
	}}
	for _, order := range book.Orders {
		orders.Rows = append(orders.Rows, []xlsx.Cell{
			xlsx.TextCell(order.ID),
			xlsx.TextCell(book.Customers[order.Customer].Name),
			xlsx.NumberCell(order.ProcessingTime.In(book.Unit)),
			xlsx.NumberCell(order.Due.After.In(book.Unit)),
			xlsx.NumberCell(order.LatePenalty.Float()),
		})
	}
	customers := xlsx.Table{Name: "Customers", Columns: []xlsx.Column{
		{Header: "Customer"}, {Header: "Setup time"}, {Header: "Delivery cost"},
	}}
	for _, customer := range book.Customers {
		customers.Rows = append(customers.Rows, []xlsx.Cell{
			xlsx.TextCell(customer.Name),
			xlsx.NumberCell(customer.SetupTime.In(book.Unit)),
			xlsx.NumberCell(customer.DeliveryCost.Float()),
		})
	}
	return []xlsx.Table{orders, customers}
}
