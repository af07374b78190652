package cli

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"

	"github.com/urfave/cli/v2"

	"batchplan/templates"
)

func templateCommand() *cli.Command {
	return &cli.Command{
		Name:        "template",
		Usage:       "Write a blank workbook to fill in",
		ArgsUsage:   "FILE",
		Description: `batchplan template orders.xlsx`,
		Action:      template,
	}
}

func template(c *cli.Context) error {
	if c.NArg() != 1 {
		return usageErrorf("name one file to write, as in: batchplan template orders.xlsx")
	}
	path, err := workbookPath(c, c.Args().First())
	if err != nil {
		return err
	}
	if err := saving(c.Context, func(context.Context) error { return writeTemplate(path) }); err != nil {
		return err
	}
	fmt.Fprintf(c.App.Writer, "Wrote %s. Put your own orders in place of its examples, then run:\n  batchplan solve %s\n", path, quoted(path))
	return nil
}

// writeTemplate never replaces a file.
func writeTemplate(path string) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	switch {
	case errors.Is(err, fs.ErrExist):
		return fmt.Errorf("%s exists already and was left as it is; choose another name", path)
	case err != nil:
		return fmt.Errorf("%s cannot be written: %w", path, errors.Unwrap(err))
	}
	_, err = file.Write(templates.Blank)
	if err = errors.Join(err, file.Close()); err != nil {
		return fmt.Errorf("the template was not written: %w", errors.Join(err, os.Remove(path)))
	}
	return nil
}

// quoted makes a path with spaces fit to type.
func quoted(path string) string {
	if strings.ContainsAny(path, " &()';") {
		return `"` + path + `"`
	}
	return path
}
