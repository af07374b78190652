package marker

import (
	"testing"

	"batchplan/xlsx/internal/archive"
)

func TestRead(t *testing.T) {
	const ours = "O'Neil! Schedule"
	mark := Mark{Role: Schedule, Plan: Key("O'Neil!"), Digest: "0a1b"}
	name := mark.On(ours)
	pointing := func(reference string, scope int) archive.DefinedName {
		return archive.DefinedName{Name: name.Name, Sheet: scope, Formula: reference}
	}
	for _, c := range []struct {
		what, sheet string
		name        archive.DefinedName
		own, result bool
	}{
		{"as written", ours, name, true, true},
		{"first row deleted", ours, pointing("'O''Neil! Schedule'!#REF!", -1), true, true},
		{"deleted, and its name taken by the planner", ours, pointing("#REF!$A$1", -1), false, false},
		{"deleted with its cell", ours, pointing("#REF!", -1), false, false},
		{"renamed", "Final", pointing("Final!$A$1", -1), false, true},
		{"copied", "Copy", pointing("Copy!$A$1", 0), false, true},
		{"kept by an earlier run", "Final", Mark{Role: Kept}.On("Final"), false, true},
		{"a table", "Orders", Mark{Role: Tables}.On("Orders"), false, false},
		{"the planner's own name", ours, archive.DefinedName{Name: "_batchplan_notes", Sheet: -1, Formula: name.Formula}, false, false},
	} {
		marks := Read(&archive.Archive{Sheets: []archive.Sheet{{Name: c.sheet}}, Names: []archive.DefinedName{c.name}})
		got, own := marks.Own[c.sheet]
		if own != c.own || own && got != mark || marks.IsResult(c.sheet) != c.result || marks.Newer {
			t.Errorf("%s: got %+v, want own %v and result %v", c.what, marks, c.own, c.result)
		}
	}
}

func TestLaterFormatIsPassedOver(t *testing.T) {
	marks := Read(&archive.Archive{
		Sheets: []archive.Sheet{{Name: "Load"}},
		Names:  []archive.DefinedName{{Name: "_batchplan_3_load", Sheet: -1, Formula: "Load!$A$1"}},
	})
	if !marks.Newer || !marks.IsResult("Load") {
		t.Errorf("got %+v, want a newer format with one result sheet", marks)
	}
}
