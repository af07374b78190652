package carry

import (
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"batchplan/planner"
	"batchplan/xlsx/internal/source"
	"batchplan/xlsx/internal/write/earlier"
)

func march(day, hour int) time.Time { return time.Date(2026, time.March, day, hour, 0, 0, 0, time.UTC) }

// A plan is drawn as a list of batches, "day customer order order | ...". An order is its id, with "/" and the day
// on which it is due if that is not the 20th, with "#" and its line if it has one, and with "!" if it is late.
type drawnOrder struct {
	id, customer, line string
	due                planner.Due
	day, batch         int
	late               bool
}

func draw(plan string) (orders []drawnOrder) {
	for b, batch := range strings.Split(plan, "|") {
		words := strings.Fields(batch)
		for _, word := range words[2:] {
			o := drawnOrder{customer: words[1], batch: b + 1}
			o.day, _ = strconv.Atoi(words[0])
			word, o.late = strings.CutSuffix(word, "!")
			word, o.line, _ = strings.Cut(word, "#")
			due := 20
			if id, day, ok := strings.Cut(word, "/"); ok {
				word = id
				due, _ = strconv.Atoi(day)
			}
			o.id, o.due = word, planner.Due{Kind: planner.DueOn, Date: march(due, 0)}
			orders = append(orders, o)
		}
	}
	return orders
}

func earlierPlan(drawn string) *earlier.Plan {
	plan := &earlier.Plan{Sheet: "Orders", Dated: true, Carried: []string{"Line"}}
	for _, o := range draw(drawn) {
		plan.Orders = append(plan.Orders, earlier.Order{
			ID: o.id, Customer: o.customer, Due: o.due, Duration: planner.Hour, Carried: []string{o.line},
			Batch: o.batch, Start: march(o.day, 8), Leaves: march(o.day, 15), Late: o.late,
		})
	}
	return plan
}

// newPlan starts on Monday the 2nd.
func newPlan(drawn string) (*source.Sheet, *planner.Schedule) {
	book := &planner.OrderBook{Calendar: &planner.Calendar{
		Start: march(2, 8), WorkingDays: []time.Weekday{1, 2, 3, 4, 5}, Shifts: []planner.Shift{{From: 8 * time.Hour, To: 16 * time.Hour}},
	}}
	sheet, schedule := &source.Sheet{Name: "Orders", Book: book, Extra: []source.Column{{Header: "Line"}}}, &planner.Schedule{}
	for i, o := range draw(drawn) {
		if !slices.Contains(book.Customers, planner.Customer{Name: o.customer}) {
			book.Customers = append(book.Customers, planner.Customer{Name: o.customer})
		}
		book.Orders = append(book.Orders, planner.Order{
			ID: o.id, Customer: slices.Index(book.Customers, planner.Customer{Name: o.customer}), Due: o.due, ProcessingTime: planner.Hour,
		})
		sheet.Extra[0].Values = append(sheet.Extra[0].Values, source.Value{Kind: source.Text, Text: o.line})
		if len(schedule.Batches) < o.batch {
			schedule.Batches = append(schedule.Batches, planner.Batch{Leaves: march(o.day, 11)})
		}
		batch := &schedule.Batches[o.batch-1]
		batch.Orders = append(batch.Orders, planner.PlannedOrder{Order: i, Missed: o.late})
	}
	return sheet, schedule
}

func TestCompare(t *testing.T) {
	for _, c := range []struct {
		what, old, now, want string
		rows                 bool
	}{
		{what: "another hour is no news", old: "2 Acme a b", now: "2 ACME b a"},
		{
			what: "worst first, by customer", old: "3 Zeta a b c! d | 3 Acme e f g", now: "2 Zeta d c | 4 Zeta a! b h | 5 Acme e f!",
			want: "f now late, a now late, e later, b later, c now on time, d earlier, h new, g gone",
		},
		{what: "a moved due date", old: "3 Acme a", now: "3 Acme a/2!", want: "a now late"},
		{what: "a renamed customer", old: "3 Acme a", now: "3 Apex a"},
		{what: "an id that is used again", old: "3 Acme a#1 b#2", now: "3 Zeta a/9#3 | 3 Acme b#2", want: "a new, a gone"},
		{what: "one id for two customers", old: "3 Acme a | 4 Zeta a", now: "4 Zeta a", want: "a gone"},
		{what: "lines that swap places", old: "3 Acme a#1 | 4 Acme a#2", now: "3 Acme a#2 | 4 Acme a#1", want: "a later, a earlier"},
		{what: "a line is done and another moved", old: "3 Acme a/5#1 | 4 Acme a/6#2 b", now: "4 Acme a/9#2 b", want: "a gone"},
		{what: "a line is done and another added", old: "3 Acme a/5#1 a#2", now: "3 Acme a/9#3 a#2", want: "a new, a gone"},
		{what: "twins", old: "3 Acme a | 4 Acme a | 5 Acme a", now: "3 Acme a | 4 Acme a", want: "a gone"},
		{what: "rows that have moved up", rows: true, old: "3 Acme 2/5 | 4 Acme 3/6 | 5 Zeta 4", now: "4 Acme 2/6 | 6 Zeta 3", want: "3 later, 2 gone"},
		{what: "a row with another due date", rows: true, old: "3 Acme 2/5", now: "4 Acme 2/6", want: "2 later"},
	} {
		sheet, schedule := newPlan(c.now)
		sheet.RowsForIDs = c.rows
		changes := Compare(earlierPlan(c.old), sheet, schedule)
		var got []string
		listed := 0
		for _, change := range changes.Orders {
			if got = append(got, change.ID+" "+string(change.Kind)); change.Kind != Gone {
				listed++
			}
		}
		if strings.Join(got, ", ") != c.want || listed+changes.Unchanged != len(sheet.Book.Orders) || (len(changes.Caveats) > 0) != c.rows {
			t.Errorf("%s: got %q, %d unchanged and %q, want %q", c.what, got, changes.Unchanged, changes.Caveats, c.want)
		}
	}
}

