package form

import (
	"github.com/xuri/excelize/v2"
)

func typed(header string, width float64) Column {
	return Column{header, width, Look{Format: AsText, Align: "left"}}
}

// table adds a sheet with a table's headers, and beyond an empty column the lines that explain it.
func (b *Book) table(name string, columns []Column, explanation ...string) Sheet {
	s := b.Sheet(name)
	s.Columns(1, 1, columns...)
	s.Explain(len(columns)+2, explanation...)
	return s
}

// Explain writes lines down a column that stands apart from the sheet's table.
func (s Sheet) Explain(column int, lines ...string) {
	s.width(column-1, 3)
	s.width(column, 88)
	for i, line := range lines {
		s.Row(i+1, column, Text(line).Formatted(Look{Note: true, Bold: i == 0}))
	}
}

// Customers adds the sheet of customers, whose setup times go under the given header.
func (b *Book) Customers(setup string) Sheet {
	s := b.table("Customers", []Column{
		typed("Customer", 28), Figures(setup, 17, ""), Figures("Delivery cost", 14, AsAmount), Figures("Transit days", 13, ""),
		Figures("Truck size", 12, ""), {"Delivery days", 15, Look{Format: AsText, Align: "center"}}, Figures("Late penalty", 14, AsAmount), Figures("Penalty per day", 16, AsAmount),
	}, "What each delivery takes and costs. Leave a whole column blank if it does not apply.",
		"The setup time is spent before each of the customer's batches.",
		"Delivery costs are weighed against lateness, so give penalties too.",
		"Transit days are working days on the road.",
		"The truck size is in the unit of the orders' load, such as pallets.",
		"Delivery days are those on which its trucks leave, such as Tue, Thu.",
		"The penalties hold for its orders that have none: once, and for each day late.")
	s.Duration("B")
	s.Amount(Down("C") + " " + Down("E") + " " + Down("G") + " " + Down("H"))
	s.Days(Down("D"))
	return s
}

// Products adds the sheet of products.
func (b *Book) Products() Sheet {
	s := b.table("Products", []Column{
		typed("Product", 28), Figures("Time per unit (min)", 19, ""), Figures("Units per hour", 15, ""), {"Machine", 16, Look{Format: AsText, Align: "center"}},
		typed("Family", 14), Figures("Load per unit", 14, ""),
	}, "For orders that give a product and a quantity, but no time.",
		"Fill in either the time per unit or the units per hour.",
		"If two machines can make a product, give it a row for each.",
		"The family is the mould, colour or tool that it needs.",
		"The load per unit is its share of a truck, such as 0.02 pallets.")
	s.Duration("B")
	s.Amount(Down("C") + " " + Down("F"))
	return s
}

// Priorities adds the sheet of priorities.
func (b *Book) Priorities() Sheet {
	s := b.table("Priorities", []Column{typed("Priority", 16), Figures("Late penalty", 14, AsAmount), Figures("Penalty per day", 16, AsAmount)},
		"For orders that give a priority, but no penalty.",
		"Say what it costs you if such an order is late: once, for each day, or both.",
		"Rough amounts will do, such as 200 a day for urgent and 20 for normal.")
	s.Amount(Down("B") + " " + Down("C"))
	return s
}

// Machines adds the sheet of machines.
func (b *Book) Machines() Sheet {
	s := b.table("Machines", []Column{typed("Machine", 22), typed("Working days", 16), typed("Working hours", 26), {"Free from", 22, Look{Format: AsMoment, Align: "left"}}},
		"For a plant with several machines.",
		"Fill in days and hours only where they differ from those on the Settings sheet.",
		"Write them as there, such as Mon-Sat and 06:00-14:00, 14:00-22:00.",
		"If a machine is still busy at the start, say from when it is free.")
	s.Dates(Down("D"))
	return s
}

// Calendar adds the sheet of days that differ. Its first columns are those of the overtime advice, for pasting.
func (b *Book) Calendar() Sheet {
	day := Look{Format: AsDay, Align: "left"}
	s := b.table("Calendar", []Column{{"Date", 17, day}, typed("Working hours", 26), typed("Machine", 18), {"Until", 17, day}},
		"For days that differ: overtime, half days, service and shutdowns.",
		"Enter all the hours that are worked on that day, such as 06:00-12:00, or the word closed.",
		"Name a machine, or leave it blank for the whole plant.",
		"For several days in a row, put the last one under Until.")
	s.Dates(Down("A") + " " + Down("D"))
	s.NamesFrom(Down("C"), "Machines")
	return s
}

// Changeovers adds the sheet of changeovers: a grid if there are families, and else a list.
func (b *Book) Changeovers(families ...string) Sheet {
	const purpose = "For machines that lose time between one mould, colour or tool and the next."
	if len(families) == 0 {
		s := b.table("Changeovers", []Column{typed("From", 18), typed("To", 18), Figures("Changeover time (min)", 23, "")}, purpose,
			"Each order, or its product, then names its family.",
			"Enter one row for each change. Leave the first cell blank for any other family.")
		s.Duration("C")
		return s
	}
	columns := []Column{{`From \ To (min)`, 20, Look{Format: AsText, Bold: true}}}
	for _, family := range families {
		columns = append(columns, Figures(family, min(30, max(9, float64(len(family)+3))), ""))
	}
	s := b.table("Changeovers", columns, purpose, "Enter the minutes from the family on the left to the family above.")
	for i, family := range families {
		s.Row(i+2, 1, Text(family))
	}
	return s
}

// Tint colours the sheet's tab.
func (s Sheet) Tint(colour string) {
	s.Check(s.File.SetSheetProps(s.Name, &excelize.SheetPropsOptions{TabColorRGB: new("FF" + colour)}))
}

// Page adds a sheet that is only to be read, with a line in each row.
func (b *Book) Page(name string, lines ...Cell) Sheet {
	s := b.Sheet(name)
	s.Check(s.File.SetSheetView(s.Name, 0, &excelize.ViewOptions{ShowGridLines: new(false)}))
	s.width(1, 125)
	for i, line := range lines {
		s.Row(i+1, 1, line)
		s.Check(s.File.SetRowHeight(s.Name, i+1, 21))
	}
	return s
}

// Title returns the first line of a Page.
func Title(text string) Cell { return Text(text).Formatted(Look{Bold: true, Size: 16}) }

// Heading returns the line above a part of a Page.
func Heading(text string) Cell { return Text(text).Formatted(Look{Bold: true, Size: 12}) }
