package form

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"batchplan/xlsx/internal/read/header"
)

// Plant is what is known for a plant workbook when it is written.
type Plant struct {
	Export  string // the name of the file that it is made from
	Headers []string
	Columns map[header.Field]string   // the headers that are surely meant
	Unsure  map[header.Field]string   // those that may be
	Names   map[header.Field][]string // the customers, products, machines, priorities and families
	Given   map[string]string         // settings, by their labels
	Errors  []string                  // why the export cannot be planned without it

	HasSpeeds bool // the export has its own table of products
}

// The colours of the cells to fill in.
const (
	needed  = "FFE699" // there is no plan without it
	helpful = "DDEBF7" // it makes the plan better
)

// columnMeanings explain the columns that can be chosen, in the order of their rows.
var columnMeanings = []struct {
	field   header.Field
	meaning string
}{
	{header.Order, "The order's number."},
	{header.Due, "When it is wanted. Every plan needs this."},
	{header.Processing, "The machine time of the whole order. Without it, a quantity and a speed give the time."},
	{header.Customer, "Who gets it. One customer's orders can share a delivery."},
	{header.Product, "What is made. Its speed can stand on the Products sheet."},
	{header.Quantity, "How many are ordered."},
	{header.Machine, "The machine, line or work centre that makes it."},
	{header.Status, "Orders that are done, cancelled or held are left out."},
	{header.Priority, "Its penalty stands on the Priorities sheet."},
	{header.Penalty, "What it costs, once, if the order is late."},

	{header.Open, "How many are left to make."},
	{header.Finished, "How many are made already."},
	{header.Remaining, "The machine time that is left."},
	{header.Shipped, "A date or a mark that shows that the order has gone."},
	{header.PerUnit, "The machine time of one piece."},
	{header.Rate, "Pieces per hour."},
	{header.Setup, "The setup time of the order or its customer."},
	{header.Family, "The mould, colour or tool that it needs."},
	{header.Earliest, "When its material is there."},
	{header.PerDay, "What each day late costs."},
	{header.PerHour, "What each hour late costs."},
	{header.Promise, "Yes for an order that must be on time."},
	{header.Delivery, "The cost of one delivery to its customer."},
	{header.Load, "Its share of a truck, such as pallets."},
	{header.Sequence, "Numbered orders go first on their machine."},
}

const mainColumns = 10 // of columnMeanings

func columnLabel(f header.Field) string { return "Column for " + f.Key() }

func (p Plant) has(fields ...header.Field) bool {
	return slices.ContainsFunc(fields, func(f header.Field) bool {
		return p.Columns[f] != "" && !header.IsNone(p.Columns[f]) || p.Unsure[f] != ""
	})
}

func (p Plant) lacksTimes() bool {
	hasSpeeds := p.has(header.PerUnit, header.Rate) || p.HasSpeeds && p.has(header.Product)
	return !p.has(header.Processing, header.Remaining) && (!hasSpeeds || !p.has(header.Quantity, header.Open))
}

func (p Plant) needsSpeeds() bool {
	return p.lacksTimes() && p.has(header.Product) && p.has(header.Quantity, header.Open)
}

func (p Plant) lacksPenalties() bool { return !p.has(header.Penalty, header.PerDay, header.PerHour) }

// mark returns the colour of a setting's cell, if it is one to fill in.
func (p Plant) mark(s Setting) string {
	for f, guess := range p.Unsure {
		if s.Label == columnLabel(f) && slices.ContainsFunc(p.Errors, func(e string) bool { return strings.Contains(e, strconv.Quote(guess)) }) {
			return needed
		}
	}
	switch {
	case p.value(s) != "":
		return ""
	case s.Label == columnLabel(header.Due) && !p.has(header.Due), s.Label == columnLabel(header.Processing) && p.lacksTimes() && !p.needsSpeeds():
		return needed
	case s.Label == "Time unit" && p.lacksTimes() && !p.needsSpeeds():
		return helpful
	case strings.HasPrefix(s.Label, "Column for"): // the messages offer it as one way of several
		return ""
	case slices.ContainsFunc(p.Errors, s.mentionedIn):
		return needed
	case s.Label == "Working days", s.Label == "Working hours", s.Label == "Default penalty per day" && p.lacksPenalties():
		return helpful
	}
	return ""
}

func (p Plant) value(s Setting) string {
	if f, ok := header.FieldNamed(strings.TrimPrefix(s.Label, "Column for ")); ok && s.Label == columnLabel(f) {
		return p.Columns[f]
	}
	return p.Given[s.Label]
}

func (p Plant) settings() []Setting {
	var columns []Setting
	for _, c := range columnMeanings {
		if guess := p.Unsure[c.field]; guess != "" {
			c.meaning += fmt.Sprintf(" It may be %q.", guess)
		}
		columns = append(columns, Setting{Label: columnLabel(c.field), Meaning: c.meaning, Format: AsText})
	}
	encoding := Setting{"Text encoding", "How a CSV file stores its letters, such as windows-1250. Fill it in only if you are asked for it.", AsText, nil}
	return slices.Concat([]Setting{{Meaning: "The columns of your export"}}, columns[:mainColumns], Settings(), []Setting{encoding},
		[]Setting{{Meaning: "Further columns, if it has them"}}, columns[mainColumns:], []Setting{{Meaning: "Days off"}, Holidays})
}

