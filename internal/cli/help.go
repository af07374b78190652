package cli

const appHelp = `batchplan plans one machine's orders and their deliveries at the least cost.
It reads your Excel workbook and writes the plan into a copy of it.

Usage:
   batchplan COMMAND [flags]
   batchplan PATH...            the same as: batchplan solve PATH...

Commands:{{range .VisibleCommands}}
   {{.Name}}{{"\t"}}{{.Usage}}{{end}}
   help{{"\t"}}Show a command's flags and examples, as in: batchplan help solve
   version{{"\t"}}Show the version

Examples:
   batchplan template orders.xlsx
   batchplan check orders.xlsx
   batchplan solve orders.xlsx
   batchplan solve books --out plans --summary plans/summary.xlsx

Exit codes:
   0 all planned   1 something could not be planned or written
   2 wrong usage   130 interrupted
`

// commandHelp shows a command's Description as its examples, one per line.
const commandHelp = `{{.Usage}}.

Usage:
   batchplan {{.Name}}{{with .ArgsUsage}} {{.}}{{end}}{{if gt (len .VisibleFlags) 1}} [flags]

Flags:{{range .VisibleFlags}}{{if ne (index .Names 0) "help"}}
   {{.}}{{end}}{{end}}{{end}}{{with .Description}}

Examples:
{{indent 3 .}}{{end}}
`

const doubleClickHelp = `batchplan plans one machine's orders and their deliveries at the least cost.

To make a plan:
  1. Save your order book in Excel.
  2. Drag the workbook, or a folder of workbooks, onto batchplan.exe.
  3. Open the plan that appears beside it: orders.xlsx gives orders.plan.xlsx.
Your own workbook is not changed.

No order book yet? Type T and press Enter for a blank one to fill in.
Press Enter alone to close this window: `
