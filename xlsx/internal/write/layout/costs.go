package layout

import (
	"cmp"
	"fmt"
	"slices"

	"batchplan/planner"
	"batchplan/xlsx/internal/write/page"
)

// Where the Costs sheet has its totals, whatever the plan.
const (
	costsColumn                          = 3
	costsDelivery, costsLate, costsTotal = headerRow + 1, headerRow + 2, headerRow + 3
)

// The columns of the tables by customer and by order.
const (
	accountOrders, accountBatches, accountRate, accountDelivery, accountPenalties, accountTotal = 2, 3, 4, 5, 6, 7
	chargePenalty, chargeReason                                                                 = 7, 9
)

// account is what one customer costs.
type account struct {
	planner.Customer
	orders, batches int
	penalties       planner.Money
	charges         []charge
}

// charge is an order that pays its penalty.
type charge struct {
	planner.PlannedOrder
	batch int
}

func (a account) delivery() planner.Money { return a.DeliveryCost * planner.Money(a.batches) }

// accounts returns the customers with orders, the dearest first.
func (d drawing) accounts() []account {
	accounts := make([]account, len(d.book.Customers))
	for b, batch := range d.Schedule.Batches {
		a := &accounts[batch.Customer]
		a.Customer, a.batches, a.orders = d.book.Customers[batch.Customer], a.batches+1, a.orders+len(batch.Orders)
		for _, order := range batch.Orders {
			if order.Charged {
				a.penalties += d.penalty(order)
				a.charges = append(a.charges, charge{order, b})
			}
		}
	}
	accounts = slices.DeleteFunc(accounts, func(a account) bool { return a.batches == 0 })
	slices.SortStableFunc(accounts, func(a, b account) int { return cmp.Compare(b.delivery()+b.penalties, a.delivery()+a.penalties) })
	return accounts
}

// costs shows where the money goes. Every total is a formula over the tables below it.
func (d drawing) costs() *page.Sheet {
	s := d.begin(d.Tabs.Costs, "Costs")
	s.FrozenRows = len(s.Rows)
	s.Add()
	accounts := d.accounts()
	top := costsTotal + 4 // of the customers: after a gap, a heading and a header
	bottom := top + len(accounts) - 1
	firstCharge := bottom + 5 // after their totals, and the same again

	n, plan := tally(d.Schedule.Batches...), d.Schedule
	addHeader(s, words("Kind of cost"), figures("Number"), figures("Cost"), figures("Share"))
	addRow(s, page.NoColor, 0, page.Text("Deliveries"), whole(len(plan.Batches)).From(sum(accountBatches, top, bottom)),
		d.money(plan.DeliveryCost).From(sum(accountDelivery, top, bottom)), d.share(plan.DeliveryCost, costsColumn, costsDelivery))
	addRow(s, page.NoColor, 0, page.Text("Late penalties"), whole(n[late]+n[charged]),
		d.money(plan.LatePenalty).From(sum(accountPenalties, top, bottom)), d.share(plan.LatePenalty, costsColumn, costsLate))
	addTotals(s, page.Text("Total"), page.Cell{},
		d.money(plan.TotalCost).From(sum(costsColumn, costsDelivery, costsLate)), d.share(plan.TotalCost, costsColumn, costsTotal))
	if len(accounts) == 0 {
		s.Add()
		s.Add(page.Note(noOrders))
		s.Columns[0].Min = 60
		return s
	}

	d.addAccounts(s, accounts, firstCharge)
	d.addCharges(s, accounts)
	s.Columns = append(s.Columns[:chargeReason-1], page.Column{Min: 72, Max: 72})
	s.Chart = d.costChart(top, accounts)
	return s
}

// share returns the part of the total cost that an amount in some cell makes up.
func (d drawing) share(m planner.Money, column, row int) page.Cell {
	part, total := 0.0, page.Ref(costsColumn, costsTotal)
	if d.Schedule.TotalCost > 0 {
		part = float64(m) / float64(d.Schedule.TotalCost)
	}
	return page.Number(part, "0%").From(fmt.Sprintf("IF(%s=0,0,%s/%[1]s)", total, page.Ref(column, row)))
}

