package layout

import "testing"

// Planners' formulas point at these cells since the first release.
func TestFiguresKeepTheirCells(t *testing.T) {
	for label, want := range map[string]string{
		"Total cost": "B5", "No plan can cost less than": "B9", "Orders planned": "B11", "Late": "B13", "Rows left out": "B16",
		"Sharing batches would save at least": "B19", "Start": "B26", "Machine load": "B30", "Machine time lacking by then": "B32",
		"Due-date order": "B34", "Saving against the rule of thumb": "B37",
	} {
		if got := summaryRef(2, label); got != want {
			t.Errorf("%s is in %s, not %s", label, got, want)
		}
	}
}

func TestEachLabelNamesOneRow(t *testing.T) {
	for i, row := range summaryRows {
		if summaryIndex(row.label) != i || row.plainLabel != "" && summaryIndex(row.plainLabel) != i {
			t.Errorf("a label of %+v is that of an earlier row", row)
		}
	}
}
