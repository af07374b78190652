package plant

import (
	"slices"
	"strings"

	"batchplan/xlsx/internal/read/grid"
	"batchplan/xlsx/internal/read/header"
	"batchplan/xlsx/internal/read/value"
)

// Take returns the plant's tables on a sheet, and takes their cells out of it,
// so that they are not read as orders or settings too.
//
// On a sheet that is named for it, a table may have any further columns.
// Elsewhere it stands apart, and has none but a column of remarks.
func Take(sheet *grid.Sheet, words *header.Vocabulary) Tables {
	f := finder{whole: sheet, words: words, named: KindNamed(sheet.Name)}
	f.exactly = value.Key(sheet.Name) == value.Key(string(f.named))
	var tables Tables
	for i := range sheet.Rows {
		for _, run := range runs(sheet.Rows[i].Cells) {
			if tables.cover(sheet.Rows[i].Number, run[0]) {
				continue
			}
			if t := f.headedBy(i, run); t != nil {
				f.fill(t, i)
				tables = append(tables, t)
			}
		}
	}
	if tables != nil {
		tables.cutFrom(sheet)
	}
	return tables
}

type finder struct {
	whole   *grid.Sheet
	words   *header.Vocabulary
	named   Kind // by the sheet's name
	exactly bool
}

// runs cuts a row where there is a gap.
func runs(cells []grid.Cell) [][]grid.Cell {
	var runs [][]grid.Cell
	first := 0
	for i, cell := range cells {
		if i+1 == len(cells) || cells[i+1].Column > cell.Column+1 {
			runs, first = append(runs, cells[first:i+1]), i+1
		}
	}
	return runs
}

// headedBy returns the table, still without rows, whose headers are a run of the ith row.
func (f finder) headedBy(i int, run []grid.Cell) *Table {
	if !slices.ContainsFunc(run, func(c grid.Cell) bool { return c.Kind != grid.Text || f.named == "" && hasDigit(c.Text) }) {
		for _, kind := range []Kind{Changeovers, Calendar, Machines} {
			if t := f.list(kind, i, run); t != nil {
				return t
			}
		}
	}
	return f.grid(i, run)
}

func (f finder) list(kind Kind, i int, run []grid.Cell) *Table {
	const widest = 5 // away from its own sheet
	home := kind == f.named
	if !home && (len(run) < 2 || len(run) > widest) {
		return nil
	}
	t := &Table{Kind: kind, headerRow: f.whole.Rows[i].Number, left: int(run[0].Column), right: int(run[len(run)-1].Column), columns: map[field]heading{}}
	for _, cell := range run {
		h := heading{cell.Text, int(cell.Column)}
		at := slices.IndexFunc(fieldsOf[kind], func(c field) bool { return !t.has(c) && c.goesBy(cell.Text, f.words) })
		switch {
		case at >= 0:
			t.columns[fieldsOf[kind][at]] = h
			t.loose = t.loose || !fieldsOf[kind][at].isExactly(cell.Text)
		case among(header.Remark, cell.Text):
		case !home:
			return nil
		default:
			t.others = append(t.others, h)
		}
	}
	if !t.isWhole(home) || !home && t.loose || f.looksLikeOrders(t) || len(run) == 1 && f.isTitle(i) {
		return nil
	}
	t.loose = t.loose || home && !f.exactly
	return t
}

func (t *Table) isWhole(home bool) bool {
	switch t.Kind {
	case Machines:
		return t.has(machineField) && (home || len(t.columns) > 1)
	case Calendar:
		return t.has(dateField) && t.has(hoursField)
	}
	return len(t.columns) == len(fieldsOf[Changeovers])
}

// looksLikeOrders spares the orders on a sheet with a name such as "Lines".
func (f finder) looksLikeOrders(t *Table) bool {
	return slices.ContainsFunc(t.others, func(h heading) bool {
		read := f.words.Read(h.text)
		return max(read.Rank(header.Due), read.Rank(header.Order), read.Rank(header.Customer)) > header.Weak
	})
}

// isTitle reports whether a wider row of headers follows the lone text of the ith row.
func (f finder) isTitle(i int) bool {
	return i+1 < len(f.whole.Rows) && slices.ContainsFunc(f.whole.Rows[i+1].Cells, func(c grid.Cell) bool {
		return c.Kind == grid.Text && machineField.goesBy(c.Text, f.words)
	})
}

