package main

import (
	"fmt"
	"time"

	"github.com/xuri/excelize/v2"
)

// lastRow is how far down the template checks what is typed.
const lastRow = 5000

func blank(b *book) {
	howTo(b.sheet("How to"))
	exampleOrders(b.sheet("Orders"))
	exampleCustomers(b.sheet("Customers"))
	allSettings(b.sheet("Settings"))
}

func howTo(s sheet) {
	s.check(s.file.SetSheetView(s.name, 0, &excelize.ViewOptions{ShowGridLines: new(false)}))
	s.check(s.file.SetColWidth(s.name, "A", "A", 125))
	title, heading := look{bold: true, size: 16}, look{bold: true, size: 12}
	for i, line := range []cell{
		text("Plan your orders with batchplan").formatted(title),
		text("batchplan finds the machine sequence and delivery batches with the least late penalties plus delivery costs."),
		nil,
		text("Four steps").formatted(heading),
		text("1. On Settings, enter the day on which the work starts, and the machine's working days and hours."),
		text("2. On Customers, replace the examples with your customers: the setup time before each batch, and the cost of each delivery."),
		text("3. On Orders, replace the examples with your orders, one in each row. Columns that you add are carried into the schedule."),
		text("4. Save and close this workbook, then drop it on batchplan, or run: batchplan solve followed by its name."),
		text("The plan is written into a copy of the workbook beside it, whose name ends in .plan.xlsx."),
		nil,
		text("Good to know").formatted(heading),
		text("A processing or setup time is a number in the time unit (1.5), or a duration with its unit (90 min)."),
		text("A due date without a time means that day's dispatch cut-off. An order without a due date has no deadline."),
		text("The late penalty is what it costs you, once, if the order is late at all."),
		text("Choose yes under Must be on time for an order that you have promised. It is never late, or you are told which promises clash."),
		text("With Late orders set to separate, a customer's late orders travel together at the end. With shared, they may join any delivery."),
		text("The schedule says why each late order is late, and the summary what sharing would save."),
		text("To plan several weeks, lines or scenarios, copy the Orders sheet. Each order sheet is planned on its own."),
		text("To give a sheet its own start or working hours, insert a row above its headers, with the setting and its value."),
		text("To see how the workbook is understood, without planning it, run: batchplan check followed by its name."),
	} {
		s.row(i+1, 1, line)
		s.check(s.file.SetRowHeight(s.name, i+1, 21))
	}
}

func exampleOrders(s sheet) {
	// Due has no format of its own, so that Excel shows a time wherever one is typed.
	s.columns(1, 1, column{"Order", 12, look{format: asText, align: "left"}}, words("Customer", 26), figures("Processing time", 17, ""),
		figures("Due", 23, ""), figures("Late penalty", 14, asAmount),
		column{"Must be on time", 18, look{align: "center"}}, words("Notes", 34))
	noon := dueCell(monday.AddDate(0, 0, 1).Add(12 * time.Hour))
	on := func(day int) cell {
		return date(monday.AddDate(0, 0, day)).formatted(look{format: asDay, align: "right"})
	}
	for i, o := range []struct {
		customer       int
		hours          float64
		due            cell
		penalty        int
		promise, notes string
	}{
		{0, 3, on(0), 250, "", "Example: replace these rows"},
		{1, 2.5, on(0), 120, "", ""},
		{2, 4, noon, 300, "yes", "Promised for noon"},
		{0, 1.5, on(1), 180, "", ""},
		{1, 5, on(1), 90, "", ""},
		{2, 2, on(3), 200, "", ""},
		{1, 3, on(4), 150, "", ""},
	} {
		s.row(i+2, 1, text(fmt.Sprintf("%04d", 101+i)), text(customers[o.customer].name), number(o.hours), o.due, number(o.penalty), text(o.promise), text(o.notes))
	}
	names := s.rule(down("B"), "Choose a customer of the Customers sheet, or add it there first.")
	names.SetSqrefDropList(fmt.Sprintf("Customers!$A$2:$A$%d", lastRow))
	s.add(names)
	s.duration("C")
	due := s.rule(down("D"), "Enter a date, or a date and time.")
	s.check(due.SetRange(36526, 0, excelize.DataValidationTypeDate, excelize.DataValidationOperatorGreaterThanOrEqual)) // 1 January 2000
	s.add(due)
	s.amount(down("E"))
	s.choices(down("F"), "yes", "no")
}

