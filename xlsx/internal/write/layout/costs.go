package layout

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"batchplan/planner"
	"batchplan/xlsx/internal/write/layout/show"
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
	accountLateness                                                                             = 4 // in a book without money
	chargePenalty, chargeReason                                                                 = 7, 9
	chargeOnce, chargeDays, chargeHours                                                         = 10, 11, 13 // each count has its rate beside it
)

// account is what one customer costs; in a book without customers, one machine.
type account struct {
	name                string
	orders, batches     int
	rate                planner.Money // of a delivery; negative if they differ
	delivery, penalties planner.Money
	charges             []charge
}

// charge is an order that pays its penalty.
type charge struct {
	*planner.PlannedOrder
	batch int
	pays  planner.Money
}

// accountKind says what the accounts are of.
func (d *drawing) accountKind() string {
	if d.customers {
		return "customer"
	}
	return "machine"
}

// accounts returns those with orders, the dearest first.
func (d *drawing) accounts() []account {
	nameless := len(d.book.Customers) // their accounts follow the customers'
	accounts := make([]account, nameless+len(d.lines))
	for b, batch := range d.Schedule.Batches {
		customer := d.book.Customers[batch.Customer]
		at, name := batch.Customer, customer.Name
		if !d.customers {
			at, name = nameless+batch.Machine, d.lines[batch.Machine].Name
		} else if name == "" {
			at, name = nameless, "No customer"
		}
		a := &accounts[at]
		if a.batches == 0 {
			a.name, a.rate = name, customer.DeliveryCost
		} else if a.rate != customer.DeliveryCost {
			a.rate = -1
		}
		a.batches, a.orders, a.delivery = a.batches+1, a.orders+len(batch.Orders), a.delivery+customer.DeliveryCost
		for i, order := range batch.Orders {
			if order.Charged {
				a.penalties += d.penalty(&order)
				a.charges = append(a.charges, charge{&batch.Orders[i], b, d.penalty(&order)})
			}
		}
	}
	accounts = slices.DeleteFunc(accounts, func(a account) bool { return a.batches == 0 })
	slices.SortStableFunc(accounts, func(a, b account) int { return cmp.Compare(b.delivery+b.penalties, a.delivery+a.penalties) })
	return accounts
}

// costs shows where the money goes, or the lateness. Every total is a formula over the tables below it.
func (d *drawing) costs() *page.Sheet {
	s := d.begin(d.Tabs.Costs, d.moneyOr("Costs", "Lateness"))
	s.FrozenRows = len(s.Rows)
	s.Add()
	accounts := d.accounts()
	top := costsTotal + 4 // of the accounts: after a gap, a heading and a header
	bottom := top + len(accounts) - 1
	firstCharge := bottom + 5 // after their totals, and the same again
	if d.NoMoney {
		d.addLatenessTotals(s, top, bottom)
	} else {
		d.addCostTotals(s, top, bottom)
	}
	if len(accounts) == 0 {
		s.Add()
		s.Add(page.Note(show.NoOrders))
		s.Columns[0].Min = 60
		return s
	}
	show.AddSection(s, "By "+d.accountKind())
	if d.NoMoney {
		d.addLatenessAccounts(s, accounts, firstCharge)
	} else {
		d.addAccounts(s, accounts, firstCharge)
	}
	if !d.customers && !d.manyMachines() { // the one account would only repeat the totals
		for row := costsTotal + 1; row <= len(s.Rows); row++ {
			s.Row(row).Hidden = true
		}
	} else if d.Schedule.TotalCost > 0 {
		s.Chart = d.costChart(top, accounts)
	}
	d.addCharges(s, accounts)
	s.Columns = append(s.Columns, make([]page.Column, max(chargeReason-len(s.Columns), 0))...)
	s.Columns[chargeReason-1] = page.Column{Min: 72, Max: 72}
	s.PrintArea = page.Range{Left: 1, Top: 1, Right: chargeReason, Bottom: len(s.Rows)}
	return s
}

func (d *drawing) addCostTotals(s *page.Sheet, top, bottom int) {
	plan := d.Schedule
	show.AddHeader(s, show.Words("Kind of cost"), show.Figures("Number"), show.Figures("Cost"), show.Figures("Share"))
	show.AddRow(s, page.NoColor, 0, page.Text("Deliveries"), show.Whole(len(plan.Batches)).From(show.Sum(accountBatches, top, bottom)),
		d.Money(plan.DeliveryCost).From(show.Sum(accountDelivery, top, bottom)), d.share(plan.DeliveryCost, costsColumn, costsDelivery))
	show.AddRow(s, page.NoColor, 0, page.Text("Late penalties"), show.Whole(d.tally[show.Late]+d.tally[show.Charged]),
		d.Money(plan.LatePenalty).From(show.Sum(accountPenalties, top, bottom)), d.share(plan.LatePenalty, costsColumn, costsLate))
	show.AddTotals(s, page.Text("Total"), page.Cell{},
		d.Money(plan.TotalCost).From(show.Sum(costsColumn, costsDelivery, costsLate)), d.share(plan.TotalCost, costsColumn, costsTotal))
}

