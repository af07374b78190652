package xlsx

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

func someTables() []Table {
	return []Table{{
		Name: "O'Neil: times", Title: "Search times", Notes: []string{"In seconds."},
		Columns: []Column{{Header: "Orders"}, {Header: "Mean", Format: "0.000"}, {Header: "Result"}},
		Rows: [][]Cell{
			{NumberCell(10), NumberCell(0.002), LinkCell("open", "week 1/plän #2.xlsx")},
			{NumberCell(20), NumberCell(math.NaN()), TextCell("=1+1")},
			{NumberCell(30), NumberCell(4.5), AlarmCell("failed")},
		},
		Chart: &LineChart{Title: "Mean time", AxisTitle: "Seconds", Y: []int{1}, Logarithmic: true},
	}, {Name: "Plain", Columns: []Column{{Header: "Id"}}, Rows: [][]Cell{{TextCell("007")}}}}
}

func TestWriteTables(t *testing.T) {
	path := filepath.Join(t.TempDir(), "tables.xlsx")
	for range 2 { // it may replace its own file
		if err := WriteTables(path, someTables(), WriteOptions{}); err != nil {
			t.Fatal(err)
		}
	}
	f, err := excelize.OpenFile(path)
	if err != nil {
		t.Fatal(err)
	}
	const sheet = "O'Neil- times"
	for name, want := range map[string][][]string{
		sheet:   {{"Search times"}, {"In seconds."}, nil, {"Orders", "Mean", "Result"}, {"10", "0.002", "open"}, {"20", "", "=1+1"}, {"30", "4.500", "failed"}},
		"Plain": {{"Id"}, {"007"}},
	} {
		if got, err := f.GetRows(name); err != nil || !slices.EqualFunc(got, want, slices.Equal) {
			t.Errorf("%s: got %q, %v, want %q", name, got, err, want)
		}
	}
	if _, link, _ := f.GetCellHyperLink(sheet, "C5"); link != "week%201/plän%20%232.xlsx" {
		t.Errorf("the link leads to %q", link)
	}
	for cell, red := range map[string]bool{"A6": false, "A7": true} {
		id, _ := f.GetCellStyle(sheet, cell)
		if style, err := f.GetStyle(id); err != nil || (len(style.Fill.Color) > 0) != red {
			t.Errorf("%s: got %+v, %v; only the row of an alarm is filled", cell, style, err)
		}
	}
	checkNoNewErrors(t, path)
}

func TestWriteTablesSparesOtherWork(t *testing.T) {
	dir := t.TempDir()
	foreign, edited := filepath.Join(dir, "foreign.xlsx"), filepath.Join(dir, "edited.xlsx")
	if err := excelize.NewFile().SaveAs(foreign); err != nil {
		t.Fatal(err)
	}
	if err := WriteTables(edited, someTables(), WriteOptions{}); err != nil {
		t.Fatal(err)
	}
	f, err := excelize.OpenFile(edited)
	if err != nil || f.SetCellStr("Plain", "A2", "008") != nil || f.Save() != nil {
		t.Fatalf("cannot edit the file: %v", err)
	}
	for path, want := range map[string]string{foreign: "did not write it", edited: "was edited"} {
		before, _ := os.ReadFile(path)
		err := WriteTables(path, someTables(), WriteOptions{})
		if after, _ := os.ReadFile(path); err == nil || !strings.Contains(err.Error(), want) || !slices.Equal(before, after) {
			t.Errorf("%s: got %v, want %q and the file as it was", path, err, want)
		}
		if err := WriteTables(path, someTables(), WriteOptions{Force: true}); err != nil {
			t.Errorf("%s with Force: %v", path, err)
		}
	}
}
