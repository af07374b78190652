package grid

import (
	"html"
	"regexp"
	"strings"

	"github.com/xuri/excelize/v2"

	"batchplan/xlsx/internal/archive"
)

var (
	formulaElement = regexp.MustCompile(`(<(?:\w+:)?f(?:\s[^>]*[^/>])?\s*>)([^<]+)`)
	formulaToken   = regexp.MustCompile(`(?s)"[^"]*"|'[^']*'|[\w.]*\(|.`)
	givesDay       = regexp.MustCompile(`(?i)^(DATE|DATEVALUE|TODAY|NOW)\($`)
	takesDay       = regexp.MustCompile(`(?i)\b(YEAR|MONTH|DAY|WEEKDAY|(ISO)?WEEKNUM|EDATE|EOMONTH|(WORKDAY|NETWORKDAYS)(\.INTL)?|DATEDIF|DAYS360|YEARFRAC)\(|\bTEXT\(.*"[^"]*(dd|mmm|yy)`)
)

// countFrom1904 rewrites the formulas of excelize's own copy of a workbook
// whose days count from 1904, since its functions always count from 1900.
func countFrom1904(file *excelize.File, tabs []archive.Sheet) {
	for _, tab := range tabs {
		stored, _ := file.Pkg.Load(tab.Part)
		if sheet, ok := stored.([]byte); ok {
			file.Pkg.Store(tab.Part, formulaElement.ReplaceAllFunc(sheet, func(element []byte) []byte {
				match := formulaElement.FindSubmatch(element)
				return []byte(string(match[1]) + html.EscapeString(formulaFrom1904(html.UnescapeString(string(match[2])))))
			}))
		}
	}
}

// formulaFrom1904 moves each day that a function gives. A formula that looks a
// day up in the calendar becomes an error, which leaves it to Excel.
func formulaFrom1904(formula string) string {
	if takesDay.MatchString(formula) {
		return "NA()"
	}
	var closers []string
	return formulaToken.ReplaceAllStringFunc(formula, func(token string) string {
		switch {
		case givesDay.MatchString(token):
			closers = append(closers, ")-1462)") // the days from 1900 to 1904
			return "(" + token
		case strings.HasSuffix(token, "("):
			closers = append(closers, ")")
		case token == ")" && len(closers) > 0:
			token, closers = closers[len(closers)-1], closers[:len(closers)-1]
		}
		return token
	})
}