// Steps says what must be filled in before the export can be planned.
func (p Plant) Steps() []string {
	var steps, labels []string
	for _, s := range p.settings() {
		if s.Label != "" && p.mark(s) == needed {
			labels = append(labels, strconv.Quote(s.Label))
		}
	}
	if labels != nil {
		steps = append(steps, "on the Settings sheet: "+strings.Join(labels, ", "))
	}
	if p.needsSpeeds() {
		steps = append(steps, "on the Products sheet: for each product, either its time per unit or its units per hour")
	}
	return steps
}

// Draw adds all the sheets of the plant workbook.
func (p Plant) Draw(b *Book) {
	p.drawHowTo(b)
	rows := p.settings()
	settings := b.Settings(rows, func(s Setting) (Cell, string) { return Text(p.value(s)), p.mark(s) })
	if slices.ContainsFunc(rows, func(s Setting) bool { return s.Label != "" && p.mark(s) == needed }) {
		settings.Tint(needed)
	}
	when := func(condition bool, colour string) string {
		if condition {
			return colour
		}
		return ""
	}
	p.list(b.Customers("Setup time (min)"), header.Customer, when(!p.has(header.Setup), helpful), when(!p.has(header.Delivery), helpful))
	speed := when(p.needsSpeeds(), needed)
	p.list(b.Products(), header.Product, speed, speed)
	p.list(b.Priorities(), header.Priority, "", when(p.lacksPenalties(), helpful))
	p.list(b.Machines(), header.Machine)
	b.Calendar()
	const widestGrid = 30
	if families := p.Names[header.Family]; len(families) > 1 && len(families) <= widestGrid {
		b.Changeovers(families...)
	} else {
		b.Changeovers()
	}
	p.drawChoices(settings, rows)
}

// list writes a field's names down a sheet, and marks the cells beside them.
func (p Plant) list(s Sheet, f header.Field, marks ...string) {
	for i, name := range p.Names[f] {
		s.Row(i+2, 1, Text(name))
		for j, mark := range marks {
			if mark != "" {
				s.Row(i+2, j+2, Cell(nil).Formatted(Look{Align: "right", Fill: mark}))
			}
		}
	}
	if slices.Contains(marks, needed) {
		s.Tint(needed)
	}
}

// drawChoices gives each column's cell a drop-down of the export's headers. They
// stand on a hidden sheet, as a list within the rule could hold no commas and few letters.
func (p Plant) drawChoices(settings Sheet, rows []Setting) {
	s := settings.Sheet("Headers")
	choices := append(slices.Clone(p.Headers), "none")
	for i, text := range choices {
		s.Row(i+1, 1, Text(text))
	}
	s.Check(s.File.SetSheetVisible(s.Name, false))
	for i, row := range rows {
		if strings.HasPrefix(row.Label, "Column for") {
			rule := settings.Rule(Ref(i+2, 2), "Choose a header of your export, or none.")
			rule.SetSqrefDropList(fmt.Sprintf("%s!$A$1:$A$%d", s.Name, len(choices)))
			settings.Add(rule)
		}
	}
}

func (p Plant) drawHowTo(b *Book) {
	lines := []Cell{
		Title("Your plant, for batchplan"),
		Text("An export holds only orders. All else that a plan needs stands here, so that next week's export needs no editing."),
		Text("Keep this workbook, under this name, in the folder of your exports. It was made from " + p.Export + "."),
		nil,
		Heading("First"),
	}
	for _, step := range p.Steps() {
		lines = append(lines, Text("Fill in the yellow cells "+step+".").Formatted(Look{Fill: needed}))
	}
	if p.Steps() == nil {
		lines = append(lines, Text(cmp.Or(p.otherErrors(), "Nothing must be filled in: the export can be planned as it is.")))
	}
	b.Page("How to", append(lines,
		Text("On the Settings sheet, check which column of your export holds what. Each cell has a drop-down of its headers."),
		Text("Save this workbook, and drop the export on batchplan again."),
		nil,
		Heading("Then, for a better plan"),
		Text("Fill in the blue cells: your working hours, what lateness costs, and what a setup and a delivery take.").Formatted(Look{Fill: helpful}),
		Text("Every plan says what it had to assume. Whatever you leave blank stays as it would be without this workbook."),
		Text("Each sheet says on its right what it is for. Pass over those that you do not need."),
		nil,
		Heading("In later weeks"),
		Text("If an export has a new customer or product, batchplan lists its name for you to add here."),
		Text("Enter overtime, service and shutdowns on the Calendar sheet."),
	)...)
}

func (p Plant) otherErrors() string {
	if p.Errors == nil {
		return ""
	}
	return "batchplan said: " + p.Errors[0]
}
