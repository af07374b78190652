package page

import (
	"bytes"
	"io"
	"regexp"

	"batchplan/xlsx/internal/archive"
)

// Paper is a size of paper, by its number in the file format.
type Paper int

// The sizes.
const (
	AnyPaper Paper = 0 // left to the printer
	Letter   Paper = 1
	A4       Paper = 9
)

// PaperOf returns the paper that the first of the planner's sheets to name one
// is set up for. A sheet on A3 or Legal tells which of the two is at hand.
func PaperOf(host *archive.Archive, isResult func(sheet string) bool) Paper {
	unread := uint64(64 << 20) // the setup ends a sheet, and is not worth a long wait
	for _, sheet := range host.Sheets {
		part := host.File(sheet.Part)
		if part == nil || part.UncompressedSize64 > unread || isResult(sheet.Name) {
			continue
		}
		unread -= part.UncompressedSize64
		var paper Paper
		_ = host.Stream(sheet.Part, func(r io.Reader) error { // a damaged sheet names none
			data, err := io.ReadAll(r)
			paper = paperIn(data[max(bytes.LastIndex(data, []byte("sheetData>")), 0):])
			return err
		})
		if paper != AnyPaper {
			return paper
		}
	}
	return AnyPaper
}

var (
	pageSetup = regexp.MustCompile(`<(?:\w+:)?pageSetup\s[^>]*>`)
	paperSize = regexp.MustCompile(`\spaperSize=["'](\d+)`)
)

func paperIn(sheet []byte) Paper {
	setup := pageSetup.Find(sheet)
	size := paperSize.FindSubmatch(setup)
	if size == nil {
		// Excel leaves out Letter, which is the default, but then links the printer's settings.
		if bytes.Contains(setup, []byte(":id=")) {
			return Letter
		}
		return AnyPaper
	}
	switch string(size[1]) {
	case "1", "2", "3", "4", "5", "6", "7": // Letter to Executive
		return Letter
	case "8", "9", "10", "11", "12", "13": // A3 to B5
		return A4
	}
	return AnyPaper
}