// lateness names what a book without money counts.
func (d *drawing) lateness() string {
	if d.Rates {
		return "Days late"
	}
	return "Counted as late"
}

func (d *drawing) addLatenessTotals(s *page.Sheet, top, bottom int) {
	plan, n := d.Schedule, d.tally
	show.AddHeader(s, show.Words("Status"), show.Figures("Orders"), show.Figures(d.lateness()))
	show.AddRow(s, page.NoColor, 0, page.Text("On time"), show.Whole(n[show.OnTime]), d.Penalties(plan.DeliveryCost))
	show.AddRow(s, page.NoColor, 0, page.Text("Late"), show.Whole(n[show.Late]+n[show.Charged]), d.Money(plan.LatePenalty).From(show.Sum(accountLateness, top, bottom)))
	show.AddTotals(s, page.Text("Total"), show.Whole(len(d.book.Orders)), d.Money(plan.TotalCost).From(show.Sum(costsColumn, costsDelivery, costsLate)))
}

// share returns the part of the total cost that an amount in some cell makes up.
func (d *drawing) share(m planner.Money, column, row int) page.Cell {
	part, total := 0.0, page.Ref(costsColumn, costsTotal)
	if d.Schedule.TotalCost > 0 {
		part = float64(m) / float64(d.Schedule.TotalCost)
	}
	return page.Number(part, "0%").From(fmt.Sprintf("IF(%s=0,0,%s/%[1]s)", total, page.Ref(column, row)))
}

// penaltiesOf sums an account's penalties over its own rows, since SUMIF would take a name such as A* for a pattern.
func (d *drawing) penaltiesOf(a account, firstCharge int) page.Cell {
	return d.Penalties(a.penalties).From(show.Sum(chargePenalty, firstCharge, firstCharge+len(a.charges)-1))
}

func (d *drawing) addAccounts(s *page.Sheet, accounts []account, firstCharge int) {
	top := 1 + show.AddHeader(s, show.Words(show.Capital(d.accountKind())), show.Figures("Orders"), show.Figures("Deliveries"), show.Figures("Per delivery"),
		show.Figures("Delivery costs"), show.Figures("Late penalties"), show.Figures("Total"), show.Figures("Share"))
	for _, a := range accounts {
		row, total := len(s.Rows)+1, a.delivery+a.penalties
		rate, delivery := page.Cell{}, d.Money(a.delivery)
		if a.rate >= 0 {
			rate, delivery = d.Money(a.rate), delivery.From(page.Ref(accountBatches, row)+"*"+page.Ref(accountRate, row))
		}
		show.AddRow(s, page.NoColor, 0, show.Name(a.name), show.Whole(a.orders), show.Whole(a.batches), rate, delivery, d.penaltiesOf(a, firstCharge),
			d.Money(total).From(page.Ref(accountDelivery, row)+"+"+page.Ref(accountPenalties, row)).With(page.Bold),
			d.share(total, accountTotal, row))
		firstCharge += len(a.charges)
	}
	plan, bottom := d.Schedule, len(s.Rows)
	sum := func(column int) string { return show.Sum(column, top, bottom) }
	show.AddTotals(s, page.Text("Total"), show.Whole(len(d.book.Orders)).From(sum(accountOrders)),
		show.Whole(len(plan.Batches)).From(sum(accountBatches)), page.Cell{},
		d.Money(plan.DeliveryCost).From(sum(accountDelivery)), d.Money(plan.LatePenalty).From(sum(accountPenalties)),
		d.Money(plan.TotalCost).From(sum(accountTotal)), d.share(plan.TotalCost, accountTotal, bottom+1))
}

func (d *drawing) addLatenessAccounts(s *page.Sheet, accounts []account, firstCharge int) {
	top := 1 + show.AddHeader(s, show.Words(show.Capital(d.accountKind())), show.Figures("Orders"), show.Figures("On time"), show.Figures(d.lateness()), show.Figures("Share"))
	for _, a := range accounts {
		show.AddRow(s, page.NoColor, 0, show.Name(a.name), show.Whole(a.orders), show.Whole(a.orders-len(a.charges)),
			d.penaltiesOf(a, firstCharge).With(page.Bold), d.share(a.penalties, accountLateness, len(s.Rows)+1))
		firstCharge += len(a.charges)
	}
	bottom, total := len(s.Rows), d.Schedule.LatePenalty
	show.AddTotals(s, page.Text("Total"), show.Whole(len(d.book.Orders)).From(show.Sum(accountOrders, top, bottom)), show.Whole(d.tally[show.OnTime]),
		d.Money(total).From(show.Sum(accountLateness, top, bottom)), d.share(total, accountLateness, bottom+1))
}

