package cli

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"
)

// startedFromDesktop tells a double click or a drop, which pass nothing but
// paths, from a scheduled task. That has a console of its own too, but names a
// command or a flag, and nobody is there to close its window.
func startedFromDesktop(app *cli.App, args []string) bool {
	return !slices.ContainsFunc(args, func(word string) bool { return isFlag(word) || app.Command(word) != nil })
}

// welcome explains the program after a double click, and offers the template,
// which somebody without a terminal has no other way to get.
func (s system) welcome() error {
	fmt.Fprint(s.stdout, doubleClickHelp)
	if answer := strings.TrimSpace(s.readLine()); !strings.EqualFold(answer, "t") {
		return nil
	}
	defer s.keepWindowOpen()
	path, err := filepath.Abs("orders.xlsx") // a double click starts in the program's folder
	if err == nil {
		err = writeTemplate(path)
	}
	if err != nil {
		fmt.Fprintf(s.stderr, "error: %v\n", err)
		return errReported
	}
	fmt.Fprintf(s.stdout, "Wrote %s. Open it in Excel and put your own orders in place of its examples.\n", path)
	return nil
}

func (s system) keepWindowOpen() {
	fmt.Fprint(s.stdout, "\nPress Enter to close this window.")
	s.readLine()
}

// readLine waits for a line of input, the end of the input or a signal.
func (s system) readLine() string {
	lines := make(chan string, 1)
	go func() {
		line, _ := s.stdin.ReadString('\n')
		lines <- line
	}()
	select {
	case line := <-lines:
		return line
	case <-s.signals:
		return ""
	}
}
