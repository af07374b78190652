package cli

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"batchplan/xlsx"
)

// readFlags say how a workbook is understood. Each beats its line on the Settings sheet.
func readFlags() []cli.Flag {
	return append(exportFlags(),
		&cli.StringFlag{Name: "start", Usage: "the work starts at this `DATE`, such as 2026-03-02 or \"2026-03-02 10:30\""},
		&cli.StringFlag{Name: "plant", Usage: "take the plant workbook from this `FILE`, not " + xlsx.PlantName + " beside the input; none takes no such workbook"},
		&cli.StringFlag{Name: "previous", Usage: "follow on from the plan in this `FILE`, not from the one being replaced"},
		switchFlag("skip-bad-rows", "leave out the rows that cannot be read, and list them"),
	)
}

// exportFlags are the readFlags that hold for next week's export too.
func exportFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringSliceFlag{Name: "sheet", KeepSpace: true, Usage: "take only the order sheet `NAME`; may be repeated"},
		&cli.StringSliceFlag{Name: "column", Usage: "name a column as `FIELD=HEADER`, such as due=\"Needed on\", or turn one off, as with machine=none; may be repeated"},
		&cli.StringFlag{Name: "time-unit", Usage: "plain numbers count `hours|minutes|seconds`"},
		&cli.StringFlag{Name: "late-penalty", Usage: "the `AMOUNT` for orders that have none"},
		&cli.StringFlag{Name: "setup-time", Usage: "the `TIME` for customers that have none, such as 30min"},
		&cli.StringFlag{Name: "delivery-cost", Usage: "the `AMOUNT` for customers that have none"},
		&cli.StringFlag{Name: "repeated-orders", Usage: "rows with one id count `each|once|sum`: as an order each (default), by the first alone, or added up"},
		&cli.StringFlag{Name: "encoding", Usage: "a text file that is not Unicode is in this `CODEPAGE`, such as windows-1250"},
	}
}

func reportFlags() []cli.Flag {
	return []cli.Flag{
		switchFlag("json", "print the results as one JSON object"),
		switchFlag("quiet", "print only errors, and the JSON if asked for", "q"),
	}
}

func switchFlag(name, usage string, aliases ...string) cli.Flag {
	return &cli.BoolFlag{Name: name, Aliases: aliases, Usage: usage, DisableDefaultText: true}
}

func readOptions(c *cli.Context) (xlsx.ReadOptions, error) {
	opt := xlsx.ReadOptions{
		Sheets:         c.StringSlice("sheet"),
		Columns:        map[string]string{},
		Start:          c.String("start"),
		TimeUnit:       c.String("time-unit"),
		LatePenalty:    c.String("late-penalty"),
		SetupTime:      c.String("setup-time"),
		DeliveryCost:   c.String("delivery-cost"),
		RepeatedOrders: c.String("repeated-orders"),
		Encoding:       c.String("encoding"),
		SkipBadRows:    c.Bool("skip-bad-rows"),
	}
	for _, pair := range c.StringSlice("column") {
		field, header, _ := strings.Cut(pair, "=")
		field, header = strings.ToLower(strings.TrimSpace(field)), strings.TrimSpace(header)
		if header == "" {
			return opt, usageErrorf(`--column %s lacks a header; write it like --column due="Needed on"`, pair)
		}
		if earlier, ok := opt.Columns[field]; ok && earlier != header {
			return opt, usageErrorf("--column gives both %q and %q for %s; keep one", earlier, header, field)
		}
		opt.Columns[field] = header
	}
	if err := opt.Validate(); err != nil {
		return opt, usageError(err.Error())
	}
	return opt, nil
}

// choice returns the value of a flag whose help lists its choices, or "" if it is not set.
func choice(c *cli.Context, name string) (string, error) {
	value := strings.ToLower(c.String(name))
	choices := flagChoices(findFlag(c.Command, "--"+name))
	if value != "" && !slices.Contains(choices, value) {
		return "", usageErrorf("--%s takes %s, not %q%s", name, strings.Join(choices, " or "), c.String(name), didYouMean(value, choices))
	}
	return value, nil
}

// flagChoices reads a flag's values from its help, where they stand as `a|b|c`.
func flagChoices(flag cli.Flag) []string {
	placeholder, _ := flagUsage(flag)
	if !strings.Contains(placeholder, "|") || placeholder != strings.ToLower(placeholder) {
		return nil
	}
	return strings.Split(placeholder, "|")
}

// wholeNumber reads a flag in base ten; urfave/cli's own would take 010 for eight.
func wholeNumber(c *cli.Context, name string, least, otherwise int) (int, error) {
	if !c.IsSet(name) {
		return otherwise, nil
	}
	number, err := strconv.Atoi(c.String(name))
	if err != nil || number < least {
		return 0, usageErrorf("--%s takes a whole number from %d up, not %q", name, least, c.String(name))
	}
	return number, nil
}

// workbookPath completes the name of a workbook to be made, and requires its folder.
func workbookPath(c *cli.Context, path string) (string, error) {
	switch extension := strings.ToLower(filepath.Ext(path)); {
	case path == "" || os.IsPathSeparator(path[len(path)-1]) || extension != "" && extension != ".xlsx":
		return "", usageErrorf("%s writes an .xlsx workbook, which %q is not", c.Command.Name, path)
	case extension == "":
		path += ".xlsx"
	}
	if folder, err := os.Stat(filepath.Dir(path)); err != nil || !folder.IsDir() {
		return "", fmt.Errorf("there is no folder %s; make it first, or choose another", filepath.Dir(path))
	}
	return path, nil
}

// unitWords shortens the units as people write them to those that Go knows. Longer words come first.
var unitWords = strings.NewReplacer(" ", "",
	"seconds", "s", "second", "s", "secs", "s", "sec", "s",
	"minutes", "m", "minute", "m", "mins", "m", "min", "m",
	"hours", "h", "hour", "h")

// parseTimeLimit reads 30s, 2 min or 1m30s. A bare number is seconds.
func parseTimeLimit(text string) (time.Duration, error) {
	short := unitWords.Replace(strings.ToLower(text))
	if _, err := strconv.ParseFloat(short, 64); err == nil {
		short += "s"
	}
	limit, err := time.ParseDuration(short)
	if err != nil || limit <= 0 {
		return 0, usageErrorf("--time-limit takes a time above zero, such as 30s or 5min, not %q", text)
	}
	return limit, nil
}
