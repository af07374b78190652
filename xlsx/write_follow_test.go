package xlsx

import (
	"errors"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/beevik/etree"
	"github.com/xuri/excelize/v2"
)

// resultRow is a row of a result sheet's main table, by its headers, with the values as they are stored.
type resultRow map[string]string

// tableAt reads a result sheet without the help of the code under test.
func tableAt(t *testing.T, path, sheet string) (table []resultRow) {
	t.Helper()
	rows := valuesAt(t, path, sheet)
	for i, cells := range rows[4:] {
		row := resultRow{}
		for column, header := range rows[3] {
			if row[header+" cell"] = cellName(column+1, i+5); column < len(cells) {
				row[header] = cells[column]
			}
		}
		table = append(table, row)
	}
	return table
}

// notesAt returns the notes of a sheet, by what stands under another header.
func notesAt(t *testing.T, path, sheet, header string) map[string]string {
	t.Helper()
	notes := map[string]string{}
	for _, row := range tableAt(t, path, sheet) {
		if row["Notes"] != "" {
			notes[row[header]] = row["Notes"]
		}
	}
	return notes
}

// typeNotes types each note into the row that has its key under a header.
func typeNotes(t *testing.T, path, sheet, header string, notes map[string]string) {
	t.Helper()
	table := tableAt(t, path, sheet)
	editAt(t, path, func(f *excelize.File) (err error) {
		for _, row := range table {
			if note, ok := notes[row[header]]; ok {
				err = errors.Join(err, f.SetCellStr(sheet, row["Notes cell"], note))
			}
		}
		return err
	})
}

func wantNotes(t *testing.T, path, sheet, header string, want map[string]string) {
	t.Helper()
	if got := notesAt(t, path, sheet, header); !maps.Equal(got, want) {
		t.Errorf("%s has the notes %q, want %q", sheet, got, want)
	}
}

// reverseRows sorts a result sheet's table the other way round.
func reverseRows(t *testing.T, path, sheet string) {
	t.Helper()
	const header = 4
	last, a, parts := header+len(tableAt(t, path, sheet)), archiveAt(t, path), partsAt(t, path)
	part := a.Sheets[slices.Index(tabsAt(t, path), sheet)].Part
	doc := etree.NewDocument()
	noError(t, doc.ReadFromString(parts[part]))
	data := doc.FindElement("//sheetData")
	for _, row := range slices.Backward(data.ChildElements()[header:last]) {
		n := header + 1 + last - int(number(row.SelectAttrValue("r", "")))
		row.CreateAttr("r", strconv.Itoa(n))
		for _, cell := range row.ChildElements() {
			cell.CreateAttr("r", strings.TrimRight(cell.SelectAttrValue("r", ""), "0123456789")+strconv.Itoa(n))
		}
		data.AddChild(row)
	}
	parts[part], _ = doc.WriteToString()
	zipTo(t, path, parts)
}

func TestNotesAreNeverLost(t *testing.T) {
	for _, inPlace := range []bool{false, true} {
		book, plan := twoWeeks(t)
		if inPlace {
			plan = book
		}
		saveTo(t, book, plan)
		typeNotes(t, plan, "Week 1 Schedule", "Task", map[string]string{"Setup": "new die"})
		typeNotes(t, plan, "Week 1 Schedule", "Order", map[string]string{"b": "=blue\n007"})
		typeNotes(t, plan, "Week 2 Schedule", "Order", map[string]string{"c": "rush"})
		typeNotes(t, plan, "Week 2 Batches", "Customer", map[string]string{"Acme": "tail lift", "Total": "checked"})
		reverseRows(t, plan, "Week 1 Schedule")
		wantAll := func() {
			t.Helper()
			wantNotes(t, plan, "Week 1 Schedule", "Order", map[string]string{"a": "new die", "b": "=blue\n007"})
			wantNotes(t, plan, "Week 2 Schedule", "Order", map[string]string{"c": "rush"})
			wantNotes(t, plan, "Week 2 Batches", "Customer", map[string]string{"Acme": "tail lift"})
			wantNotes(t, plan, "Earlier notes", "Customer", map[string]string{"Total": "checked"})
		}
		saveTo(t, book, plan)
		wantAll()

		// An order leaves and a sheet fails, and both come back.
		editAt(t, book, func(f *excelize.File) error {
			return errors.Join(f.SetCellStr("Week 1", "A3", "z"), f.SetCellStr("Week 2", "C2", "long"))
		})
		for range 2 {
			saveTo(t, book, plan)
			wantLines(t, plan, "Earlier notes", "Week 1|b|Acme|9.00|3.00|Schedule|=blue", "Week 2|c|Acme|1.00|2.00|Schedule|rush", "Week 2|c|Acme|1.00|2.00|Batches|tail lift")
		}
		editAt(t, book, func(f *excelize.File) error {
			return errors.Join(f.SetCellStr("Week 1", "A3", "b"), f.SetCellInt("Week 2", "C2", 2))
		})
		saveTo(t, book, plan)
		wantAll()

		editAt(t, plan, func(f *excelize.File) error { return f.RemoveRow("Earlier notes", 5) })
		saveTo(t, book, plan)
		wantTabs(t, plan, plannersTabs, summaryTab, resultTabs("Week 1"), resultTabs("Week 2"))
	}
}

