package carry

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"time"

	"batchplan/planner"
	"batchplan/xlsx/internal/source"
	"batchplan/xlsx/internal/write/earlier"
)

// identity is what an order is known by from one plan to the next. Its id is
// not enough: the lines of one order share it, and row numbers shift.
type identity struct {
	id, customer  string
	line, product string   // empty unless both plans have such a column
	traits        []string // its due time, its processing time and the planner's own columns

	leaves string // when it leaves, which only decides between orders that are otherwise the same
	rank   int    // likewise: its place in time
}

func newIdentity(id, customer string, due planner.Due, duration planner.Duration) identity {
	when := spellDuration(due.After)
	switch due.Kind {
	case planner.DueOn:
		when = due.Date.Format(time.DateOnly)
	case planner.DueAt:
		when = due.Date.Round(time.Second).Format(time.DateTime)
	default:
	}
	return identity{id: strings.TrimSpace(id), customer: fold(customer), traits: []string{when, spellDuration(duration)}}
}

// add takes in a cell of the planner's own columns. One that is the same in every row tells no order from another.
func (o *identity) add(column source.Column, cell string, varies bool) {
	switch {
	case column.IsLine:
		o.line = spellLine(cell)
	case column.IsProduct:
		o.product = cell
	}
	if varies {
		o.traits = append(o.traits, cell)
	}
}

// spellLine is the same for "0010" from a text file and 10 from a workbook.
func spellLine(cell string) string { return cmp.Or(strings.TrimLeft(cell, "0"), cell) }

// key is the same for one line of one order.
func (o identity) key() string { return o.id + "\x00" + o.line }

func fold(name string) string { return strings.ToLower(strings.Join(strings.Fields(name), " ")) }

// grain is well above the error of a time that has been through a cell.
const grain = planner.Second / 1000

func spellDuration(d planner.Duration) string { return strconv.FormatInt(int64((d+grain/2)/grain), 10) }

// spellLeaving is the same for two shipments that a customer need not be told apart.
func spellLeaving(leaves time.Time, ready planner.Duration) string {
	if leaves.IsZero() {
		return spellDuration(ready)
	}
	return leaves.Round(time.Second).Format(time.DateOnly)
}

// identify returns the identities of an earlier plan's orders and of a sheet's. The schedule may be nil.
func identify(plan *earlier.Plan, sheet *source.Sheet, schedule *planner.Schedule) (old, now []identity) {
	for i, o := range plan.Orders {
		old = append(old, newIdentity(o.ID, o.Customer, o.Due, o.Duration))
		old[i].leaves, old[i].rank = spellLeaving(o.Leaves, o.Ready), i
	}
	book := sheet.Book
	for i, o := range book.Orders {
		now = append(now, newIdentity(o.ID, book.Customers[o.Customer].Name, o.Due, o.ProcessingTime))
		now[i].rank = i
	}
	for _, column := range sheet.Extra {
		header := strings.Join(strings.Fields(column.Header), " ")
		at := slices.IndexFunc(plan.Carried, func(old string) bool { return old == header || old == header+" ("+plan.Sheet+")" })
		if at < 0 || len(column.Values) < len(now) {
			continue
		}
		varies := slices.ContainsFunc(column.Values, func(v source.Value) bool { return v != column.Values[0] })
		for i, o := range plan.Orders {
			old[i].add(column, o.Carried[at], varies)
		}
		for i := range now {
			now[i].add(column, earlier.Spell(column.Values[i]), varies)
		}
	}
	if schedule != nil {
		rank := 0
		for _, batch := range schedule.Batches {
			for _, o := range batch.Orders {
				now[o.Order].leaves, now[o.Order].rank = spellLeaving(cmp.Or(batch.Leaves, batch.Ready.Clock), batch.Ready.Elapsed), rank
				rank++
			}
		}
	}
	return old, now
}

// none stands for an order that has no match.
const none = -1

