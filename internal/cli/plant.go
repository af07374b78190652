package cli

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/urfave/cli/v2"

	"batchplan/internal/progress"
	"batchplan/internal/run"
	"batchplan/xlsx"
)

func plantCommand() *cli.Command {
	return &cli.Command{
		Name:      "plant",
		Usage:     "Write the plant workbook for an export, ready to finish",
		ArgsUsage: "EXPORT",
		Description: `batchplan plant export.xlsx
batchplan plant export.csv --column due="Needed on" --time-unit minutes`,
		Flags:  exportFlags(),
		Action: plant,
	}
}

func plant(c *cli.Context) error {
	export := c.Args().First()
	if info, err := os.Stat(export); c.NArg() != 1 || err == nil && info.IsDir() {
		return usageErrorf("name one file of orders, as in: batchplan plant export.xlsx")
	}
	opt, err := readOptions(c)
	if err != nil {
		return err
	}
	written := run.NewPlant{Path: run.PlantBeside(export)}
	err = writing(c, written.Path, func() (err error) {
		written.Steps, err = xlsx.WritePlant(written.Path, export, opt)
		return err
	})
	if err != nil {
		return fmt.Errorf("%s: %w", export, err)
	}
	fmt.Fprintf(c.App.Writer, "Wrote %s, for all that the export does not hold.\n", written.Path)
	tellSteps(c.App.Writer, written, export)
	return nil
}

// writing runs a write, and shows it if it takes long.
func writing(c *cli.Context, path string, write func() error) error {
	display := progress.Start(c.App.ErrWriter, "workbooks", 1)
	defer display.Close()
	defer display.During("writing " + filepath.Base(path))()
	return saving(c.Context, func(context.Context) error { return write() })
}

func tellSteps(w io.Writer, written run.NewPlant, export string) {
	if len(written.Steps) == 0 {
		fmt.Fprintln(w, "Open it in Excel, and check the columns on its Settings sheet.")
	} else {
		fmt.Fprintln(w, "Open it in Excel, and fill in the yellow cells:")
	}
	for _, step := range written.Steps {
		fmt.Fprintf(w, "  - %s\n", step)
	}
	fmt.Fprintf(w, "The blue cells make the plan better. Save it, then drop the export on batchplan,\nor run: batchplan solve %s\n", quoted(export))
}
