package progress

import (
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/rivo/uniseg"
)

func TestAShortRunShowsNothing(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var out strings.Builder
		d := Start(&out, "sheets", 1)
		time.Sleep(900 * time.Millisecond)
		d.Step()
		d.Close()
		if out.Len() > 0 {
			t.Errorf("showed %q", out.String())
		}
	})
}

func TestAPipeGetsPlainLinesEverMoreRarely(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var out strings.Builder
		d := Start(&out, "sheets", 2)
		time.Sleep(2 * time.Second)
		d.Grow(1)
		d.Step()
		d.Status("best 11")
		time.Sleep(6 * time.Second)
		d.Close()
		want := "0/2 sheets, 1s\n1/3 sheets, 3s, best 11\n1/3 sheets, 7s, best 11\n"
		if out.String() != want {
			t.Errorf("got %q, want %q", out.String(), want)
		}
	})
}

func TestTheOldestChoreShowsWhileThereIsNoStatus(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var out strings.Builder
		d := Start(&out, "sheets", 2)
		endFirst, endSecond := d.During("reading a.xlsx"), d.During("reading b.xlsx")
		time.Sleep(2 * time.Second)
		endFirst()
		d.Status("best 11")
		time.Sleep(2 * time.Second)
		d.Status("")
		time.Sleep(4 * time.Second)
		endSecond()
		time.Sleep(8 * time.Second)
		d.Close()
		want := "0/2 sheets, 1s, reading a.xlsx\n0/2 sheets, 3s, best 11\n0/2 sheets, 7s, reading b.xlsx\n0/2 sheets, 15s\n"
		if out.String() != want {
			t.Errorf("got %q, want %q", out.String(), want)
		}
	})
}

// screen returns the lines that a terminal shows after output.
func screen(output string) []string {
	var lines []string
	for line := range strings.SplitSeq(output, "\n") {
		var shown []rune
		for pass := range strings.SplitSeq(line, "\r") {
			over := []rune(pass)
			shown = append(over, shown[min(len(over), len(shown)):]...)
		}
		lines = append(lines, strings.TrimRight(string(shown), " "))
	}
	return lines
}

func TestTheBarFitsTheTerminalAndLeavesNoTrace(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		const columns = 60
		var out strings.Builder
		d := start(&out, "sheets", 2, func() int { return columns })
		d.Status("best 11 (" + strings.Repeat("订单", 40) + ")")
		time.Sleep(time.Second)
		d.Aside(func() { out.WriteString("result\n") })
		d.Step()
		d.Step()
		d.Status("")
		time.Sleep(time.Second)
		d.Close()

		for _, want := range []string{"0/2 sheets, 0s, best 11 (订单", "2/2 sheets, 1s"} {
			if !strings.Contains(out.String(), want) {
				t.Errorf("%q was never shown in %q", want, out.String())
			}
		}
		for _, drawn := range strings.FieldsFunc(out.String(), func(r rune) bool { return r == '\r' || r == '\n' }) {
			if uniseg.StringWidth(drawn) >= columns {
				t.Errorf("%q would wrap", drawn)
			}
		}
		if left := strings.Join(screen(out.String()), "\n"); left != "result\n" {
			t.Errorf("the screen is left as %q", left)
		}
	})
}
