// Package progress shows how far a long run has come: as a bar on a terminal,
// and as a plain line now and then in a pipe or a log. A short run shows nothing.
package progress

import (
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/rivo/uniseg"
	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

const (
	barInterval = 200 * time.Millisecond
	// Lines come ever more rarely, so that a long run does not flood its log.
	firstLine   = time.Second
	longestWait = time.Minute

	barWidth = 12
	barSteps = 100
	barRoom  = barWidth + 12 // the bar, its frame and its percentage
)

// Display counts steps and shows a status beside them. Its methods may be
// called from any goroutine, and are cheap: drawing is done by the clock.
type Display struct {
	out     io.Writer
	noun    string
	started time.Time
	columns func() int // the terminal's width; nil if out is not one
	closing chan struct{}
	closed  chan struct{}

	mu          sync.Mutex
	bar         *progressbar.ProgressBar // nil while none is on the screen
	done, total int
	status      string
	chores      []*string // oldest first
}

// Start shows on out how many of total steps are done, calling them by the
// plural noun. Give it io.Discard for a quiet run. Close ends it.
func Start(out io.Writer, noun string, total int) *Display {
	return start(out, noun, total, terminalWidth(out))
}

func start(out io.Writer, noun string, total int, columns func() int) *Display {
	d := &Display{
		out: out, noun: noun, total: total, columns: columns, started: time.Now(),
		closing: make(chan struct{}), closed: make(chan struct{}),
	}
	go d.keepDrawing()
	return d
}

func terminalWidth(out io.Writer) func() int {
	file, ok := out.(*os.File)
	if !ok || !term.IsTerminal(int(file.Fd())) || os.Getenv("TERM") == "dumb" {
		return nil
	}
	return func() int {
		if width, _, err := term.GetSize(int(file.Fd())); err == nil && width > 0 {
			return width
		}
		return 80
	}
}

// Step counts one step as done.
func (d *Display) Step() {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.done++
}

// Grow changes the total, for work whose size shows only on the way.
func (d *Display) Grow(steps int) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.total += steps
}

// Status says what is being worked on. A narrow terminal cuts off its end.
func (d *Display) Status(text string) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.status = text
}

// During names a chore, such as "saving orders.xlsx", until end is called. The
// oldest chore is shown whenever there is no status.
func (d *Display) During(chore string) (end func()) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.chores = append(d.chores, &chore)
	return func() {
		d.mu.Lock()
		defer d.mu.Unlock()
		d.chores = slices.DeleteFunc(d.chores, func(c *string) bool { return c == &chore })
	}
}

// Aside takes the bar off the screen while write prints whole lines.
func (d *Display) Aside(write func()) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.bar != nil {
		_ = d.bar.Clear() // a display that cannot be drawn is no reason to stop the work
		d.bar = nil
	}
	write()
}

// Close takes the display off the screen for good.
func (d *Display) Close() {
	close(d.closing)
	<-d.closed
	d.Aside(func() {})
}

func (d *Display) keepDrawing() {
	defer close(d.closed)
	wait, longest := firstLine, longestWait
	if d.columns != nil {
		wait, longest = barInterval, barInterval
	}
	for ; ; wait = min(2*wait, longest) {
		select {
		case <-d.closing:
			return
		case <-time.After(wait):
			d.draw()
		}
	}
}

func (d *Display) draw() {
	d.mu.Lock()
	defer d.mu.Unlock()
	text := fmt.Sprintf("%d/%d %s, %s", d.done, d.total, d.noun, time.Since(d.started).Truncate(time.Second))
	if d.status != "" {
		text += ", " + d.status
	} else if len(d.chores) > 0 {
		text += ", " + *d.chores[0]
	}
	if d.columns == nil {
		fmt.Fprintln(d.out, text)
		return
	}
	if d.bar == nil {
		// Plain characters and no escape codes: old Windows consoles know no others.
		d.bar = progressbar.NewOptions(barSteps,
			progressbar.OptionSetWriter(d.out), progressbar.OptionSetWidth(barWidth),
			progressbar.OptionSetTheme(progressbar.ThemeASCII), progressbar.OptionShowDescriptionAtLineEnd(),
			progressbar.OptionSetPredictTime(false), progressbar.OptionSetElapsedTime(false))
	}
	// A full bar would end the library's drawing while results are still being saved.
	_ = d.bar.Set(min(barSteps*d.done/max(d.total, 1), barSteps-1))
	d.bar.Describe(cut(text, d.columns()-barRoom))
}

// cut keeps text within width columns: a line that wraps cannot be redrawn.
func cut(text string, width int) string {
	var kept strings.Builder
	for letters := uniseg.NewGraphemes(text); letters.Next(); {
		if width -= letters.Width(); width < 0 {
			break
		}
		kept.WriteString(letters.Str())
	}
	return kept.String()
}