// matching pairs the orders of two plans, by the strongest evidence first.
type matching struct {
	old, now       []identity
	newer, older   []int // the match of each old order, and of each new one
	idsAreRowsOnly bool
}

func newMatching(old, now []identity, rowsForIDs bool) *matching {
	return &matching{old, now, slices.Repeat([]int{none}, len(old)), slices.Repeat([]int{none}, len(now)), rowsForIDs}
}

// match pairs the orders of an earlier plan with those of a sheet. The schedule may be nil.
func match(plan *earlier.Plan, sheet *source.Sheet, schedule *planner.Schedule) *matching {
	old, now := identify(plan, sheet, schedule)
	m := newMatching(old, now, sheet.RowsForIDs)
	if !sheet.RowsForIDs {
		m.pairByID()
	}
	m.pairSame()
	m.pairAlike()
	return m
}

func (m *matching) pair(old, now int) { m.newer[old], m.older[now] = now, old }

// eachGroup visits the unmatched orders that have the same key, if there are some in both plans.
func (m *matching) eachGroup(key func(identity) string, visit func(old, now []int)) {
	groups := func(all []identity, matches []int) map[string][]int {
		byKey := map[string][]int{}
		for i, order := range all {
			if matches[i] == none {
				k := key(order)
				byKey[k] = append(byKey[k], i)
			}
		}
		return byKey
	}
	olds := groups(m.old, m.newer)
	for k, now := range groups(m.now, m.older) { // the groups share no order, so their sequence does not count
		if old := olds[k]; len(old) > 0 {
			visit(old, now)
		}
	}
}

// pairByID trusts an id that only one order has, unless its customer or its product differs, and most else too.
func (m *matching) pairByID() {
	m.eachGroup(identity.key, func(old, now []int) {
		if a, b := m.old[old[0]], m.now[now[0]]; len(old)+len(now) == 2 && (a.customer == b.customer && (a.line != "" || a.product == b.product) || 2*likeness(a, b) > len(a.traits)+1) {
			m.pair(old[0], now[0])
		}
	})
}

// kin is the same for orders that may be one.
func (m *matching) kin(o identity) string {
	if m.idsAreRowsOnly {
		return o.customer
	}
	return o.customer + "\x00" + o.key()
}

// pairSame pairs orders that nothing tells apart, so that as few as possible
// change. If some are gone, they are those that were to be made first.
func (m *matching) pairSame() {
	same := func(o identity) string { return m.kin(o) + "\x00" + strings.Join(o.traits, "\x00") }
	for _, key := range []func(identity) string{func(o identity) string { return same(o) + "\x00" + o.leaves }, same} {
		m.eachGroup(key, func(old, now []int) {
			slices.SortFunc(now, func(a, b int) int { return cmp.Compare(m.now[a].rank, m.now[b].rank) })
			for i, o := range old[max(len(old)-len(now), 0):] {
				m.pair(o, now[i])
			}
		})
	}
}

// pairAlike pairs orders that have most of what they are known by in common, the most alike first.
func (m *matching) pairAlike() {
	const mostPairs = 1 << 18 // more would take long, and their likeness would be chance
	m.eachGroup(m.kin, func(old, now []int) {
		if len(old)*len(now) > mostPairs {
			return
		}
		for need, all := len(m.old[old[0]].traits)+1, len(m.old[old[0]].traits)+1; 2*need > all; need-- {
			for _, n := range now {
				for _, o := range slices.Backward(old) {
					if m.older[n] == none && m.newer[o] == none && likeness(m.old[o], m.now[n]) >= need {
						m.pair(o, n)
					}
				}
			}
		}
	})
}

// likeness counts the traits, and the id, that two orders have in common.
func likeness(a, b identity) (n int) {
	if a.id == b.id {
		n++
	}
	for i, trait := range a.traits {
		if trait == b.traits[i] {
			n++
		}
	}
	return n
}
