package orders

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"batchplan/xlsx/internal/read/grid"
	"batchplan/xlsx/internal/read/header"
	"batchplan/xlsx/internal/read/value"
	"batchplan/xlsx/internal/source"
)

// leaveOutClosed keeps only the orders of which something is left to make.
func (r *reader) leaveOutClosed() {
	all := len(r.rows)
	r.rows = slices.DeleteFunc(slices.Clone(r.rows), func(row *grid.Row) bool {
		why := r.status.WhyClosed(row)
		if why == "" && r.isMade(row) {
			why = "nothing of it is left to make"
		}
		if id := r.column(header.Order).At(row); why != "" {
			r.Out.LeftOut = append(r.Out.LeftOut, r.leftOut(row, cmp.Or(id.String(), strconv.Itoa(row.Number)), why, nil))
		}
		return why != ""
	})
	if len(r.rows) == 0 && all > 0 && !r.Failed() {
		r.Out.NothingLeft = true
		r.Fail(r.corner(), fmt.Sprintf("no order is left to make: all are left out, such as %s, since %s", value.Quote(r.Out.LeftOut[0].ID), r.Out.LeftOut[0].Why),
			"to plan them all the same, turn that column off, as with --column status=none")
	}
	r.status.MentionOpen(r.rows)
}

func (r *reader) isMade(row *grid.Row) bool {
	if c := r.column(header.Remaining); c.Has(row) {
		span, err := value.Length(c.At(row), c.Decimal, c.MinutesFirst)
		return err == nil && span.Number <= 0
	}
	if !r.isPartial(row) {
		return false
	}
	n, _, fault := r.quantity(row)
	return fault == nil && n <= 0
}

func (r *reader) leftOut(row *grid.Row, id, why string, fault *source.Problem) source.LeftOut {
	return source.LeftOut{ID: id, Row: row.Number, Why: why, Fault: fault, Line: carry(r.lines.At(row)), Product: carry(r.column(header.Product).At(row))}
}
