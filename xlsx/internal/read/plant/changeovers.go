package plant

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"batchplan/planner"
	"batchplan/xlsx/internal/read/grid"
	"batchplan/xlsx/internal/read/header"
	"batchplan/xlsx/internal/read/value"
	"batchplan/xlsx/internal/source"
)

// pair holds the keys of two families' names. An empty one is any other family.
type pair struct{ from, to string }

type changeover struct {
	time planner.Duration
	at   spot
}

func familyKey(name string) string {
	if name == "*" || value.IsDash(name) || among(header.OtherFamily, name) {
		return ""
	}
	return value.NameKey(name)
}

// HaveChangeovers reports whether some table has a changeover time filled in, and not just the families.
func (ts Tables) HaveChangeovers() bool {
	return slices.ContainsFunc(ts.of(Changeovers), func(t *Table) bool {
		return slices.ContainsFunc(t.rows, func(row *grid.Row) bool {
			return !t.cell(row, timeField).isBlank() ||
				t.isGrid && slices.ContainsFunc(t.others, func(h heading) bool { return !t.cellIn(row, h.column).isBlank() })
		})
	})
}

// addChangeovers gives the book the changeovers between the families that it has.
func (r *reader) addChangeovers() {
	tables := r.tables.of(Changeovers)
	if len(tables) == 0 {
		return
	}
	families := map[string]string{} // as the orders spell them
	for _, o := range r.book.Orders {
		if o.Family != "" {
			families[value.NameKey(o.Family)] = o.Family
		}
	}
	times := r.readChangeovers(tables, families)
	if len(times) > 0 && len(families) == 0 {
		r.warn(source.Problem{Sheet: tables[0].sheet.Name, What: "the changeovers have no effect, since no order has a family",
			Fix: `add a column "Family" to the orders or to the products`})
	}
	if fallback, ok := times[pair{}]; ok {
		for key := range families {
			if _, ok := times[pair{"", key}]; !ok {
				times[pair{"", key}] = fallback
			}
		}
	}
	reached := map[string]bool{}
	for p, c := range times {
		if families[p.to] != "" && (p.from == "" || families[p.from] != "") {
			r.book.Changeovers = append(r.book.Changeovers, planner.Changeover{From: families[p.from], To: families[p.to], Time: c.time})
		}
		reached[p.to] = true
	}
	slices.SortFunc(r.book.Changeovers, func(a, b planner.Changeover) int { return cmp.Or(cmp.Compare(a.From, b.From), cmp.Compare(a.To, b.To)) })
	if len(times) > 0 && len(families) > 1 {
		r.mentionGaps(families, times, reached, tables[len(tables)-1])
	}
}

// readChangeovers returns the time of each pair from the highest table that gives it.
func (r *reader) readChangeovers(tables Tables, families map[string]string) map[pair]changeover {
	times := map[pair]changeover{}
	for _, level := range []Level{InPlantWorkbook, InOrderWorkbook, OnOrderSheet} {
		ofLevel := map[pair]changeover{}
		for _, t := range tables {
			if c := (changeoverReader{r, t, families, maps.Clone(ofLevel), r.decimalMark(t)}); t.level == level && r.accept(t, c.read) {
				ofLevel = c.times
			}
		}
		maps.Copy(times, ofLevel)
	}
	return times
}

// mentionGaps tells of the changes of family for which neither the table nor an order gives a time.
func (r *reader) mentionGaps(families map[string]string, times map[pair]changeover, reached map[string]bool, t *Table) {
	hasSetup := map[string]bool{}
	for _, o := range r.book.Orders {
		hasSetup[o.Family] = hasSetup[o.Family] || o.SetupTime > 0
	}
	keys := slices.Sorted(maps.Keys(families))
	var unlisted []string
	gap := ""
	for _, to := range keys {
		if _, fromAny := times[pair{"", to}]; fromAny || hasSetup[families[to]] {
			continue
		}
		if !reached[to] {
			unlisted = append(unlisted, value.Quote(families[to]))
			continue
		}
		for _, from := range keys {
			if _, ok := times[pair{from, to}]; !ok && from != to && gap == "" {
				gap = value.Quote(families[from]) + " to " + value.Quote(families[to])
			}
		}
	}
	if unlisted != nil {
		r.warn(source.Problem{Sheet: t.sheet.Name, What: "no changeover leads to " + some(unlisted) + ", so none is counted", Fix: "add the times, or 0 where there is none"})
	}
	if gap != "" {
		r.assume("a changeover that is not listed, such as from " + gap + ", takes no time")
	}
}

func (r *reader) decimalMark(t *Table) value.Mark {
	var marks value.Marks
	for _, row := range t.rows {
		for _, cell := range row.Cells {
			if cell.Kind == grid.Text && (t.isGrid && int(cell.Column) > t.left || int(cell.Column) == t.columns[timeField].column) {
				marks.See(cell.Text)
			}
		}
	}
	return cmp.Or(r.settings.Decimal, marks.Decimal())
}

