// Package cli holds batchplan's commands: their flags, their help and their
// exit codes. Results go to standard output; progress, warnings and errors go
// to standard error.
package cli

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"

	"github.com/urfave/cli/v2"
)

// The exit codes. Scripts depend on them.
const (
	exitOK          = 0
	exitFailed      = 1
	exitUsage       = 2
	exitInterrupted = 130
)

// errReported ends a command whose failures have been shown already.
var errReported = errors.New("the failures were reported")

// usageError is a mistake in the command line, found before any work is done.
type usageError string

func (e usageError) Error() string { return string(e) }

func usageErrorf(format string, args ...any) error {
	return usageError(fmt.Sprintf(format, args...))
}

// system is what a run knows of the world outside it.
type system struct {
	stdin          *bufio.Reader
	stdout, stderr io.Writer
	signals        <-chan os.Signal
	ownWindow      bool // the console was opened for this program and closes with it
}

// Main runs the program's command line and returns its exit code.
func Main() int {
	// Small workbooks keep the heap so small that it would be collected all the
	// time. This counts as live, and made on a fresh heap its pages are never touched.
	defer runtime.KeepAlive(make([]byte, 64<<20))

	return system{bufio.NewReader(os.Stdin), os.Stdout, os.Stderr, stopSignals(), ownsWindow()}.run(os.Args[1:])
}

func commands() []*cli.Command {
	return []*cli.Command{
		solveCommand(),
		checkCommand(),
		plantCommand(),
		templateCommand(),
		generateCommand(),
		experimentCommand(),
		completionCommand(),
	}
}

func newApp(stdout, stderr io.Writer) *cli.App {
	app := &cli.App{
		Name:                      "batchplan",
		HelpName:                  "batchplan",
		Version:                   currentVersion(),
		Commands:                  commands(),
		HideHelpCommand:           true, // parseLine turns "help" into --help
		Writer:                    stdout,
		ErrWriter:                 stderr,
		CustomAppHelpTemplate:     appHelp,
		DisableSliceFlagSeparator: true,                         // sheet names and headers hold commas
		ExitErrHandler:            func(*cli.Context, error) {}, // only main exits
	}
	for _, command := range app.Commands {
		command.HideHelpCommand = true // "help" may be the name of a folder
		command.CustomHelpTemplate = commandHelp(command)
		command.OnUsageError = func(_ *cli.Context, err error, _ bool) error { return usageError(err.Error()) }
	}
	return app
}

func (s system) run(args []string) int {
	app := newApp(s.stdout, s.stderr)
	if s.ownWindow && startedFromDesktop(app, args) {
		if len(args) == 0 {
			return s.exitCode(s.welcome(), nil)
		}
		defer s.keepWindowOpen()
	}
	if len(args) > 0 && args[0] == completeRequest {
		complete(app, args[1:])
		return exitOK
	}
	if len(args) == 0 {
		app.Writer = s.stderr
		_ = app.Run(commandLine{flags: []string{"--help"}}.words()) // showing help cannot fail
		return exitUsage
	}

	line, err := parseLine(app, args)
	if err == nil {
		err = s.interruptibly(func(ctx context.Context) error { return app.RunContext(ctx, line.words()) })
	}
	return s.exitCode(err, line.command)
}

// exitCode shows err, unless that has been done, and returns the code for it.
func (s system) exitCode(err error, command *cli.Command) int {
	var usage usageError
	switch {
	case err == nil:
		return exitOK
	case errors.Is(err, errInterrupted):
		return exitInterrupted
	case errors.Is(err, errReported):
		return exitFailed
	case errors.As(err, &usage):
		help := "batchplan help"
		if command != nil {
			help += " " + command.Name
		}
		fmt.Fprintf(s.stderr, "error: %v\nRun %q for examples.\n", usage, help)
		return exitUsage
	default:
		fmt.Fprintf(s.stderr, "error: %v\n", err)
		return exitFailed
	}
}
