package layout

import (
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"batchplan/xlsx/internal/read/header"
	"batchplan/xlsx/internal/source"
	"batchplan/xlsx/internal/write/layout/show"
	"batchplan/xlsx/internal/write/page"
)

// carriedColumns returns the heads of the planner's own columns, told apart from ours.
func (d *drawing) carriedColumns(ours []show.Column) []show.Column {
	var columns []show.Column
	for _, extra := range d.Source.Extra {
		c := show.Words(strings.Join(strings.Fields(extra.Header), " ")).UpTo(36)
		if slices.ContainsFunc(ours, func(other show.Column) bool { return strings.EqualFold(other.Header, c.Header) }) {
			c.Header += " (" + d.Source.Name + ")"
		}
		if !hasText(extra) {
			c.Look = page.Right
		}
		ours, columns = append(ours, c), append(columns, c)
	}
	return columns
}

func hasText(column source.Column) bool {
	return slices.ContainsFunc(column.Values, func(v source.Value) bool { return v.Kind == source.Text })
}

// carried returns a cell of the planner's own, in the planner's own format.
func carried(column source.Column, order int) page.Cell {
	if order >= len(column.Values) {
		return page.Cell{}
	}
	switch v := column.Values[order]; v.Kind {
	case source.Text:
		return page.Text(v.Text).With(page.Wrapped)
	case source.Number:
		return page.Number(v.Number, v.Format)
	case source.Date:
		if v.Format == "" {
			v.Format = "yyyy-mm-dd"
		}
		return page.Date(v.Date, v.Format)
	default:
		return page.Cell{}
	}
}

// work tells an operator what to make, from the planner's columns that say so.
type work struct {
	columns  []source.Column
	quantity int // index into columns, or -1
}

func (d *drawing) work() work {
	columns := slices.DeleteFunc(slices.Clone(d.Source.Extra), func(c source.Column) bool { return !c.Describes })
	return work{columns, slices.IndexFunc(columns, func(c source.Column) bool {
		h := header.Read(c.Header)
		return h.Is(header.Quantity) || h.Is(header.Open)
	})}
}

// of joins an order's values, as in "450 × Valve", since paper has no room for a column each.
func (w work) of(order int) string {
	var parts []string
	times := ""
	for i, column := range w.columns {
		if order >= len(column.Values) {
			continue
		}
		v := column.Values[order]
		switch v.Kind {
		case source.Blank:
			continue
		case source.Number:
			v.Text = strconv.FormatFloat(v.Number, 'g', 15, 64)
		case source.Date:
			v.Text = v.Date.Format(time.DateOnly)
		}
		switch {
		case i == w.quantity:
			times = v.Text + " × "
		case strings.ContainsFunc(v.Text, unicode.IsLetter):
			parts = append(parts, v.Text)
		default: // a bare number needs its header
			parts = append(parts, column.Header+" "+v.Text)
		}
	}
	return strings.TrimSpace(times + strings.Join(parts, " · "))
}