// grid returns a grid of changeovers whose families run across in run. It is
// known by a family that is also down its side, and by its sheet, corner or title.
func (f finder) grid(i int, run []grid.Cell) *Table {
	const topRows = 20 // on its own sheet, where nothing else tells a grid's first row from the others
	rows := f.whole.Rows
	title := ""
	if i > 0 && len(rows[i-1].Cells) > 0 {
		if at := slices.IndexFunc(rows[i-1].Cells, func(c grid.Cell) bool { return c.Column == run[0].Column || c.Column == run[0].Column-1 }); at >= 0 {
			title = rows[i-1].Cells[at].Text
		}
	}
	if atHome := f.named == Changeovers && i < topRows; len(run) < 2 || !atHome && !namesGrid(run[0].Text) && !namesGrid(title) {
		return nil
	}
	t := &Table{Kind: Changeovers, isGrid: true, headerRow: rows[i].Number, right: int(run[len(run)-1].Column), loose: f.named == Changeovers && !f.exactly}
	for _, t.left = range []int{int(run[0].Column), int(run[0].Column) - 1} { // with a corner, or without
		t.others, t.title = nil, title+"\n"+f.whole.Name
		across := map[string]bool{}
		for _, cell := range run {
			if int(cell.Column) == t.left {
				t.title = cell.Text + "\n" + t.title
			} else {
				t.others, across[value.NameKey(cell.String())] = append(t.others, heading{cell.String(), int(cell.Column)}), true
			}
		}
		for j := i + 1; t.left > 0 && j < len(rows) && j <= i+len(run); j++ {
			if side := f.whole.At(&rows[j], t.left); across[value.NameKey(side.String())] && (t.left < int(run[0].Column) || run[0].Kind == grid.Text) {
				return t
			}
		}
	}
	return nil
}

// hasDigit lets the rows of a large sheet leave early, as none of our headers has one.
func hasDigit(text string) bool { return strings.ContainsAny(text, "0123456789") }

func namesGrid(text string) bool {
	const longest = 40
	return text != "" && len(text) < longest && !hasDigit(text) && (among(sheetNames[Changeovers], text) || among(header.GridCorner, text))
}

// fill gives a table the rows below the ith, as far as the next headers. Away
// from its own sheet it goes on after a gap only with a row that looks like its own.
func (f finder) fill(t *Table, i int) {
	last := t.headerRow
	for j := i + 1; j < len(f.whole.Rows); j++ {
		row := &f.whole.Rows[j]
		for _, run := range runs(row.Cells) {
			if !slices.ContainsFunc(run, t.holds) {
				continue
			}
			wider := !t.holds(run[0]) || !t.holds(run[len(run)-1])
			if f.beginsAnother(j, run) || t.Kind != f.named && row.Number > last+1 && (wider || !t.hasFigure(row)) {
				return
			}
			if last < row.Number {
				t.rows, last = append(t.rows, row), row.Number
			}
		}
	}
}

func (f finder) beginsAnother(i int, run []grid.Cell) bool {
	if len(run) < 2 || slices.ContainsFunc(run, isFigure) {
		return false
	}
	known := 0
	for _, cell := range run {
		if h := f.words.Read(cell.Text); h.Known() && !h.Is(header.Machine) {
			known++
		}
	}
	return known >= 2 || f.headedBy(i, run) != nil
}

func (t *Table) hasFigure(row *grid.Row) bool {
	return slices.ContainsFunc(row.Cells, func(c grid.Cell) bool { return t.holds(c) && isFigure(c) })
}

func isFigure(cell grid.Cell) bool {
	return cell.Kind == grid.Number || strings.IndexAny(cell.Text, "0123456789") == 0
}

func (ts Tables) cover(row int, cell grid.Cell) bool {
	return slices.ContainsFunc(ts, func(t *Table) bool { return t.holds(cell) && row >= t.headerRow && row <= t.lastRow() })
}

func (t *Table) lastRow() int {
	if t.IsEmpty() {
		return t.headerRow
	}
	return t.rows[len(t.rows)-1].Number
}

// cutFrom leaves a sheet without the tables and their titles. They keep a copy of it as it was.
func (ts Tables) cutFrom(sheet *grid.Sheet) {
	whole := *sheet
	sheet.Rows = nil
	for _, t := range ts {
		t.sheet = &whole
	}
	for _, row := range whole.Rows {
		taken := func(cell grid.Cell) bool {
			return ts.cover(row.Number, cell) || ts.cover(row.Number+1, cell) && KindNamed(cell.Text) != ""
		}
		if slices.ContainsFunc(row.Cells, taken) {
			row.Cells = slices.DeleteFunc(slices.Clone(row.Cells), taken)
		}
		if len(row.Cells) > 0 {
			sheet.Rows = append(sheet.Rows, row)
		}
	}
}

// Rename gives the tables' sheet another name in messages.
func (ts Tables) Rename(name string) {
	for _, t := range ts {
		t.sheet.Name = name
	}
}

// At returns the tables, having given them a level.
func (ts Tables) At(level Level) Tables {
	for _, t := range ts {
		t.level = level
	}
	return ts
}
