package splice

import (
	"errors"
	"slices"
	"strings"

	"github.com/beevik/etree"

	"batchplan/xlsx/internal/archive"
)

// workbookSchema is the order of a workbook part's children, as far as any is added.
var workbookSchema = []string{
	"fileVersion", "fileSharing", "workbookPr", "AlternateContent", "revisionPtr", "workbookProtection",
	"bookViews", "sheets", "functionGroups", "externalReferences", "definedNames", "calcPr",
}

func (s *splicer) guestIndex(name string) int {
	return slices.IndexFunc(s.Guest.Sheets, func(g archive.Sheet) bool { return g.Name == name })
}

// placeSheets edits the list of sheets. A replaced sheet keeps its place and
// its id, so that all that refers to it still does.
func (s *splicer) placeSheets() error {
	guestTypes, err := parse(s.Guest, contentTypesPart)
	if err != nil {
		return err
	}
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
	removeIf(list, func(e *etree.Element) bool { return slices.Contains(s.Remove, e.SelectAttrValue("name", "")) })
	idAttribute := relationshipsPrefix(root) + ":id"
	for i, sheet := range s.Guest.Sheets {
		part, err := s.bring(sheet.Part, guestTypes, s.restyle)
		if err != nil {
			return err
		}
		e := entries[sheet.Name]
		if e == nil {
			lastID++
			e = add(list, "sheet", "name", sheet.Name)
			setInt(e, "sheetId", lastID)
			entries[sheet.Name] = e
		}
		e.Attr = slices.DeleteFunc(e.Attr, func(a etree.Attr) bool {
			return a.Key == "id" || a.Key == "state" && i == 0 // the sheet on show cannot be hidden
		})
		e.CreateAttr(idAttribute, s.link("worksheet", part))
	}
	for _, e := range list.SelectElements("sheet") {
		s.order = append(s.order, e.SelectAttrValue("name", ""))
	}
	s.show(entries[s.Guest.Sheets[0].Name])
	s.placeNames()
	if s.Calculate {
		ensure(root, "calcPr", workbookSchema).CreateAttr("fullCalcOnLoad", "1")
	}
	return nil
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
	root, at := s.workbook.Root(), slices.Index(s.order, sheet.SelectAttrValue("name", ""))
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
			return old.ID == intAttr(view, "activeSheetId") && slices.Contains(s.Remove, old.Name)
		}) {
			setInt(view, "activeSheetId", intAttr(sheet, "sheetId"))
		}
	}
}

// placeNames renumbers the scopes of the host's defined names, and adds the guest's and the new ones.
func (s *splicer) placeNames() {
	list := ensure(s.workbook.Root(), "definedNames", workbookSchema)
	removeIf(list, func(e *etree.Element) bool {
		name := archive.DefinedName{Name: e.SelectAttrValue("name", ""), Sheet: intAttr(e, "localSheetId"), Formula: e.Text()}
		if name.Sheet >= 0 && name.Sheet < len(s.host.Sheets) {
			scope := s.host.Sheets[name.Sheet].Name
			// Print areas and filters are named "_xlnm.", and the guest brings its own.
			if slices.Contains(s.Remove, scope) || s.guestIndex(scope) >= 0 && strings.HasPrefix(name.Name, "_xlnm.") {
				return true
			}
			setInt(e, "localSheetId", slices.Index(s.order, scope))
		}
		return s.DropName != nil && s.DropName(name)
	})
	for _, name := range slices.Concat(s.Guest.Names, s.AddNames) {
		e := add(list, "definedName", "name", name.Name)
		if name.Sheet >= 0 {
			setInt(e, "localSheetId", slices.Index(s.order, s.Guest.Sheets[name.Sheet].Name))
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
