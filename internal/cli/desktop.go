package cli

import (
	"bufio"
	"fmt"
	"slices"

	"github.com/urfave/cli/v2"
)

// startedFromDesktop tells a double click or a drop, which pass nothing but
// paths, from a scheduled task. That has a console of its own too, but names a
// command or a flag, and nobody is there to close its window.
func startedFromDesktop(app *cli.App, args []string) bool {
	return !slices.ContainsFunc(args, func(word string) bool { return isFlag(word) || app.Command(word) != nil })
}

func (s system) keepWindowOpen() {
	fmt.Fprint(s.stdout, "\nPress Enter to close this window.")
	s.readLine()
}

// readLine waits for a line of input. It reports false if a signal or the end
// of the input came first.
func (s system) readLine() (string, bool) {
	lines := make(chan string, 1)
	go func() {
		defer close(lines)
		if input := bufio.NewScanner(s.stdin); input.Scan() {
			lines <- input.Text()
		}
	}()
	select {
	case line, ok := <-lines:
		return line, ok
	case <-s.signals:
		return "", false
	}
}
