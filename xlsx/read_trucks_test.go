package xlsx_test

import (
	"testing"

	"batchplan/xlsx"
)

// Each book is read and planned, and its first order's batch is looked at. Times are in March 2026.
func TestTheWeekAndItsTrucks(t *testing.T) {
	const (
		head  = "== Orders\nOrder | Customer | Processing time (h) | Due | Late penalty | Machine\nA | Alba | "
		lines = "8 | #2026-03-02 | 100 | L1\nB | Brix | 8 | #2026-03-02 | 70 | L2\n" + startOnly
		noon  = startOnly + "Dispatch cut-off | 12:00\n"
		terms = "== Customers\nCustomer | Setup time (min) | Delivery cost | Transit days | Delivery days\nAlba | 0 | 0 | "
	)
	for _, c := range []struct {
		name, book, ready, leaves string
		late                      bool
	}{
		{"after the cut-off it leaves next day", "7 | #2026-03-06 | 100\n" + noon, "02 15:00", "03", false},
		{"a missed truck, with a time due", "7.5 | #2026-03-03 16:00 | 100\n" + noon + terms + "1", "02 15:30", "03", true},
		{"a missed truck before a weekend", "7.5 | #2026-03-07 | 100\n== Settings\nStart | #2026-03-06\nDispatch cut-off | 12:00", "06 15:30", "09", true},
		{"delivery days", "20 | #2026-03-04 | 100\n" + startOnly + terms + "0 | Tue, Thu", "04 12:00", "05", true},
		{"a short Friday", "40 | #2026-03-31 | 100\n" + startOnly + "Working hours Fri | 08:00-13:00", "09 11:00", "09", false},
		{"a Saturday of overtime", "43 | #2026-03-31 | 100\n" + startOnly + "== Calendar\nDate | Working hours\n#2026-03-07 | 08:00-12:00", "07 11:00", "07", false},
		{"overtime on a holiday", "11 | #2026-03-31 | 100\n" + startOnly + "Holidays | #2026-03-03\n== Calendar\nDate | Working hours\n#2026-03-03 | 08:00-12:00", "03 11:00", "03", false},
		{"a shutdown", "9 | #2026-03-31 | 100\n" + startOnly + "== Calendar\nDate | Until | Working hours\n#2026-03-03 | #2026-03-05 | closed", "06 09:00", "06", false},
		{"its machine is down", lines + "== Calendar\nDate | Working hours | Machine\n#2026-03-02 | closed | L1", "03 16:00", "03", true},
		{"another machine is down", lines + "== Calendar\nDate | Working hours | Machine\n#2026-03-02 | closed | L2", "02 16:00", "02", false},
		{"its machine's own hours", lines + "== Machines\nMachine | Working hours | Free from\nL1 | 06:00-22:00\nL2 | | #2026-03-02 12:00", "02 14:00", "02", false},
		{"its machine is still busy", lines + "== Machines\nMachine | Working hours | Free from\nL2 | 06:00-22:00\nL1 | | #2026-03-02 12:00", "03 12:00", "03", true},
	} {
		found := false
		for _, batch := range solved(t, firstSheet(t, drawn(t, head+c.book), xlsx.ReadOptions{}).Book).Batches {
			if order := batch.Orders[0]; order.Order == 0 {
				ready, leaves := batch.Ready.Clock.Format("02 15:04"), batch.Leaves.Format("02")
				if found = true; ready != c.ready || leaves != c.leaves || order.Missed != c.late {
					t.Errorf("%s: ready on %s, leaves on %s, late %t", c.name, ready, leaves, order.Missed)
				}
			}
		}
		if !found {
			t.Errorf("%s: the order is not planned", c.name)
		}
	}
}
