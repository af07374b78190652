package generate

import "batchplan/planner"

// Extreme is a book whose shape is far from the four classes.
type Extreme struct {
	Name              string
	orders, customers int
	recipe            func(*draft)
}

// Book draws the book, the same on every call.
func (e Extreme) Book() *planner.OrderBook {
	d := newDraft(e.Name, e.orders, e.customers)
	e.recipe(d)
	return d.book()
}

// Extremes lists shapes on which a solver's bound, time or memory could collapse.
func Extremes() []Extreme {
	return []Extreme{
		{Name: "one-due-date", orders: 10_000, customers: 20, recipe: (*draft).drawOneDueDate},
		{Name: "one-customer", orders: 5000, customers: 1, recipe: (*draft).drawDistinctDueDates},
		{Name: "one-order-each", orders: 5000, customers: 5000, recipe: recipes["A"]},
		{Name: "all-alike", orders: 5000, customers: 50, recipe: (*draft).drawAlike},
		{Name: "no-setup-or-delivery", orders: 5000, customers: 50, recipe: (*draft).drawFreeBatches},
		{Name: "near-limits", orders: 1000, customers: 20, recipe: (*draft).drawNearLimits},
	}
}

// drawOneDueDate leaves time for a hundredth of the work.
func (d *draft) drawOneDueDate() {
	d.drawOverloaded()
	due := sum(d.processing) / 100
	d.fill(d.due, due, due)
}

func (d *draft) drawDistinctDueDates() {
	d.drawPaper(1)
	d.fill(d.setup, 10, 10) // a draw near zero would make the one customer's batches free
	d.fill(d.delivery, 25, 25)
	step := sum(d.processing) * 8 / 10 / int64(len(d.due))
	for j := range d.due {
		d.due[j] = int64(j)*step + d.between(1, step)
	}
}

// drawAlike gives orders that differ only in their customer, and customers that differ only in their number of orders.
func (d *draft) drawAlike() {
	d.fill(d.processing, 50, 50)
	d.fill(d.penalty, 50, 50)
	d.fill(d.setup, 10, 10)
	d.fill(d.delivery, 25, 25)
	due := sum(d.processing) * 6 / 10
	d.fill(d.due, due, due)
}

func (d *draft) drawFreeBatches() {
	d.drawPaper(1)
	clear(d.setup)
	clear(d.delivery)
	d.fill(d.due, 0, sum(d.processing)*8/10)
}

// drawNearLimits stretches a class A book until its work and its costs each
// sum to nearly planner's limit of 4e12 units. The noise leaves no common divisor.
func (d *draft) drawNearLimits() {
	d.drawPaper(1)
	const nearLimit, cents = 3_500_000_000_000, 100
	work, costs := sum(d.processing), sum(d.penalty)
	for _, k := range d.customer {
		work, costs = work+d.setup[k], costs+d.delivery[k]
	}
	stretch := func(factor int64, values []int64) {
		for i := range values {
			values[i] = values[i]*factor + d.rng.Int64N(factor)
		}
	}
	stretch(nearLimit/work, d.processing)
	stretch(nearLimit/work, d.setup)
	stretch(nearLimit/work, d.due)
	d.coin = planner.MoneyUnit / cents
	stretch(nearLimit*cents/costs, d.penalty)
	stretch(nearLimit*cents/costs, d.delivery)
}
