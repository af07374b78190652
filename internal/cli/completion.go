package cli

import (
	"embed"
	"fmt"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"
)

// completeRequest is how the scripts ask for the words that may come next. It
// is followed by the word under the cursor behind a colon, since PowerShell
// drops an empty argument, and then by the words before the cursor.
//
// urfave/cli's own completion is not used: it runs the command when the line
// holds "--", and its scripts evaluate whatever has been typed so far.
const completeRequest = "__complete"

//go:embed completion
var completionScripts embed.FS

var shells = []string{"bash", "zsh", "fish", "powershell"}

func completionCommand() *cli.Command {
	return &cli.Command{
		Name:      "completion",
		Usage:     "Print the script that lets the Tab key complete commands",
		ArgsUsage: strings.Join(shells, "|"),
		Description: `eval "$(batchplan completion bash)"
eval "$(batchplan completion zsh)"
batchplan completion fish | source
batchplan completion powershell | Out-String | Invoke-Expression`,
		Action: func(c *cli.Context) error {
			if c.NArg() != 1 || !slices.Contains(shells, c.Args().First()) {
				return usageErrorf("name one shell: %s", strings.Join(shells, ", "))
			}
			script, err := completionScripts.ReadFile("completion/batchplan." + c.Args().First())
			if err != nil {
				return err
			}
			_, err = c.App.Writer.Write(script)
			return err
		},
	}
}

// complete prints the candidates, one per line. With none, the shell offers file names.
func complete(app *cli.App, args []string) {
	if len(args) == 0 {
		return
	}
	typed := strings.TrimPrefix(args[0], ":")
	for _, word := range nextWords(app, args[1:], typed) {
		if strings.HasPrefix(word, typed) {
			fmt.Fprintln(app.Writer, word)
		}
	}
}

func nextWords(app *cli.App, before []string, typed string) []string {
	if len(before) == 0 && strings.HasPrefix(typed, "-") {
		return []string{"--help", "--version"}
	}
	if len(before) == 0 || slices.Equal(before, []string{"help"}) {
		return commandNames(app)
	}
	command, _ := commandAmong(app, before)
	last := before[len(before)-1]
	switch flag := findFlag(command, last); {
	case slices.Contains(before, "--"):
		return nil
	case wantsNextWord(flag, last):
		return flagChoices(flag)
	case strings.HasPrefix(typed, "-"):
		return flagNames(command)
	case last == "completion":
		return shells
	}
	return nil
}
