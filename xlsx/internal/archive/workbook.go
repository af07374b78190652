package archive

import (
	"encoding/xml"
	"errors"
	"strings"
)

// Sheet is a tab of the workbook.
type Sheet struct {
	Name           string
	ID             int // sheetId
	RelationshipID string
	Part           string // empty if the workbook does not link the sheet to one
	State          string // "", "visible", "hidden" or "veryHidden"
	Kind           string // "worksheet", "chartsheet", "dialogsheet", "xlMacrosheet" and so on
}

// Hidden reports whether the sheet has no tab on the screen.
func (s Sheet) Hidden() bool { return s.State == "hidden" || s.State == "veryHidden" }

// DefinedName is a name for a range, a formula or a constant.
type DefinedName struct {
	Name    string
	Sheet   int // index into Archive.Sheets of its scope, or -1 for the whole workbook
	Hidden  bool
	Formula string // without a leading "="
}

type workbookXML struct {
	XMLName    xml.Name
	Properties []struct {
		Date1904 string `xml:"date1904,attr"`
	} `xml:"workbookPr"`
	Calculation struct {
		OnLoad string `xml:"fullCalcOnLoad,attr"`
	} `xml:"calcPr"`
	Sheets []struct {
		Name           string `xml:"name,attr"`
		ID             int    `xml:"sheetId,attr"`
		RelationshipID string `xml:"id,attr"`
		State          string `xml:"state,attr"`
	} `xml:"sheets>sheet"`
	Names []struct {
		Name    string `xml:"name,attr"`
		Sheet   *int   `xml:"localSheetId,attr"`
		Hidden  string `xml:"hidden,attr"`
		Formula string `xml:",chardata"`
	} `xml:"definedNames>definedName"`
}

func (a *Archive) readWorkbook() error {
	parts, err := a.Related("", "officeDocument")
	if err != nil {
		return err
	}
	a.WorkbookPart = "xl/workbook.xml"
	if len(parts) > 0 {
		a.WorkbookPart = parts[0]
	}
	if err := a.describeOtherZip(); err != nil {
		return err
	}
	var book workbookXML
	if err := Decode(a, a.WorkbookPart, &book); err != nil {
		return err
	}
	if book.XMLName.Local != "workbook" {
		return errNoWorkbook
	}
	if len(book.Sheets) == 0 {
		return Damaged(a.WorkbookPart, errors.New("it lists no sheet"))
	}
	a.Strict = strings.HasPrefix(book.XMLName.Space, "http://purl.oclc.org/")
	a.CalculateOnLoad = isTrue(book.Calculation.OnLoad)
	for _, p := range book.Properties {
		a.Date1904 = a.Date1904 || isTrue(p.Date1904)
	}
	for _, n := range book.Names {
		name := DefinedName{Name: n.Name, Sheet: -1, Hidden: isTrue(n.Hidden), Formula: n.Formula}
		if n.Sheet != nil {
			name.Sheet = *n.Sheet
		}
		a.Names = append(a.Names, name)
	}
	return a.listSheets(&book)
}

func (a *Archive) listSheets(book *workbookXML) error {
	links, err := a.Relationships(a.WorkbookPart)
	if err != nil {
		return err
	}
	if len(links) == 0 {
		return Damaged(RelationshipsPart(a.WorkbookPart), errors.New("it is missing"))
	}
	byID := make(map[string]Relationship, len(links))
	for _, link := range links {
		byID[link.ID] = link
	}
	for _, s := range book.Sheets {
		sheet := Sheet{Name: s.Name, ID: s.ID, RelationshipID: s.RelationshipID, State: s.State}
		if link, ok := byID[s.RelationshipID]; ok {
			sheet.Part, sheet.Kind = link.Part, link.Kind()
		}
		a.Sheets = append(a.Sheets, sheet)
	}
	return nil
}

func isTrue(attribute string) bool { return attribute == "1" || attribute == "true" }
