package cli

import (
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"
)

const appHelp = `batchplan plans your machines' orders and their deliveries at the least cost.
It reads your Excel workbook or CSV export, and writes the plan into a copy.

Usage:
   batchplan COMMAND [flags]
   batchplan PATH...            the same as: batchplan solve PATH...

Commands:{{range .VisibleCommands}}
   {{.Name}}{{"\t"}}{{.Usage}}{{end}}
   help{{"\t"}}Show a command's flags and examples: batchplan help solve
   version{{"\t"}}Show the version

Examples:
   batchplan export.csv
   batchplan plant export.csv
   batchplan template orders.xlsx
   batchplan check orders.xlsx
   batchplan solve orders.xlsx
   batchplan solve books --out plans --summary plans/summary.xlsx

Exit codes:
   0 all planned   1 something could not be planned or written
   2 wrong usage   130 interrupted
`

// helpWidth is that of a terminal as it opens on macOS and Linux.
const helpWidth = 80

// commandHelp shows a command's flags, and its Description as its examples.
func commandHelp(command *cli.Command) string {
	var help strings.Builder
	fmt.Fprintf(&help, "%s.\n\nUsage:\n   %s", wrapped(command.Usage, 0), strings.TrimSpace("batchplan "+command.Name+" "+command.ArgsUsage))
	if len(command.Flags) > 0 {
		help.WriteString(" [flags]\n\nFlags:")
	}
	for _, flag := range command.Flags {
		const column = 26
		names := "   --" + flag.Names()[0]
		for _, short := range flag.Names()[1:] {
			names += ", -" + short
		}
		placeholder, usage := flagUsage(flag)
		if names += " " + placeholder; len(names) >= column {
			names += "\n" + strings.Repeat(" ", column)
		}
		fmt.Fprintf(&help, "\n%-*s%s", column, names, wrapped(usage, column))
	}
	fmt.Fprintf(&help, "\n\nExamples:\n   %s\n", strings.ReplaceAll(command.Description, "\n", "\n   "))
	return help.String()
}

// flagUsage returns the name of a flag's value, which its usage has in backquotes, and the usage without those.
func flagUsage(flag cli.Flag) (placeholder, usage string) {
	parts := strings.Split(flag.(cli.DocGenerationFlag).GetUsage(), "`")
	if len(parts) > 1 {
		placeholder = parts[1]
	}
	return placeholder, strings.Join(parts, "")
}

// wrapped breaks text that starts in a column into lines that all do.
func wrapped(text string, column int) string {
	var lines []string
	for word := range strings.FieldsSeq(text) {
		if last := len(lines) - 1; last >= 0 && column+len(lines[last])+1+len(word) < helpWidth {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return strings.Join(lines, "\n"+strings.Repeat(" ", column))
}

const doubleClickHelp = `batchplan plans your machines' orders and their deliveries at the least cost.

To make a plan:
  1. Save your order book in Excel, or export it from your ERP system.
  2. Drag the workbook or CSV file, or a folder, onto batchplan.exe.
  3. Open the plan that appears beside it: orders.xlsx gives orders.plan.xlsx.
Your own file is not changed. If it lacks something, you are told what to add.

No order book yet? Type T and press Enter for a blank one to fill in.
Press Enter alone to close this window: `
