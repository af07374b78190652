package settings

import (
	"errors"
	"slices"
	"strings"
	"time"

	"batchplan/xlsx/internal/read/grid"
	"batchplan/xlsx/internal/read/value"
)

// openList is the last setting seen, if its value is a list that may run down the rows.
type openList struct {
	rule
	labelColumn int
}

// continuation returns the cells that a row without a label adds to the list, if any.
func (l openList) continuation(sheet *grid.Sheet, row *grid.Row, cells []located, columns map[int]use) []located {
	first := cells[0]
	switch {
	case !l.list:
		return nil
	case l.name == "Holidays":
		if int(first.Column) > l.labelColumn || isDate(first) {
			return joinRanges(sheet, row, cells)
		}
		return nil
	case columns[int(first.Column)] == forRemarks || int(first.Column) <= l.labelColumn:
		return nil
	}
	return pairUp(slices.DeleteFunc(cells, func(c located) bool { return columns[int(c.Column)] == forRemarks }))
}

func isDate(cell located) bool {
	if cell.Kind == grid.Number {
		return cell.Style().IsDate() && cell.Number >= 1
	}
	ranges := listedDates(cell.Text)
	if len(ranges) == 0 {
		return false
	}
	_, err := value.ParseDate(ranges[0][0])
	return err == nil
}

func isClock(cell located) bool {
	_, ok := value.TimeOfDay(cell.Cell)
	return ok
}

// isCalendarValue reports whether a cell holds a date or shifts, and so is meant for some setting.
func isCalendarValue(cell located) bool {
	_, err := value.ParseShifts(cell.Text, nil)
	return isDate(cell) || err == nil
}

// pairUp turns cells that hold the start and the end of each shift into ranges.
func pairUp(cells []located) []located {
	var ranges []located
	for ; len(cells) > 1 && isClock(cells[0]) && isClock(cells[1]); cells = cells[2:] {
		from, _ := value.TimeOfDay(cells[0].Cell)
		to, _ := value.TimeOfDay(cells[1].Cell)
		ranges = append(ranges, located{grid.Cell{Kind: grid.Text, Text: value.ShowClock(from) + "-" + value.ShowClock(to)}, cells[0].at})
	}
	return append(ranges, cells...)
}

var rangeWords = strings.Fields("to until till through thru bis au al tot ate end enddate lastday 至 到")

// isRangeWord reports whether a cell says that the dates around or below it are the ends of ranges.
func isRangeWord(cell grid.Cell) bool { return slices.Contains(rangeWords, value.Key(cell.Text)) }

var errLooseRange = errors.New("speaks of a range, but does not stand between two dates")

// joinRanges makes one cell of two dates with a dash or "to" in the cell between them.
func joinRanges(sheet *grid.Sheet, row *grid.Row, cells []located) []located {
	var joined []located
	for len(cells) > 0 {
		first, between := cells[0], sheet.At(row, cells[0].at.Column+1)
		i := slices.IndexFunc(cells, func(c located) bool { return c.at.Column == first.at.Column+2 })
		if i < 0 || !value.IsDash(between.Text) && !isRangeWord(between) || !isDate(first) || !isDate(cells[i]) {
			i = 0
		} else {
			first.Cell = grid.Cell{Kind: grid.Text, Text: dateText(first) + " to " + dateText(cells[i]), Column: first.Column}
		}
		joined, cells = append(joined, first), cells[i+1:]
	}
	return joined
}

func dateText(cell located) string {
	if t, ok := cell.Time(); ok && cell.Kind == grid.Number {
		return strings.TrimSuffix(t.Format(time.DateTime), " 00:00:00")
	}
	return cell.Text
}