func (d *drawing) addCharges(s *page.Sheet, accounts []account) {
	show.AddSection(s, d.moneyOr("Orders that pay a penalty", "Late orders"))
	if d.tally[show.OnTime] == len(d.book.Orders) {
		s.Add(page.Note("None: every order is on time."))
		return
	}
	columns := []show.Column{
		show.Words(show.Capital(d.accountKind())), show.Words("Order"), show.Centred("Batch"), show.Figures("Ready by"), show.Figures("Leaves"),
		show.Figures("Late by"), show.Figures(d.moneyOr("Penalty", d.lateness())), show.Words("Status"), show.Words("Reason"),
	}
	rates := d.Rates && !d.NoMoney
	if rates {
		noDays := !d.anyOrder(func(o planner.Order) bool { return o.PenaltyPerDay > 0 })
		noHours := !d.anyOrder(func(o planner.Order) bool { return o.PenaltyPerHour > 0 })
		columns = append(columns, show.Figures("Paid once"), show.Figures("Days late").HiddenIf(noDays), show.Figures("Per day").HiddenIf(noDays),
			show.Figures("Hours late").HiddenIf(noHours), show.Figures("Per hour").HiddenIf(noHours))
	}
	var described work // in place of an account that has no name
	if !d.customers && d.lines[0].Name == "" {
		if columns[0].Header, described = "", d.work(); len(described.columns) > 0 {
			columns[0].Header = "Work"
		}
	}
	top := 1 + show.AddHeader(s, columns...)
	s.RepeatedRow = top - 1 // this is the table that runs over many pages
	for _, a := range accounts {
		slices.SortStableFunc(a.charges, func(x, y charge) int { return cmp.Compare(y.pays, x.pays) })
		for _, c := range a.charges {
			order, batch, result := &d.book.Orders[c.Order], &d.Schedule.Batches[c.batch], show.OutcomeOf(c.PlannedOrder)
			cells := []page.Cell{
				show.Name(cmp.Or(a.name, described.of(c.Order))), show.Name(order.ID), show.Serial(c.batch + 1), d.Deadline(c.ReadyBy), d.Leaves(batch),
				d.LateBy(order, c.PlannedOrder, batch), d.Money(c.pays), result.Cell(result.String()), show.Sentence(c.Reason),
			}
			// The paper's methods plan without the rates.
			if rates && c.pays == order.LatePenalty+planner.Money(c.DaysLate)*order.PenaltyPerDay+planner.Money(c.HoursLate)*order.PenaltyPerHour {
				cells[chargePenalty-1].Formula = penaltyFormula(len(s.Rows) + 1)
				cells = append(cells, d.Penalties(order.LatePenalty),
					show.Whole(c.DaysLate), d.Penalties(order.PenaltyPerDay), show.Whole(c.HoursLate), d.Penalties(order.PenaltyPerHour))
			}
			show.AddRow(s, page.NoColor, 0, cells...)
		}
	}
	totals := make([]page.Cell, len(columns))
	totals[0], totals[chargePenalty-1] = page.Text("Total"), d.Money(d.Schedule.LatePenalty).From(show.Sum(chargePenalty, top, len(s.Rows)))
	show.AddTotals(s, totals...)
}

func penaltyFormula(row int) string {
	terms := []string{page.Ref(chargeOnce, row)}
	for _, count := range []int{chargeDays, chargeHours} {
		terms = append(terms, page.Ref(count, row)+"*"+page.Ref(count+1, row))
	}
	return strings.Join(terms, "+")
}

func (d *drawing) costChart(top int, accounts []account) *page.Chart {
	const most, ticks = 12, 5
	kind, bottom := d.accountKind(), top+min(len(accounts), most)-1
	before, after := d.Currency()
	title := d.moneyOr("Where the money goes", d.lateness()+", by "+kind)
	if after != "" { // too long for every tick
		title += ", in" + after
	}
	if len(accounts) > most {
		title += fmt.Sprintf(": the %d %s of %s", most, d.moneyOr("dearest", "worst"), show.Count(len(accounts), kind, kind+"s"))
	}
	series := func(column int, color page.Color) page.Series {
		return page.Series{Name: page.Down(column, top-1, top-1), Values: page.Down(column, top, bottom), Color: color}
	}
	chart := &page.Chart{
		Title: title, Description: "The figures of the table by " + kind + ", as bars",
		Place:      page.Down(chargeReason, headerRow, top+min(len(accounts), 2*most)),
		Categories: page.Down(1, top, bottom),
		Series:     []page.Series{series(accountDelivery, page.Sky), series(accountPenalties, page.Rust)},
	}
	dearest := (accounts[0].delivery + accounts[0].penalties).Float()
	if d.NoMoney {
		chart.Series, chart.NoLegend, dearest = []page.Series{series(accountLateness, page.Rust)}, true, max(dearest, ticks) // whole ticks
	}
	chart.Axis = show.RoundAxis(dearest, ticks)
	chart.Axis.Format, chart.Axis.Max = show.Literal(before)+chart.Axis.Format, 0 // no end, so that the bars can follow an edit
	return chart
}