func TestFreeze(t *testing.T) {
	const old, open = "1 Acme a | 2 Zeta done | 3 Acme b c d | 4 Zeta e | 9 Acme f", "9 Acme a b c d f | 9 Zeta e new"
	onMachines := func(plan *earlier.Plan, book *planner.OrderBook) {
		book.Machines = []planner.Machine{{Name: "M1"}, {Name: "M2"}}
		plan.Orders[0].Machine, plan.Orders[2].Machine, plan.Orders[3].Machine, plan.Orders[4].Machine = "M9", "m2", "m2", "m2"
		book.Orders[1].Machine, book.Alternatives = 1, []planner.Alternative{{Order: 3, Machine: 1}}
	}
	for _, c := range []struct {
		what   string
		days   int
		change func(*earlier.Plan, *planner.OrderBook)
		want   string
		warns  []string
	}{
		{what: "what is overdue", days: 1, want: "0:a"},
		{what: "two days", days: 2, want: "0:a 0:bcd"},
		{what: "up to the weekend", days: 5, want: "0:a 0:bcd 0:e"},
		{what: "over the weekend", days: 6, want: "0:a 0:bcd 0:e 0:f"},
		{"a batch that only begins", 2, func(p *earlier.Plan, _ *planner.OrderBook) { p.Orders[4].Start = march(4, 8) }, "0:a 0:bcd", nil},
		{"another customer", 2, func(_ *earlier.Plan, b *planner.OrderBook) { b.Orders[3].Customer = 1 }, "0:a 0:bc 0:d", []string{`before order "d", as its orders are no longer for one customer`}},
		{"a smaller truck", 2, func(_ *earlier.Plan, b *planner.OrderBook) {
			b.Customers[0].TruckSize, b.Orders[1].Load, b.Orders[2].Load, b.Orders[3].Load = 5, 3, 3, 2
		}, "0:a 0:b 0:cd", []string{"no longer fits its truck"}},
		{"other machines", 2, onMachines, "1:bd", []string{`"a" was in the frozen days, but it can no longer be made on machine "M9"`, `"c" was`}},
		{"material that is delayed", 2, func(_ *earlier.Plan, b *planner.OrderBook) {
			b.Orders[0].Earliest.Date, b.Orders[1].Earliest.Date = march(3, 0), march(12, 0)
		}, "0:a 0:cd", []string{"cannot start before Thu 12 Mar 2026"}},
		{"a start typed over", 1, func(p *earlier.Plan, _ *planner.OrderBook) { p.Orders[0].Start = time.Time{} }, "", []string{"typed over"}},
		{"no dates then", 1, func(p *earlier.Plan, _ *planner.OrderBook) { p.Dated = false }, "", []string{"the earlier plan has no dates"}},
		{"no dates now", 1, func(_ *earlier.Plan, b *planner.OrderBook) { b.Calendar = nil }, "", []string{"the orders have no dates"}},
	} {
		plan := earlierPlan(old)
		sheet, _ := newPlan(open)
		if sheet.FrozenDays = c.days; c.change != nil {
			c.change(plan, sheet.Book)
		}
		frozen, warnings := Freeze(plan, sheet)
		var got []string
		for _, batch := range frozen {
			text := fmt.Sprint(batch.Machine, ":")
			for _, order := range batch.Orders {
				text += sheet.Book.Orders[order].ID
			}
			got = append(got, text)
		}
		if strings.Join(got, " ") != c.want || !slices.EqualFunc(warnings, c.warns, func(p source.Problem, want string) bool { return strings.Contains(p.What, want) }) {
			t.Errorf("%s: got %q and %q, want %q and %q", c.what, got, warnings, c.want, c.warns)
		}
	}
}