// addAccounts sums each customer's penalties over its own rows, since SUMIF
// would take a name such as A* for a pattern.
func (d drawing) addAccounts(s *page.Sheet, accounts []account, firstCharge int) {
	addSection(s, "By customer")
	top := 1 + addHeader(s, words("Customer"), figures("Orders"), figures("Deliveries"), figures("Per delivery"),
		figures("Delivery costs"), figures("Late penalties"), figures("Total"), figures("Share"))
	for _, a := range accounts {
		row, total := len(s.Rows)+1, a.delivery()+a.penalties
		addRow(s, page.NoColor, 0, name(a.Name), whole(a.orders), whole(a.batches), d.money(a.DeliveryCost),
			d.money(a.delivery()).From(page.Ref(accountBatches, row)+"*"+page.Ref(accountRate, row)),
			d.penalties(a.penalties).From(sum(chargePenalty, firstCharge, firstCharge+len(a.charges)-1)),
			d.money(total).From(page.Ref(accountDelivery, row)+"+"+page.Ref(accountPenalties, row)).With(page.Bold),
			d.share(total, accountTotal, row))
		firstCharge += len(a.charges)
	}
	plan, bottom := d.Schedule, len(s.Rows)
	addTotals(s, page.Text("Total"), whole(len(d.book.Orders)).From(sum(accountOrders, top, bottom)),
		whole(len(plan.Batches)).From(sum(accountBatches, top, bottom)), page.Cell{},
		d.money(plan.DeliveryCost).From(sum(accountDelivery, top, bottom)), d.money(plan.LatePenalty).From(sum(accountPenalties, top, bottom)),
		d.money(plan.TotalCost).From(sum(accountTotal, top, bottom)), d.share(plan.TotalCost, accountTotal, bottom+1))
}

func (d drawing) addCharges(s *page.Sheet, accounts []account) {
	addSection(s, "Orders that pay a penalty")
	if !slices.ContainsFunc(accounts, func(a account) bool { return len(a.charges) > 0 }) {
		s.Add(page.Note("None: every order is on time."))
		return
	}
	top := 1 + addHeader(s, words("Customer"), words("Order"), centred("Batch"), figures("Ready by"), figures("Leaves"),
		figures("Late by"), figures("Penalty"), words("Status"), words("Reason"))
	s.RepeatedRow = top - 1 // this is the table that runs over many pages
	for _, a := range accounts {
		slices.SortStableFunc(a.charges, func(x, y charge) int { return cmp.Compare(d.penalty(y.PlannedOrder), d.penalty(x.PlannedOrder)) })
		for _, c := range a.charges {
			order, ready, result := d.book.Orders[c.Order], d.Schedule.Batches[c.batch].Ready, outcomeOf(c.PlannedOrder)
			addRow(s, page.NoColor, 0, name(a.Name), name(order.ID), serial(c.batch+1), d.deadline(c.ReadyBy), d.moment(ready),
				d.lateBy(c.PlannedOrder, ready), d.money(order.LatePenalty), result.cell(result.String()), sentence(c.Reason))
		}
	}
	totals := make([]page.Cell, chargeReason)
	totals[0], totals[chargePenalty-1] = page.Text("Total"), d.money(d.Schedule.LatePenalty).From(sum(chargePenalty, top, len(s.Rows)))
	addTotals(s, totals...)
}

func (d drawing) costChart(top int, accounts []account) *page.Chart {
	const most, ticks = 12, 5
	customers := len(accounts)
	title, bottom := "Where the money goes", top+min(customers, most)-1
	if d.after != "" { // too long for every tick
		title += ", in" + d.after
	}
	if customers > most {
		title += fmt.Sprintf(": the %d dearest of %s", most, count(customers, "customer", "customers"))
	}
	series := func(column int, color page.Color) page.Series {
		return page.Series{Name: page.Down(column, top-1, top-1), Values: page.Down(column, top, bottom), Color: color}
	}
	axis := roundAxis((accounts[0].delivery() + accounts[0].penalties).Float(), ticks)
	axis.Format, axis.Max = literal(d.before)+axis.Format, 0 // no end, so that the bars can follow an edit
	return &page.Chart{
		Title: title, Description: "Delivery costs and late penalties of each customer, as in the table by customer",
		Place:      page.Down(chargeReason, headerRow, bottom+1),
		Categories: page.Down(1, top, bottom),
		Series:     []page.Series{series(accountDelivery, page.Sky), series(accountPenalties, page.Rust)},
		Axis:       axis,
	}
}
