// Package splice puts the sheets of one workbook, the guest, into another, the
// host, without decoding the host's own content.
//
// Four parts of the host are edited: the workbook part, its relationships, the
// content types and the styles. Every other part that stays is copied still
// compressed, but for one flag (see deselect).
package splice

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/beevik/etree"

	"batchplan/xlsx/internal/archive"
)

// Change is what to do to a host.
type Change struct {
	// Guest is a workbook from package page. Each of its sheets takes the place
	// of the host's sheet of that name, or goes to the end. The first is shown on opening.
	Guest *archive.Archive
	More  []*archive.Archive // further guests, whose sheets follow

	Keep      Keep                           // sheets to add under other names, after the guest's
	Remove    map[string]bool                // sheets of the host to take out
	DropName  func(archive.DefinedName) bool // picks defined names of the host to take out
	AddNames  []archive.DefinedName          // for the workbook as a whole
	Calculate bool                           // have Excel recalculate on opening
}

func (c Change) guests() []*archive.Archive { return append([]*archive.Archive{c.Guest}, c.More...) }

func (c Change) guestSheets() (names []string) {
	for _, guest := range c.guests() {
		names = append(names, namesOf(guest.Sheets)...)
	}
	return names
}

const contentTypesPart = "[Content_Types].xml"

// ErrStrict is returned for a host in the Strict dialect, whose namespaces and
// dates differ from the guest's.
var ErrStrict = errors.New(`the workbook is saved as "Strict Open XML", which can be read but not added to; open it in Excel and save it as "Excel Workbook (*.xlsx)"`)

// splicer holds one splice while it is worked out.
type splicer struct {
	Change
	host *archive.Archive

	workbook, links, types *etree.Document
	styles                 *styles
	replaced               map[string]bool   // the names of the guests' sheets
	oldParts               map[string]string // of the host's sheets that go, by name

	dropped   partSet         // the host's parts that are not copied
	used      partSet         // names that a new part cannot have
	usedLinks map[string]bool // the ids of the workbook's relationships
	numbers   map[string]int  // the last number given to a part or a link, by the rest of its name
	written   []part
	places    map[string]int // of the sheets, by name, once they are changed
}

// Apply returns the changed workbook, which it has opened again and verified.
func Apply(ctx context.Context, host *archive.Archive, change Change) ([]byte, error) {
	if host.Strict {
		return nil, ErrStrict
	}
	s := &splicer{Change: change, host: host, dropped: partSet{}, replaced: map[string]bool{}, numbers: map[string]int{}}
	for _, name := range change.guestSheets() {
		s.replaced[name] = true
	}
	for _, step := range []func() error{s.load, s.dropOldParts, s.openStyles, s.placeSheets, s.checkStyles, s.declareLinks, s.deselect} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	s.rewrite(contentTypesPart, s.types)
	s.rewrite(host.WorkbookPart, s.workbook)
	s.rewrite(archive.RelationshipsPart(host.WorkbookPart), s.links)
	data, err := s.pack(ctx)
	if err == nil {
		if err = s.verify(ctx, data); err != nil {
			err = fmt.Errorf("internal error, no workbook written: the new file failed its check: %w", err)
		}
	}
	if err := cmp.Or(ctx.Err(), err); err != nil {
		return nil, err
	}
	return data, nil
}

func (s *splicer) load() (err error) {
	if s.workbook, err = parse(s.host, s.host.WorkbookPart); err != nil {
		return err
	}
	if s.links, err = parse(s.host, archive.RelationshipsPart(s.host.WorkbookPart)); err != nil {
		return err
	}
	s.types, err = parse(s.host, contentTypesPart)
	return err
}

// Extension returns the ending that Excel demands of a file with this content.
func Extension(a *archive.Archive) (string, error) {
	types, err := parse(a, contentTypesPart)
	if err != nil {
		return "", err
	}
	switch contentTypes(types).of(a.WorkbookPart) {
	case "application/vnd.ms-excel.sheet.macroEnabled.main+xml":
		return ".xlsm", nil
	case "application/vnd.ms-excel.template.macroEnabled.main+xml":
		return ".xltm", nil
	case "application/vnd.openxmlformats-officedocument.spreadsheetml.template.main+xml":
		return ".xltx", nil
	}
	return ".xlsx", nil
}
