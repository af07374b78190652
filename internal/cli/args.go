package cli

import (
	"os"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
	"github.com/urfave/cli/v2"
)

// defaultCommand is meant when the line names none, as when a file is dropped on the program.
const defaultCommand = "solve"

// commandLine is the user's words, sorted. urfave/cli stops reading flags at
// the first path and takes the rest for more paths, so it is given the words
// in the order that it needs.
type commandLine struct {
	command *cli.Command // nil if the flags are for the program itself
	flags   []string
	paths   []string
}

func (l commandLine) words() []string {
	if l.command == nil {
		return append([]string{"batchplan"}, l.flags...)
	}
	return slices.Concat([]string{"batchplan", l.command.Name}, l.flags, []string{"--"}, l.paths)
}

// parseLine finds the command, its flags and its paths, in whatever order
// they come. args is not empty.
func parseLine(app *cli.App, args []string) (commandLine, error) {
	if args[0] == "help" || args[0] == "/?" {
		args = append(slices.Clone(args[1:]), "--help")
	}
	flagged, _ := cutAtDashes(args)
	asks := func(words ...string) bool {
		return slices.ContainsFunc(flagged, func(arg string) bool { return slices.Contains(words, arg) })
	}
	help := asks("--help", "-help", "-h")
	switch {
	case args[0] == "version" || asks("--version", "-version", "-v"):
		return commandLine{flags: []string{"--version"}}, nil
	case help && (len(args) == 1 || args[0] == "help"):
		return commandLine{flags: []string{"--help"}}, nil
	}

	command, rest, err := findCommand(app, args)
	if err != nil {
		return commandLine{}, err
	}
	if help {
		return commandLine{command: command, flags: []string{"--help"}}, nil
	}
	return sortWords(command, rest)
}

// findCommand returns the command that the line means, and the other words.
func findCommand(app *cli.App, args []string) (*cli.Command, []string, error) {
	if first := args[0]; !isFlag(first) && app.Command(first) == nil {
		if looksLikePath(first) {
			return app.Command(defaultCommand), args, nil
		}
		return nil, nil, usageErrorf("%q is not a command, a workbook or a folder%s",
			first, didYouMean(first, commandNames(app)))
	}
	command, rest := commandAmong(app, args)
	return command, rest, nil
}

// commandAmong takes the command from the first word that is neither a flag nor a flag's value.
func commandAmong(app *cli.App, args []string) (*cli.Command, []string) {
	fallback := app.Command(defaultCommand)
	for i := 0; i < len(args) && args[i] != "--"; i++ {
		if command := app.Command(args[i]); command != nil {
			return command, slices.Delete(slices.Clone(args), i, i+1)
		}
		if !isFlag(args[i]) {
			break
		}
		if wantsNextWord(findFlag(fallback, args[i]), args[i]) {
			i++
		}
	}
	return fallback, args
}

func sortWords(command *cli.Command, args []string) (commandLine, error) {
	line := commandLine{command: command}
	args, literal := cutAtDashes(args)
	for i := 0; i < len(args); i++ {
		word := args[i]
		if !isFlag(word) {
			if err := checkPath(word); err != nil {
				return line, err
			}
			line.paths = append(line.paths, word)
			continue
		}
		typed, value, hasValue := strings.Cut(word, "=")
		flag := findFlag(command, word)
		if flag == nil {
			return line, usageErrorf("%s has no flag %s%s", command.Name, typed,
				didYouMean(typed, append(flagNames(command), "--version")))
		}
		if wantsNextWord(flag, word) {
			hasValue = true
			if i+1 < len(args) && findFlag(command, args[i+1]) == nil {
				i++
				value = args[i]
			}
		}
		name := "--" + flag.Names()[0]
		switch {
		case !hasValue:
			line.flags = append(line.flags, name)
		case value == "":
			return line, usageErrorf("%s needs a value", name)
		default:
			line.flags = append(line.flags, name+"="+value)
		}
	}
	line.paths = append(line.paths, literal...)
	return line, nil
}

// checkPath catches an unset shell variable, and a flag whose hyphens a word
// processor has turned into a dash: the run must not go ahead without it.
func checkPath(word string) error {
	if word == "" {
		return usageErrorf("one of the paths is empty")
	}
	if name := strings.TrimLeft(word, "\u2013\u2014"); name != word {
		if _, err := os.Lstat(word); err != nil {
			return usageErrorf("%s begins with a dash; type a flag with two hyphens: --%s", word, name)
		}
	}
	return nil
}

// cutAtDashes splits args at "--", after which every word is a path.
func cutAtDashes(args []string) (before, after []string) {
	if i := slices.Index(args, "--"); i >= 0 {
		return args[:i], args[i+1:]
	}
	return args, nil
}

func isFlag(word string) bool { return len(word) > 1 && word[0] == '-' }

// findFlag returns the flag of command that word names, or nil.
func findFlag(command *cli.Command, word string) cli.Flag {
	if command == nil || !isFlag(word) {
		return nil
	}
	name, _, _ := strings.Cut(strings.TrimPrefix(word[1:], "-"), "=")
	for _, flag := range command.Flags {
		if slices.Contains(flag.Names(), name) {
			return flag
		}
	}
	return nil
}

func wantsNextWord(flag cli.Flag, word string) bool {
	described, ok := flag.(cli.DocGenerationFlag)
	return ok && described.TakesValue() && !strings.Contains(word, "=")
}

func commandNames(app *cli.App) []string {
	var names []string
	for _, command := range app.Commands {
		names = append(names, command.Name)
	}
	return append(names, "help", "version")
}

func flagNames(command *cli.Command) []string {
	var names []string
	for _, flag := range command.Flags {
		names = append(names, "--"+flag.Names()[0])
	}
	return append(names, "--help")
}

// looksLikePath tells a path, even a mistyped one, from a mistyped command.
func looksLikePath(word string) bool {
	if strings.ContainsAny(word, `./\*?`) {
		return true
	}
	_, err := os.Lstat(word)
	return err == nil
}

// didYouMean returns a clause that suggests the choice nearest to typed, or
// nothing if none is near.
func didYouMean(typed string, choices []string) string {
	bare := strings.ToLower(strings.TrimLeft(typed, "-"))
	best, fewest := "", min(3, len(bare)/2+1)
	for _, choice := range choices {
		name := strings.TrimLeft(choice, "-")
		edits := levenshtein.ComputeDistance(bare, name)
		if len(bare) > 2 && (strings.Contains(name, bare) || strings.HasPrefix(bare, name)) {
			edits = min(edits, 1) // --limit for --time-limit, --output for --out
		}
		if edits < fewest {
			best, fewest = choice, edits
		}
	}
	if best == "" {
		return ""
	}
	return "; did you mean " + best + "?"
}
