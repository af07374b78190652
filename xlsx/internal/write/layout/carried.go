package layout

import (
	"slices"
	"strconv"
	"strings"
	"time"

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

// describing returns the planner's columns that tell an operator what to make.
func (d *drawing) describing() []source.Column {
	return slices.DeleteFunc(slices.Clone(d.Source.Extra), func(c source.Column) bool { return !c.Describes })
}

// describe joins an order's values, since paper has no room for a column each.
func describe(columns []source.Column, order int) string {
	var parts []string
	for _, column := range columns {
		if order >= len(column.Values) {
			continue
		}
		switch v := column.Values[order]; v.Kind {
		case source.Text:
			parts = append(parts, v.Text)
		case source.Number:
			parts = append(parts, strings.Join(strings.Fields(column.Header), " ")+" "+strconv.FormatFloat(v.Number, 'g', 15, 64))
		case source.Date:
			parts = append(parts, v.Date.Format(time.DateOnly))
		}
	}
	return strings.Join(parts, " · ")
}
