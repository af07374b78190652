package layout

import (
	"strings"
	"time"

	"batchplan/planner"
	"batchplan/xlsx/internal/write/layout/show"
	"batchplan/xlsx/internal/write/page"
)

// addMachines adds the summary's table of the machines, if there are several.
func (d *drawing) addMachines(s *page.Sheet) {
	if !d.manyMachines() {
		return
	}
	show.AddSection(s, "By machine: "+d.Source.Name)
	show.AddHeader(s, show.Words("Machine"), show.Figures("Finishes"), show.Figures("Orders"), show.Figures("Late orders"), show.Figures("Busy for"), show.Figures("Load"))
	for m, line := range d.lines {
		n := show.Tally(line.Batches...)
		finish, late, busy := page.Text("Idle").With(page.Right).In(page.Grey), page.Number(float64(n[show.Late]), `#,##0;;"–"`), page.Cell{}
		if len(line.Batches) > 0 {
			finish = d.Moment(line.End())
		}
		if n[show.Late] > 0 {
			late = late.With(page.Bold).In(page.Rust)
		}
		if m < len(d.Schedule.Machines) {
			machine := d.Schedule.Machines[m]
			if busy = load(machine); machine.Needed > machine.Available {
				busy = busy.With(page.Bold).In(page.Rust)
			}
		}
		show.AddRow(s, page.NoColor, 0, show.Name(line.Name), finish, show.Whole(n[show.OnTime]+n[show.Charged]+n[show.Late]), late, d.Duration(d.usageOf(line).busy), busy)
	}
}

// addOvertime adds the rows to paste into the Calendar table, with nothing beside or between them.
func (d *drawing) addOvertime(s *page.Sheet, across int) {
	overtime := d.Schedule.Overtime
	if overtime == nil {
		return
	}
	show.AddSection(s, "Overtime to try: "+d.Source.Name)
	text := `To work it, paste these rows into the sheet "Calendar" of your plant workbook or your order workbook, ` +
		`in place of any for the same day and machine, and run again. If there is no such sheet, make one, and paste the header too.`
	if len(overtime.Rescues) > 0 {
		text = "Then on time: " + d.rescued() + ". " + text
	}
	s.Add(page.Text(text).With(page.Wrapped).In(page.Grey).Across(1 + across))
	show.AddHeader(s, show.Words("Date"), show.Words("Working hours"), show.Words("Machine"))
	for _, day := range overtime.Days {
		machine := ""
		if day.Machine >= 0 {
			machine = d.lines[day.Machine].Name
		}
		show.AddRow(s, page.Cream, 0, page.Date(day.Date, "ddd d mmm yyyy").With(page.Left), show.Name(workingHours(day.Shifts)), show.Name(machine))
	}
}

func (d *drawing) rescued() string {
	const most = 12
	all := d.Schedule.Overtime.Rescues
	var ids []string
	for _, order := range all[:min(len(all), most)] {
		ids = append(ids, d.book.Orders[order].Name())
	}
	if len(all) > most {
		return strings.Join(ids, ", ") + " and " + show.Count(len(all)-most, "more order", "more orders")
	}
	return strings.Join(ids, ", ")
}

// workingHours writes shifts as the Calendar table takes them.
func workingHours(shifts []planner.Shift) string {
	clock := func(d time.Duration) string {
		return strings.TrimSuffix(time.Time{}.Add(d).Format(time.TimeOnly), ":00")
	}
	spans := make([]string, len(shifts))
	for i, shift := range shifts {
		if spans[i] = clock(shift.From) + "-" + clock(shift.To); shift.To == 24*time.Hour {
			spans[i] = clock(shift.From) + "-24:00"
		}
	}
	return strings.Join(spans, ", ")
}
