package digest

import (
	"encoding/xml"
	"fmt"
	"hash"
	"regexp"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// content collects the value and the formula of a cell or a shared text.
type content struct {
	value, formula []byte
	into           *[]byte
	phonetic       bool // a reading aid, which only Excel keeps
}

func (c *content) reset() { c.value, c.formula = c.value[:0], c.formula[:0] }

func (c *content) token(token xml.Token) {
	switch t := token.(type) {
	case xml.StartElement:
		switch t.Name.Local {
		case "v", "t":
			c.into = &c.value
		case "f":
			c.into = &c.formula
		case "rPh":
			c.phonetic = true
		}
	case xml.CharData:
		if c.into != nil && !c.phonetic {
			*c.into = append(*c.into, t...)
		}
	case xml.EndElement:
		c.into, c.phonetic = nil, c.phonetic && t.Name.Local != "rPh"
	}
}

// cells sums up the cells of one sheet.
type cells struct {
	content
	texts  []string
	sum    hash.Hash
	shared map[string]string // formulas that several cells have in common, by id

	row, column    int
	kind, sharedID string
}

func (c *cells) token(token xml.Token) {
	c.content.token(token)
	switch t := token.(type) {
	case xml.StartElement:
		switch t.Name.Local {
		case "row": // rows and cells may leave out their places
			c.row, c.column = c.row+1, 0
			if n, err := strconv.Atoi(attribute(t, "r")); err == nil {
				c.row = n
			}
		case "c":
			c.reset()
			c.column, c.kind, c.sharedID = c.column+1, attribute(t, "t"), ""
			if column, _, err := excelize.CellNameToCoordinates(attribute(t, "r")); err == nil {
				c.column = column
			}
		case "f":
			c.sharedID = attribute(t, "si")
		}
	case xml.EndElement:
		if t.Name.Local != "c" {
			return
		}
		if typed := c.typed(); typed != "" {
			_, _ = fmt.Fprintf(c.sum, "%d,%d,%d,%s", c.row, c.column, len(typed), typed)
		}
	}
}

func attribute(e xml.StartElement, name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

// typed returns what someone typed into the cell. The result of a formula does
// not count: that of TODAY() changes though nobody edits anything.
func (c *cells) typed() string {
	formula := c.shared[c.sharedID]
	if len(c.formula) > 0 {
		formula = relative(string(c.formula), c.column, c.row)
		if c.sharedID != "" {
			c.shared[c.sharedID] = formula
		}
	}
	// LibreOffice saves a yes or no, and an error, as a formula.
	if formula != "" && formula != "TRUE" && formula != "FALSE" && formula[0] != '#' {
		return "=" + formula
	}
	value := string(c.value)
	switch c.kind {
	case "s":
		if i, err := strconv.Atoi(value); err == nil && i >= 0 && i < len(c.texts) {
			value = c.texts[i]
		}
	case "", "n":
		// Programs differ in the last few of a number's digits.
		if x, err := strconv.ParseFloat(strings.TrimSpace(value), 64); err == nil {
			return strconv.FormatFloat(x, 'g', 12, 64)
		}
	}
	return strings.Join(strings.Fields(strings.ReplaceAll(value, "_x000D_", "")), " ")
}

var (
	// Quoted text, a sheet and a function are matched too, so that Q1!A1 or LOG10( is not taken for a cell.
	cellReference = regexp.MustCompile(`"[^"]*"|'[^']*'|(\$?)\b([A-Z]{1,3})(\$?)(\d{1,7})\b[!(]?`)
	spelling      = strings.NewReplacer(" ", "", "\n", "", "\r", "", "'", "", "_XLFN.", "", "_XLWS.", "", "TRUE()", "TRUE", "FALSE()", "FALSE")
)

// relative spells a formula the same in each cell that it is filled into, as
// Excel stores it only once for all of them and other programs once for each.
func relative(formula string, column, row int) string {
	return spelling.Replace(cellReference.ReplaceAllStringFunc(strings.ToUpper(formula), func(reference string) string {
		m := cellReference.FindStringSubmatch(reference)
		x, err := excelize.ColumnNameToNumber(m[2])
		if err != nil || !strings.HasSuffix(reference, m[4]) {
			return reference
		}
		y, _ := strconv.Atoi(m[4]) // seven digits at most
		if m[1] == "" {
			x -= column
		}
		if m[3] == "" {
			y -= row
		}
		return fmt.Sprintf("[%s%d,%s%d]", m[1], x, m[3], y)
	}))
}