func TestEndOfDays(t *testing.T) {
	night := []planner.Shift{{From: 22 * time.Hour, To: 30 * time.Hour}}
	for what, c := range map[string]struct {
		change func(*planner.Calendar)
		want   time.Time
	}{
		"from Monday morning": {func(*planner.Calendar) {}, march(4, 0)},
		"from Monday evening": {func(c *planner.Calendar) { c.Start = march(2, 16) }, march(5, 0)},
		"from Friday":         {func(c *planner.Calendar) { c.Start = march(6, 15) }, march(10, 0)},
		"a holiday":           {func(c *planner.Calendar) { c.Holidays = []time.Time{march(3, 0)} }, march(5, 0)},
		"Tuesdays off":        {func(c *planner.Calendar) { c.WeekdayShifts = map[time.Weekday][]planner.Shift{time.Tuesday: nil} }, march(5, 0)},
		"night shifts":        {func(c *planner.Calendar) { c.Shifts = night }, march(4, 6)},
		"closed, but for Saturday": {func(c *planner.Calendar) {
			c.Exceptions = []planner.Exception{{Date: march(3, 0), Until: march(13, 0)}, {Date: march(7, 0), Shifts: c.Shifts}}
		}, march(8, 0)},
	} {
		sheet, _ := newPlan("2 Acme a")
		c.change(sheet.Book.Calendar)
		if got := endOfDays(sheet.Book.Calendar, 2); !got.Equal(c.want) {
			t.Errorf("%s: two days end at %v, want %v", what, got, c.want)
		}
	}
}

func TestNotesFollow(t *testing.T) {
	plan := earlierPlan("3 Acme a#1 a#2 b | 4 Acme c | 5 Zeta d")
	note := func(text string, onBatch bool, orders ...int) earlier.Note {
		return earlier.Note{Text: text, OnBatch: onBatch, Orders: orders, About: plan.Orders[orders[0]]}
	}
	plan.Notes = []earlier.Note{
		note("second line", false, 1), note("held", false, 4), note("ring twice", true, 4),
		note("tail lift", true, 0, 1, 2), note("gate 2\ntail lift", true, 3),
	}
	sheet, schedule := newPlan("3 Acme a#1 | 4 Acme c b a#2")
	var notes Notes
	loose := notes.Follow(plan, sheet, schedule)
	want := Notes{Orders: map[int]string{3: "second line"}, Batches: map[int]string{1: "tail lift\ngate 2"}}
	if !reflect.DeepEqual(notes, want) || len(loose) != 2 {
		t.Fatalf("got %+v, and the loose notes %+v", notes, loose)
	}

	notes = Notes{}
	sheet, schedule = newPlan("3 Acme d")
	if rest := notes.Adopt(loose, nil, sheet, schedule); len(rest) != 2 {
		t.Errorf("another customer's order has taken %+v", notes)
	}
	sheet, schedule = newPlan("3 Acme c | 9 Zeta d/27")
	if rest := notes.Adopt(loose, plan, sheet, schedule); len(rest) != 2 {
		t.Errorf("an order that was planned before has taken %+v", notes)
	}
	rest := notes.Adopt(loose, nil, sheet, schedule)
	if len(rest) > 0 || !maps.Equal(notes.Orders, map[int]string{1: "held"}) || !maps.Equal(notes.Batches, map[int]string{1: "ring twice"}) {
		t.Errorf("an order that is back has %+v", notes)
	}
}

func TestANewLineIsNotTheOneThatIsGone(t *testing.T) {
	text := func(s string) source.Value { return source.Value{Kind: source.Text, Text: s} }
	for name, c := range map[string]struct {
		column source.Column
		want   string
	}{
		"by number":  {source.Column{IsLine: true}, "a new (line 2), a gone (line 1), b gone (line 1), c gone (line 1; left out: it is done)"},
		"by product": {source.Column{IsProduct: true}, "a new (2), a gone (1), b gone (), c gone (left out: it is done)"},
	} {
		plan := earlierPlan("3 Acme a/5#1 b#1 c#1 d#1")
		plan.Notes = []earlier.Note{{Text: "rush", Orders: []int{0}, About: plan.Orders[0]}}
		sheet, schedule := newPlan("3 Acme a/9#2 d#1")
		sheet.Extra[0].IsLine, sheet.Extra[0].IsProduct, sheet.FrozenDays = c.column.IsLine, c.column.IsProduct, 5
		sheet.LeftOut = []source.LeftOut{
			{ID: "b", Why: "it is cancelled", Line: text("2"), Product: text("2")},
			{ID: "c", Why: "it is done", Line: text("1"), Product: text("1")},
			{ID: "c", Why: "it is cancelled", Line: text("2"), Product: text("2")},
		}
		var got []string
		for _, change := range Compare(plan, sheet, schedule).Orders {
			got = append(got, fmt.Sprintf("%s %s (%s)", change.ID, change.Kind, change.Remark))
		}
		if strings.Join(got, ", ") != c.want {
			t.Errorf("%s: got %q", name, got)
		}
		var notes Notes
		if rest := notes.Adopt(notes.Follow(plan, sheet, schedule), plan, sheet, schedule); len(rest) != 1 {
			t.Errorf("%s: the note has gone to %v", name, notes.Orders)
		}
		if frozen, _ := Freeze(plan, sheet); len(frozen) != 1 || !slices.Equal(frozen[0].Orders, []int{1}) {
			t.Errorf("%s: %v is frozen", name, frozen)
		}
	}
}
