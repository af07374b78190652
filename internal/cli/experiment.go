package cli

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"batchplan/internal/experiment"
	"batchplan/internal/generate"
	"batchplan/internal/progress"
	"batchplan/planner"
)

func experimentCommand() *cli.Command {
	return &cli.Command{
		Name:  "experiment",
		Usage: "Repeat the paper's experiment and print its two tables",
		Description: `batchplan experiment
batchplan experiment --class a --orders 10,15 --books 5
batchplan experiment --time-limit 60s --out tables.xlsx`,
		Flags: []cli.Flag{
			&cli.StringSliceFlag{Name: "class", Usage: "run only class `a|b`"},
			&cli.StringSliceFlag{Name: "orders", Usage: "run only the books of `N` orders: 5, 10, 15, 20 or 25; may be a list"},
			&cli.StringSliceFlag{Name: "customers", Usage: "run only the books of `N` customers; may be a list"},
			&cli.StringSliceFlag{Name: "method", Usage: "run only `ha|paper|dp|auto`; may be a list"},
			&cli.StringFlag{Name: "books", Usage: "draw `N` books of each size (default: 20)"},
			&cli.StringFlag{Name: "seed", Usage: "the seeds of a size's books count up from this `NUMBER` (default: 1)"},
			&cli.StringFlag{Name: "time-limit", Usage: "stop a method on a book after this `TIME` (default: a fixed amount of work, about 10s)"},
			&cli.StringFlag{Name: "out", Usage: "also write the tables, with charts, to this `FILE`"},
			switchFlag("force", "replace that file if it exists"),
			switchFlag("quiet", "show no progress", "q"),
		},
		Action: runExperiment,
	}
}

func runExperiment(c *cli.Context) error {
	if c.NArg() > 0 {
		return usageErrorf("experiment draws its own books; to save its tables, write --out %s", quoted(c.Args().First()))
	}
	design, err := experimentDesign(c)
	if err != nil {
		return err
	}
	path := c.String("out")
	if path != "" {
		if path, err = newWorkbookPath(c, path); err != nil {
			return err
		}
	}

	progressOut := c.App.ErrWriter
	if c.Bool("quiet") {
		progressOut = io.Discard
	}
	display := progress.Start(progressOut, "books", len(design.Sizes)*design.Books)
	design.Starting, design.Finished = display.Status, display.Step
	results, runErr := experiment.Run(c.Context, design)
	display.Close()
	if len(results.Rows) == 0 {
		return runErr
	}

	// A run that was cut short still shows and saves the books that it finished.
	fmt.Fprint(c.App.Writer, results.Text())
	if path != "" {
		if err := saveTables(c, path, results.Tables()); err != nil {
			return err
		}
		fmt.Fprintf(c.App.Writer, "\nWrote %s\n", path)
	}
	return runErr
}

func experimentDesign(c *cli.Context) (experiment.Design, error) {
	methods, methodErr := only(c, "method", experiment.Methods(), func(m planner.Method) string { return string(m) })
	books, booksErr := wholeNumber(c, "books", 1, generate.BooksPerSize)
	seed, seedErr := wholeNumber(c, "seed", 0, 1)
	sizes, classErr := only(c, "class", generate.PaperSizes(), func(s generate.Size) string { return strings.ToLower(s.Class) })
	sizes, ordersErr := only(c, "orders", sizes, func(s generate.Size) string { return strconv.Itoa(s.Orders) })
	sizes, customersErr := only(c, "customers", sizes, func(s generate.Size) string { return strconv.Itoa(s.Customers) })

	design := experiment.Design{Sizes: sizes, Methods: methods, Books: books, FirstSeed: uint64(seed)}
	err := cmp.Or(methodErr, booksErr, seedErr, classErr, ordersErr, customersErr)
	if err == nil && c.IsSet("time-limit") {
		design.TimeLimit, err = parseTimeLimit(c.String("time-limit"))
	}
	return design, err
}

// only keeps the items whose label a flag lists, or all if the flag is not set.
func only[T any](c *cli.Context, name string, items []T, label func(T) string) ([]T, error) {
	if !c.IsSet(name) {
		return items, nil
	}
	var choices []string
	for _, item := range items {
		if !slices.Contains(choices, label(item)) {
			choices = append(choices, label(item))
		}
	}
	wanted := map[string]bool{}
	for value := range strings.SplitSeq(strings.Join(c.StringSlice(name), ","), ",") {
		word := strings.ToLower(strings.TrimSpace(value))
		if !slices.Contains(choices, word) {
			return nil, usageErrorf("--%s takes %s here, not %q", name, strings.Join(choices, " or "), value)
		}
		wanted[word] = true
	}
	return slices.DeleteFunc(items, func(item T) bool { return !wanted[label(item)] }), nil
}
