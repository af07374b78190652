package splice

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/beevik/etree"

	"batchplan/xlsx/internal/archive"
)

// workbookSchema is the order of a workbook part's children, as far as any is added.
var workbookSchema = []string{
	"fileVersion", "fileSharing", "workbookPr", "AlternateContent", "revisionPtr", "workbookProtection",
	"bookViews", "sheets", "functionGroups", "externalReferences", "definedNames", "calcPr",
}

// placeSheets edits the list of sheets. A replaced sheet keeps its place and
// its id, so that all that refers to it still does. New ones go to the end,
// where they join no sum across sheets.
func (s *splicer) placeSheets() error {
	root := s.workbook.Root()
	list := root.SelectElement("sheets")
	if list == nil {
		return archive.Damaged(s.host.WorkbookPart, errors.New("it lists no sheet"))
	}
	entries, lastID := map[string]*etree.Element{}, 0
	for _, e := range list.SelectElements("sheet") {
		entries[e.SelectAttrValue("name", "")] = e
		lastID = max(lastID, intAttr(e, "sheetId"))
	}
	removeIf(list, func(e *etree.Element) bool { return s.Remove[e.SelectAttrValue("name", "")] })
	for _, name := range slices.Concat(s.guestSheets(), s.Keep.newNames()) {
		if entries[name] == nil {
			lastID++
			entries[name] = add(list, "sheet", "name", name, "sheetId", strconv.Itoa(lastID))
		}
	}
	s.places = map[string]int{}
	for i, e := range list.SelectElements("sheet") {
		s.places[e.SelectAttrValue("name", "")] = i
	}
	idAttribute := relationshipsPrefix(root) + ":id"
	fill := func(name string, from *donor, sheet archive.Sheet) error {
		part, err := s.bring(from, sheet.Part)
		e := entries[name]
		e.Attr = slices.DeleteFunc(e.Attr, func(a etree.Attr) bool { return a.Key == "id" })
		e.CreateAttr(idAttribute, s.link("worksheet", part))
		return err
	}
	for _, guest := range s.guests() {
		if err := s.bringGuest(guest, fill); err != nil {
			return err
		}
	}
	keptNames, err := s.bringKept(fill)
	s.show(entries[s.Guest.Sheets[0].Name])
	s.placeNames(keptNames)
	if s.Calculate {
		ensure(root, "calcPr", workbookSchema).CreateAttr("fullCalcOnLoad", "1")
	}
	return err
}

// filler makes a sheet of a donor the content of the host's sheet of a name.
type filler func(name string, from *donor, sheet archive.Sheet) error

func namesOf(sheets []archive.Sheet) []string {
	names := make([]string, len(sheets))
	for i, sheet := range sheets {
		names[i] = sheet.Name
	}
	return names
}

// relationshipsPrefix returns the prefix that root declares for relationships, and declares one if need be.
func relationshipsPrefix(root *etree.Element) string {
	for _, a := range root.Attr {
		if a.Space == "xmlns" && a.Value == relationshipsNamespace {
			return a.Key
		}
	}
	prefix := "r"
	for root.SelectAttr("xmlns:"+prefix) != nil {
		prefix += "r"
	}
	root.CreateAttr("xmlns:"+prefix, relationshipsNamespace)
	return prefix
}

// show makes the workbook open at a sheet, with its tab in view.
func (s *splicer) show(sheet *etree.Element) {
	const tabsInView = 4
	root, at := s.workbook.Root(), s.places[sheet.SelectAttrValue("name", "")]
	sheet.RemoveAttr("state") // the sheet on show cannot be hidden
	views := ensure(root, "bookViews", workbookSchema)
	if views.SelectElement("workbookView") == nil {
		add(views, "workbookView")
	}
	for _, view := range views.SelectElements("workbookView") {
		setInt(view, "activeTab", at)
		view.RemoveAttr("firstSheet")
		if at > tabsInView {
			setInt(view, "firstSheet", at)
		}
	}
	for _, view := range root.FindElements("customWorkbookViews/customWorkbookView") {
		if slices.ContainsFunc(s.host.Sheets, func(old archive.Sheet) bool {
			return old.ID == intAttr(view, "activeSheetId") && s.Remove[old.Name]
		}) {
			setInt(view, "activeSheetId", intAttr(sheet, "sheetId"))
		}
	}
}

// placeNames renumbers the scopes of the host's defined names, and adds those of the new sheets and of the workbook.
func (s *splicer) placeNames(kept []archive.DefinedName) {
	list := ensure(s.workbook.Root(), "definedNames", workbookSchema)
	removeIf(list, func(e *etree.Element) bool {
		name := archive.DefinedName{Name: e.SelectAttrValue("name", ""), Sheet: intAttr(e, "localSheetId"), Formula: e.Text()}
		if name.Sheet >= 0 && name.Sheet < len(s.host.Sheets) {
			scope := s.host.Sheets[name.Sheet].Name
			// Print areas and filters are named "_xlnm.", and the guest brings its own.
			if s.Remove[scope] || s.replaced[scope] && strings.HasPrefix(name.Name, "_xlnm.") {
				return true
			}
			setInt(e, "localSheetId", s.places[scope])
		}
		return s.DropName != nil && s.DropName(name)
	})
	var brought []archive.DefinedName
	for _, guest := range s.guests() {
		for _, name := range guest.Names {
			if name.Sheet >= 0 {
				name.Sheet = s.places[guest.Sheets[name.Sheet].Name]
			}
			brought = append(brought, name)
		}
	}
	for _, name := range slices.Concat(brought, kept, s.AddNames) {
		e := add(list, "definedName", "name", name.Name)
		if name.Sheet >= 0 {
			setInt(e, "localSheetId", name.Sheet)
		}
		if name.Hidden {
			e.CreateAttr("hidden", "1")
		}
		e.SetText(name.Formula)
	}
	if len(list.ChildElements()) == 0 {
		s.workbook.Root().RemoveChild(list)
	}
}
