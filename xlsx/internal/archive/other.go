package archive

import (
	"bytes"
	"errors"
	"strings"
)

const saveAs = `open it in Excel and save it as "Excel Workbook (*.xlsx)"`

var (
	compoundMagic = []byte("\xD0\xCF\x11\xE0") // both .xls and encrypted files
	errNoWorkbook = errors.New("this is a zip file but not an Excel workbook; give an .xlsx or .xlsm file, unpacking it first if it is inside")
)

// describeOtherFile says what a file is that is no zip file.
func describeOtherFile(data []byte) error {
	head := data[:min(len(data), 4096)]
	// Without its zero bytes and byte-order mark, UTF-16 text looks like any other.
	text := strings.ToLower(strings.TrimLeft(string(bytes.ReplaceAll(head, []byte{0}, nil)), "\uFEFF\uFFFD \t\r\n"))
	switch {
	case len(data) == 0:
		return errors.New("the file is empty (0 bytes); save or copy the workbook again")
	case bytes.HasPrefix(data, compoundMagic) && bytes.Contains(data, wide("EncryptedPackage")):
		return errors.New("the workbook is encrypted; open it in Excel and save a copy without the password (File > Info > Protect Workbook > Encrypt with Password) or protecting label")
	case bytes.HasPrefix(data, compoundMagic):
		return errors.New("this is a file in the old Excel 97-2003 format (.xls); " + saveAs)
	case bytes.HasPrefix(data, []byte("PK")):
		return errors.New("the file is cut off or damaged, as after a broken download or copy; copy it again, or go back to an earlier copy")
	case bytes.HasPrefix(data, []byte("%PDF")):
		return errors.New("this is a PDF file, not a workbook; export the orders as an Excel workbook (.xlsx)")
	case strings.HasPrefix(text, "<"), strings.HasPrefix(text, "mime-version"):
		return errors.New("this is a web page or XML file, not an .xlsx workbook; " + saveAs)
	case text != "" && !strings.ContainsFunc(text, isBinary):
		return errors.New("this is a text file such as CSV, not a workbook; " + saveAs)
	}
	return errors.New("this is not an Excel workbook; give an .xlsx or .xlsm file")
}

func isBinary(r rune) bool { return r < '\t' }

// wide returns ASCII text as UTF-16, in which compound files name their streams.
func wide(text string) []byte {
	var b []byte
	for _, c := range []byte(text) {
		b = append(b, c, 0)
	}
	return b
}

// describeOtherZip says what a zip file is that is no .xlsx or .xlsm workbook.
func (a *Archive) describeOtherZip() error {
	switch {
	case strings.HasSuffix(a.WorkbookPart, ".bin"):
		return errors.New("this is a binary workbook (.xlsb); " + saveAs)
	case strings.HasPrefix(a.WorkbookPart, "word/"), strings.HasPrefix(a.WorkbookPart, "ppt/"):
		return errors.New("this is a Word or PowerPoint file, not a workbook; give an .xlsx or .xlsm file")
	case a.File(a.WorkbookPart) != nil:
		return nil
	case a.File("content.xml") != nil:
		return errors.New("this is an OpenDocument file (.ods); open it in Excel or LibreOffice and save it as .xlsx")
	case a.File("Index/Document.iwa") != nil:
		return errors.New("this is an Apple Numbers file; in Numbers choose File > Export To > Excel")
	case a.File("[Content_Types].xml") != nil:
		return Damaged(a.WorkbookPart, errors.New("it is missing"))
	}
	return errNoWorkbook
}