type changeoverReader struct {
	*reader
	table    *Table
	families map[string]string
	times    map[pair]changeover
	decimal  value.Mark
}

const timeAdvice = "enter a number such as 30, or a duration such as 0:30 or 30 min"

func (c changeoverReader) read() {
	t := c.table
	if t.isGrid {
		c.readGrid()
		return
	}
	unit := header.Read(t.columns[timeField].text).Unit
	for _, row := range t.rows {
		from, to, length := t.cell(row, fromField), t.cell(row, toField), t.cell(row, timeField)
		switch {
		case length.isBlank() && (t.level == InPlantWorkbook || from.isBlank() && to.isBlank()): // still to be filled in, or a remark
		case length.isBlank():
			c.fail(length, "the changeover time is blank", timeAdvice)
		case c.fits(from, fromField, nil, "") && c.fits(to, toField, nil, ""):
			c.add(from.String(), to.String(), length, unit)
		}
	}
	for _, h := range t.others {
		if machineField.goesBy(h.text, header.NewVocabulary(nil)) {
			c.warn(t.cellIn(t.sheet.Row(t.headerRow), h.column).problem(value.Quote(h.text)+" is not used: a changeover takes the same time on every machine", ""))
		}
	}
}

func (c changeoverReader) readGrid() {
	t := c.table
	unit := planner.NoUnit
	for _, word := range value.Words(t.title) {
		if u, ok := value.Unit(word); ok {
			unit = cmp.Or(unit, u)
		}
	}
	for _, row := range t.rows {
		for _, h := range t.others {
			from, to := t.cellIn(row, t.left).String(), h.text
			if t.runsToDown() {
				from, to = to, from
			}
			if length := t.cellIn(row, h.column); !length.isBlank() && (familyKey(from) != familyKey(to) || isFigure(length.Cell)) { // "x" on the diagonal
				c.add(from, to, length, unit)
			}
		}
	}
}

// runsToDown reports whether a grid's corner says that the next family runs down its side.
func (t *Table) runsToDown() bool { return strings.HasPrefix(value.Key(t.title), "tofrom") }

func (c changeoverReader) add(from, to string, at spot, unit planner.TimeUnit) {
	key := func(name string) string {
		if c.families[value.NameKey(name)] != "" { // which may be called "Other"
			return value.NameKey(name)
		}
		return familyKey(name)
	}
	p := pair{key(from), key(to)}
	length, err := c.length(at, unit)
	advice := timeAdvice
	if errors.Is(err, errNoUnit) {
		advice = `set "Time unit" on the Settings sheet`
	}
	earlier, twice := c.times[p]
	switch {
	case !c.fits(at, timeField, err, advice):
	case p.to == "" && p.from != "":
		c.fail(at, fmt.Sprintf("the changeover from %s leads to no family", value.Quote(from)), "name the next family; only the one before it may be left open")
	case p.from == p.to && p.to != "":
		if length > 0 {
			c.warn(at.problem(fmt.Sprintf("the changeover from %s to itself is not counted", value.Quote(from)), "add that time to each order's processing time"))
		}
	case twice && earlier.time != length:
		c.fail(at, fmt.Sprintf("the changeover from %s to %s is %s here but %s in %s", value.Quote(from), value.Quote(to),
			value.Quote(at.String()), value.Quote(earlier.at.String()), earlier.at.seenFrom(at)), "keep one of them")
	default:
		c.times[p] = changeover{length, at}
	}
}

var errNoUnit = errors.New("has a unit, but the orders' times have none")

// length reads a time, whose own unit beats its header's, then the setting, then the orders'.
func (c changeoverReader) length(at spot, unit planner.TimeUnit) (planner.Duration, error) {
	span, err := value.Length(at.Cell, c.decimal, false)
	unit = cmp.Or(span.Unit, unit, c.settings.Unit)
	switch {
	case err != nil || span.Number == 0:
		return 0, err
	case span.Number < 0:
		return 0, value.ErrNegative
	case !value.IsFixed(unit):
		return 0, errors.New("is not in hours, minutes or seconds")
	case unit != planner.NoUnit && c.book.Unit == planner.NoUnit && len(c.families) > 0:
		return 0, errNoUnit
	case unit == planner.NoUnit && c.book.Unit != planner.NoUnit:
		unit = c.book.Unit
		corner := c.table.cellIn(c.table.sheet.Row(c.table.headerRow), cmp.Or(c.table.columns[timeField].column, c.table.left))
		c.warn(corner.problem(fmt.Sprintf("the changeover times have no unit, so they are read in %s, like the orders' times", unit),
			`if that is wrong, put the unit in this cell, as in "Changeover time (min)"`))
	}
	length, ok := value.Scale(span.Number, int64(unit.Length()))
	if !ok {
		return 0, value.ErrTooLarge
	}
	return planner.Duration(length), nil
}
