package form

import (
	"fmt"

	"github.com/xuri/excelize/v2"
)

// LastRow is how far down a sheet checks what is typed.
const LastRow = 5000

// Down returns the cells of a column, such as "C", below its header.
func Down(column string) string { return fmt.Sprintf("%s2:%[1]s%d", column, LastRow) }

// Rule returns a check of what is typed. It warns and does not forbid, since
// batchplan reads more forms than Excel can test for.
func (Sheet) Rule(cells, message string) *excelize.DataValidation {
	rule := excelize.NewDataValidation(true)
	rule.Sqref = cells
	rule.SetError(excelize.DataValidationErrorStyleWarning, "batchplan", message)
	return rule
}

// Add puts a rule on the sheet.
func (s Sheet) Add(rule *excelize.DataValidation) { s.Check(s.File.AddDataValidation(s.Name, rule)) }

// Choices gives cells a drop-down.
func (s Sheet) Choices(cells string, choices ...string) {
	rule := s.Rule(cells, "Choose from the list, or leave the cell blank.")
	s.Check(rule.SetDropList(choices))
	s.Add(rule)
}

// NamesFrom gives cells a drop-down of the first column of another sheet.
func (s Sheet) NamesFrom(cells, sheet string) {
	rule := s.Rule(cells, fmt.Sprintf("Choose a name from the %s sheet, or add it there first.", sheet))
	rule.SetSqrefDropList(fmt.Sprintf("%s!$A$2:$A$%d", sheet, LastRow))
	s.Add(rule)
}

// Amount lets cells take numbers from zero up.
func (s Sheet) Amount(cells string) {
	rule := s.Rule(cells, "Enter an amount from 0 up.")
	s.Check(rule.SetRange(0, 0, excelize.DataValidationTypeDecimal, excelize.DataValidationOperatorGreaterThanOrEqual))
	s.Add(rule)
}

// Dates lets cells take dates.
func (s Sheet) Dates(cells string) {
	const year2000 = 36526
	rule := s.Rule(cells, "Enter a date, or a date and time.")
	s.Check(rule.SetRange(year2000, 0, excelize.DataValidationTypeDate, excelize.DataValidationOperatorGreaterThanOrEqual))
	s.Add(rule)
}

// Days lets cells take whole days.
func (s Sheet) Days(cells string) {
	rule := s.Rule(cells, "Enter whole working days, from 0 to 365.")
	s.Check(rule.SetRange(0, 365, excelize.DataValidationTypeWhole, excelize.DataValidationOperatorBetween))
	s.Add(rule)
}

// Duration lets a column take numbers from zero up, and text that begins with a digit.
func (s Sheet) Duration(column string) {
	rule := s.Rule(Down(column), "Enter a number from 0 up, or a duration such as 90 min.")
	rule.Type = "custom"
	rule.Formula1 = fmt.Sprintf("IF(ISNUMBER(%[1]s2),NOT(SIGN(%[1]s2)=-1),ISNUMBER(VALUE(LEFT(%[1]s2,1))))", column)
	s.Add(rule)
}
