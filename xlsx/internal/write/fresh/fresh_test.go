package fresh

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/xuri/excelize/v2"

	"batchplan/internal/testtools"
)

const likeMarkup = `<lastModifiedBy></lastModifiedBy> filterPrivacy="true"`

func finished(t *testing.T) []byte {
	t.Helper()
	file := excelize.NewFile()
	err := errors.Join(
		file.SetDocProps(&excelize.DocProperties{Creator: "batchplan"}),
		file.SetCellStr("Sheet1", "B2", likeMarkup),
		file.SetCellFormula("Sheet1", "D5", "1+1"),
		file.SetCellHyperLink("Sheet1", "B2", "book.xlsx", "External"),
	)
	data, errBytes := Bytes(file)
	if err := errors.Join(err, errBytes); err != nil {
		t.Fatal(err)
	}
	return data
}

func TestOnlyTheMarkupChanges(t *testing.T) {
	file, err := excelize.OpenReader(bytes.NewReader(finished(t)))
	if err != nil {
		t.Fatal(err)
	}
	text, _ := file.GetCellValue("Sheet1", "B2")
	size, _ := file.GetSheetDimension("Sheet1")
	_, link, _ := file.GetCellHyperLink("Sheet1", "B2")
	properties, _ := file.GetWorkbookProps()
	if text != likeMarkup || size != "A1:D5" || link != "book.xlsx" || properties.FilterPrivacy != nil {
		t.Errorf("got the text %q, the size %s, the link %q and privacy %v", text, size, link, properties.FilterPrivacy)
	}
}

func TestOtherReadersSeeEveryCell(t *testing.T) {
	path := filepath.Join(t.TempDir(), "fresh.xlsx")
	if err := os.WriteFile(path, finished(t), 0o600); err != nil {
		t.Fatal(err)
	}
	for name, read := range testtools.Readers(t) {
		if got := read(path)[0]["Sheet1"]; !slices.Equal(got, []string{"B2", "D5"}) {
			t.Errorf("%s sees %v", name, got)
		}
	}
}