func TestAStruckNoteStaysBehind(t *testing.T) {
	book, plan := twoWeeks(t)
	saveTo(t, book, plan)
	typeNotes(t, plan, "Week 2 Schedule", "Order", map[string]string{"c": "rush"})
	editAt(t, plan, strike("Week 2 Schedule", ordersIn(tableAt(t, plan, "Week 2 Schedule"))["c"]["Notes cell"]))
	saveTo(t, book, plan)
	wantNotes(t, plan, "Week 2 Schedule", "Order", nil)
	wantNotes(t, plan, "Week 2 Schedule (kept)", "Order", map[string]string{"c": "rush"})
}

func news(saved Saved, sheet string) string {
	if saved.Changes[sheet] == nil {
		return "no earlier plan"
	}
	var items []string
	for _, c := range saved.Changes[sheet].Orders {
		items = append(items, c.ID+" "+c.Kind)
	}
	return strings.Join(items, ", ")
}

func TestWhichPlanIsTheEarlierOne(t *testing.T) {
	book, plan := twoWeeks(t)
	other := filepath.Join(t.TempDir(), "other.xlsx")
	if got := news(saveTo(t, book, plan), "Week 2"); got != "no earlier plan" {
		t.Errorf("the first run finds %q", got)
	}
	typeNotes(t, plan, "Week 2 Schedule", "Order", map[string]string{"c": "rush"})
	editAt(t, book, func(f *excelize.File) error {
		return errors.Join(f.SetCellInt("Week 2", "D2", 5), f.SetSheetName("Week 2", "Week 3"), f.SetSheetName("Week 1", "Week 4"))
	})

	w, err := Read(book, ReadOptions{})
	noError(t, err)
	for previous, want := range map[string]string{other: "no such file", book: "holds no Schedule"} {
		if err := w.Follow(other, previous); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	noError(t, w.Follow(other, plan))
	saved, err := w.Save(t.Context(), other, quickPlans(t, w), WriteOptions{})
	noError(t, err)
	if got := news(saved, "Week 3") + "; " + news(saved, "Week 4"); got != "c now on time; " {
		t.Errorf("against a named file with other sheet names: %q", got)
	}
	wantNotes(t, other, "Week 3 Schedule", "Order", map[string]string{"c": "rush"})
	wantLines(t, other, "Week 3 Changes", "Now on time|Acme|c")

	// A Schedule that was renamed to keep it is still the earlier plan.
	parts := partsAt(t, other)
	parts["xl/workbook.xml"] = strings.ReplaceAll(parts["xl/workbook.xml"], "Week 3 Schedule", "As agreed")
	zipTo(t, other, parts)
	if got := news(saveTo(t, book, other), "Week 3"); got != "" {
		t.Errorf("against a renamed schedule: %q", got)
	}
	wantNotes(t, other, "Week 3 Schedule", "Order", map[string]string{"c": "rush"})
	wantNotes(t, other, "As agreed", "Order", map[string]string{"c": "rush"})
}

func TestOnlyADeletedRowCastsDoubtOnWhatIsNew(t *testing.T) {
	for want, edit := range map[string]func(*excelize.File) error{
		"z new":        setCell("Week 1 Schedule", "Z6", "x"),
		"a new, z new": func(f *excelize.File) error { return f.RemoveRow("Week 1 Schedule", 6) },
	} {
		book, plan := twoWeeks(t)
		saveTo(t, book, plan)
		editAt(t, plan, edit)
		editAt(t, book, func(f *excelize.File) error { return f.SetSheetRow("Week 1", "A4", &[]any{"z", "Acme", 0, 9, 50}) })
		saved := saveTo(t, book, plan)
		doubted := strings.Contains(strings.Join(saved.Changes["Week 1"].Caveats, ""), "rows were deleted")
		if got := news(saved, "Week 1"); got != want || doubted != strings.Contains(want, "a new") {
			t.Errorf("the changes are %q, want %q, with the caveats %q", got, want, saved.Changes["Week 1"].Caveats)
		}
	}
}

func TestChangesAgainstFormat1(t *testing.T) {
	book, plan := formatFolder(t, "format-1")
	before := filepath.Join(t.TempDir(), "before.xlsx")
	noError(t, os.WriteFile(before, fileBytes(t, plan), 0o600))
	editAt(t, book, func(f *excelize.File) error { return errors.Join(f.RemoveRow("Orders", 9), f.RemoveRow("Orders", 20)) })
	saved := saveTo(t, book, plan)
	wantTrueChanges(t, tableAt(t, before, "Orders Schedule"), plan, "Orders", saved)
	if !slices.ContainsFunc(saved.Changes["Orders"].Orders, func(c Change) bool { return c.Kind == "gone" }) {
		t.Errorf("no order is gone: %q", news(saved, "Orders"))
	}
}
