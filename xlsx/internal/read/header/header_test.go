package header

import (
	"strings"
	"testing"
)

func TestEveryListedHeaderIsReadAsItsField(t *testing.T) {
	words, section, count := NewVocabulary(nil), "", 0
	for line := range strings.Lines(wordList) {
		if line[0] == '[' {
			section, _, _ = strings.Cut(line[1:], " ")
		}
		_, names, ok := strings.Cut(line, ":")
		if !ok || line[0] == '#' {
			continue
		}
		for name := range strings.SplitSeq(strings.TrimSpace(names), ", ") {
			var fields []string
			for f := range FieldCount {
				if words.Read(name).Is(f) && words.Read(strings.ToUpper(name)).Is(f) {
					fields = append(fields, f.Key())
				}
			}
			if count++; !strings.Contains(" "+strings.Join(fields, " ")+" ", " "+section+" ") {
				t.Errorf("%q is read as %q, not as %s", name, fields, section)
			}
		}
	}
	if count < 500 {
		t.Errorf("found only %d headers", count)
	}
}

func TestTitlesAreExact(t *testing.T) {
	for _, f := range Choosable {
		if got := NewVocabulary(nil).Read(f.Title()).Rank(f); got != Exact {
			t.Errorf("%q has rank %d", f.Title(), got)
		}
	}
}

func TestHeadersThatNameNoField(t *testing.T) {
	for _, text := range []string{
		"Priority", "Weight", "Weight (kg)", "Date", "Order date", "Order value", "Amount due", "Days late", "Lead time", "Customer PO", "Start time",
		"Setup cost", "Penalty %", "Penalty per day", "Penalty / h", "Late fee (daily)", "Freight (kg)", "Delivery cost per km", "Hours per day",
		"Run time (per 100 pcs)", "Pcs/h", "Delivery address", "Price",
	} {
		for _, f := range Basic {
			if NewVocabulary(nil).Read(text).Is(f) {
				t.Errorf("%q is read as %s", text, f.Key())
			}
		}
	}
}