func exampleCustomers(s sheet) {
	s.columns(1, 1, words("Customer", 26), figures("Setup time", 13, ""), figures("Delivery cost", 15, asAmount), figures("Transit days", 14, ""))
	for i, hours := range []float64{0.5, 0.25, 0.75} {
		s.row(i+2, 1, text(customers[i].name), number(hours), number(customers[i].delivery), number(0))
	}
	s.duration("B")
	s.amount(down("C"))
	days := s.rule(down("D"), "Enter whole working days, from 0 to 365.")
	s.check(days.SetRange(0, 365, excelize.DataValidationTypeWhole, excelize.DataValidationOperatorBetween))
	s.add(days)
}

func allSettings(s sheet) {
	s.columns(1, 1, column{"Setting", 24, look{bold: true}}, words("Value", 26), column{"What it means", 92, look{note: true}})
	typed := func(t string) cell { return text(t).formatted(look{format: asText, align: "left"}) }
	rows := []struct {
		label   string
		value   cell
		meaning string
		choices []string
	}{
		{"Start", day(monday), "The day, or the day and time, at which the work starts. Change it for each plan. Blank means today.", nil},
		{"Time unit", text("hours"), "What a plain number of processing or setup time counts.", []string{"hours", "minutes", "seconds"}},
		{"Working days", typed("Mon-Fri"), "Such as Mon-Fri, or Mon-Thu, Sat.", nil},
		{"Working hours", typed("08:00-12:00, 12:30-16:30"), "The shifts of each working day. 00:00-24:00 is round the clock, and 22:00-06:00 a night shift.", nil},
		{"Dispatch cut-off", nil, "The time of day by which an order must be ready on its due date. Blank means the end of the day.", nil},
		{"Late orders", text("separate"), "separate: each customer's late orders travel together at the end. shared: they may join any delivery.", []string{"separate", "shared"}},
		{"Currency", text("€"), "Shown with the costs. Nothing is converted.", nil},
		{"Time limit", nil, "How long to search for each sheet, such as 30 s. Blank gives the same plan on every run.", nil},
		{"Default late penalty", nil, "For orders without one.", nil},
		{"Default setup time", nil, "For customers without one.", nil},
		{"Default delivery cost", nil, "For customers without one.", nil},
		{"Date order", nil, "How to read a date that is text, such as 03/04/2026.", []string{"day first", "month first"}},
		{"Decimal mark", nil, "How to read a number that is text, such as 1,250.", []string{"point", "comma"}},
		{"Column for order", nil, "The header of your own column, if batchplan does not know it or asks which of two is meant.", nil},
		{"Column for customer", nil, "", nil},
		{"Column for processing", nil, "", nil},
		{"Column for due", nil, "", nil},
		{"Column for penalty", nil, "", nil},
		{"Holidays", nil, "Days without work: one date in each cell, along this row or down from it.", nil},
	}
	for i, row := range rows {
		if s.row(i+2, 1, text(row.label), row.value, text(row.meaning)); row.choices != nil {
			s.choices(ref(i+2, 2), row.choices...)
		}
	}
	holidays := len(rows) + 1
	s.check(s.file.SetCellStyle(s.name, ref(holidays, 2), ref(holidays+20, 2), s.style(look{format: asDay, align: "left"})))
}

func down(column string) string { return fmt.Sprintf("%s2:%[1]s%d", column, lastRow) }

// rule returns a check of what is typed. It warns and does not forbid, since
// batchplan reads more forms than Excel can test for.
func (sheet) rule(cells, message string) *excelize.DataValidation {
	rule := excelize.NewDataValidation(true)
	rule.Sqref = cells
	rule.SetError(excelize.DataValidationErrorStyleWarning, "batchplan", message)
	return rule
}

func (s sheet) add(rule *excelize.DataValidation) { s.check(s.file.AddDataValidation(s.name, rule)) }

func (s sheet) choices(cells string, choices ...string) {
	rule := s.rule(cells, "Choose from the list, or leave the cell blank.")
	s.check(rule.SetDropList(choices))
	s.add(rule)
}

func (s sheet) amount(cells string) {
	rule := s.rule(cells, "Enter an amount from 0 up.")
	s.check(rule.SetRange(0, 0, excelize.DataValidationTypeDecimal, excelize.DataValidationOperatorGreaterThanOrEqual))
	s.add(rule)
}

func (s sheet) duration(column string) {
	rule := s.rule(down(column), "Enter a number from 0 up in the time unit, or a duration such as 90 min.")
	rule.Type = "custom"
	rule.Formula1 = fmt.Sprintf("IF(ISNUMBER(%[1]s2),NOT(SIGN(%[1]s2)=-1),ISNUMBER(VALUE(LEFT(%[1]s2,1))))", column)
	s.add(rule)
}
