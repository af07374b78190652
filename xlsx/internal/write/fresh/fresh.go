// Package fresh finishes a workbook that excelize has made from nothing, so
// that other programs than Excel read it whole.
package fresh

import (
	"archive/zip"
	"bytes"
	"io"

	"github.com/xuri/excelize/v2"
)

// Bytes returns the finished file, none of whose sheets may be streamed.
func Bytes(file *excelize.File) ([]byte, error) {
	for _, sheet := range file.GetSheetList() {
		if err := declareSize(file, sheet); err != nil {
			return nil, err
		}
	}
	file.SetZipWriter(func(w io.Writer) excelize.ZipWriter { return mendingZip{zip.NewWriter(w)} })
	data, err := file.WriteToBuffer()
	if err != nil {
		return nil, err
	}
	return data.Bytes(), nil
}

// declareSize replaces excelize's "A1": openpyxl's read-only mode reads no
// further than a sheet says that it reaches.
func declareSize(file *excelize.File, sheet string) error {
	rows, err := file.GetRows(sheet, excelize.Options{RawCellValue: true})
	if err != nil {
		return err
	}
	width := 1
	for _, row := range rows {
		width = max(width, len(row))
	}
	corner, err := excelize.CoordinatesToCellName(width, max(1, len(rows)))
	if err != nil {
		return err
	}
	return file.SetSheetDimension(sheet, "A1:"+corner)
}

type mendingZip struct{ *zip.Writer }

func (z mendingZip) Create(name string) (io.Writer, error) {
	w, err := z.Writer.Create(name)
	return Mending(w), err
}

const relationships = `"http://schemas.openxmlformats.org/officeDocument/2006/relationships"`

// mends cannot touch a cell's text, in which quotes and angle brackets are escaped.
var mends = []struct{ old, mended string }{
	// exceljs knows these two only by the prefixes that Excel gives them.
	{" xmlns:relationships=" + relationships + " relationships:id=", " xmlns:r=" + relationships + " r:id="},
	{"<lastModifiedBy></lastModifiedBy>", ""},
	// Excel would drop the authors of comments, and warn at every save.
	{` filterPrivacy="true"`, ""},
	// Said of any sheet with filter buttons, it has Excel limit filling and pasting.
	{` filterMode="true"`, ""},
}

// Mending returns a writer for one of excelize's parts that mends it on its way
// to w. Excelize writes each part that it holds in memory in one piece.
func Mending(w io.Writer) io.Writer { return mender{w} }

type mender struct{ w io.Writer }

func (m mender) Write(part []byte) (int, error) {
	mended := part
	for _, mend := range mends {
		if bytes.Contains(mended, []byte(mend.old)) { // spares a long sheet the copy
			mended = bytes.ReplaceAll(mended, []byte(mend.old), []byte(mend.mended))
		}
	}
	if _, err := m.w.Write(mended); err != nil {
		return 0, err
	}
	return len(part), nil
}
