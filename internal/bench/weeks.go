package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"time"

	"batchplan/planner"
)

const (
	weeksSuite     = "weeks"
	simulatedWeeks = 12
	workingWeek    = 5 * day // Monday to Friday
	weeklyLoad     = 0.95
	mostDaysLate   = 21
	seasons        = 5
)

// season is a plant with one machine that is planned every Monday, and follows that plan for a week.
type season struct {
	orders, customers int // each week's new orders, and all customers
	rate              rate
	seed              int
}

// record is what became of the orders. One that is still open at the end is late up to then.
type record struct {
	orders, late int
	stale        int // more than mostDaysLate
	longest      int // days late
	proved       int // weeks
}

func (r *record) add(daysLate int) {
	if r.orders, r.longest = r.orders+1, max(r.longest, daysLate); daysLate > 0 {
		r.late++
	}
	if daysLate > mostDaysLate {
		r.stale++
	}
}

// rate is a way to set an order's penalty per day, on top of the one paid once, which is about 150 for a mean order.
type rate struct {
	name         string
	each, bySize float64
}

var rates = []rate{{name: "none"}, {name: "10 for each order", each: 10}, {name: "by size, 35 on average", bySize: 35}}

// runSeasons prints what becomes of the same seasons under each rate.
func runSeasons(ctx context.Context, s settings, out io.Writer) error {
	t := &table{out: out}
	fmt.Fprintf(out, "%d seasons of %d weekly runs, at %.0f%% load. Rule: %s, where a book can follow it. Limit of each run: %s.\n",
		seasons, simulatedWeeks, 100*weeklyLoad, s.options.LateOrders, limitOf(s.options))
	t.printHeader("Orders a week", "Penalty per day", "Orders", "Late", "Over three weeks late", "Longest lateness, days", "Weeks proved", "s")
	for _, c := range []season{{orders: 15, customers: 5}, {orders: 40, customers: 12}} {
		for _, c.rate = range rates {
			var r record
			began := time.Now()
			for c.seed = 1; c.seed <= seasons; c.seed++ {
				if err := c.run(ctx, s.options, &r); err != nil {
					return fmt.Errorf("%s: %w", c.name(), err)
				}
			}
			t.printLine(strconv.Itoa(c.orders), c.rate.name, strconv.Itoa(r.orders), strconv.Itoa(r.late), strconv.Itoa(r.stale),
				strconv.Itoa(r.longest), fmt.Sprintf("%d of %d", r.proved, seasons*simulatedWeeks), figure(time.Since(began).Seconds()))
		}
	}
	return nil
}

func (c season) name() string { return fmt.Sprintf("weeks-%d-%d-%d", c.orders, c.customers, c.seed) }

func (c season) run(ctx context.Context, options planner.Options, r *record) error {
	customers, weeks := c.draw()
	book := generalBook{Machines: 1, Customers: customers}
	options.SkipAdvice = true
	for week, orders := range weeks {
		book.Jobs = append(book.Jobs, orders...)
		dated := book.book()
		dated.Calendar.Start, dated.Calendar.WorkingDays = dated.Calendar.Start.AddDate(0, 0, 7*week), []time.Weekday{1, 2, 3, 4, 5}
		s, err := planner.Solve(ctx, dated, options)
		if err != nil || ctx.Err() != nil {
			return cmp.Or(ctx.Err(), err)
		}
		book.Jobs = r.follow(s, book.Jobs)
	}
	for _, job := range book.Jobs {
		r.add(7*simulatedWeeks + 1 - int(job.Due))
	}
	return nil
}

// follow works through one week of a plan, and returns the orders that have not left.
// Work on them is not lost, though one that is done keeps a minute for its packing.
func (r *record) follow(s *planner.Schedule, jobs []caseJob) (open []caseJob) {
	if s.Status == planner.Optimal {
		r.proved++
	}
	for _, batch := range s.Batches {
		for _, order := range batch.Orders {
			job := jobs[order.Order]
			if batch.Ready.Elapsed > minutes(workingWeek) {
				job.P = max(1, min(job.P, int64(order.Finish.Elapsed/planner.Minute)-workingWeek))
				open = append(open, job)
				continue
			}
			r.add(order.DaysLate)
		}
	}
	return open
}

// draw returns each week's new orders, which are due on a working day of that week or the next. Their number
// varies by 30% either way. The load is that of all processing, and one setup for each customer and week.
func (c season) draw() ([]caseCustomer, [][]caseJob) {
	d := newDice(c.name())
	const unit = 1000 // a mean order's time, before all is scaled to the load
	customers, weeks := make([]caseCustomer, c.customers), make([][]caseJob, simulatedWeeks)
	for k := range customers {
		customers[k] = caseCustomer{Setup: atLeastOne(unit * d.uniform(0.1, 0.5)), Delivery: d.between(40, 250)}
	}
	var busy int64
	var batches [][2]int64
	for week := range weeks {
		for range atLeastOne(float64(c.orders) * d.uniform(0.7, 1.3)) {
			size, ahead := d.size(), d.between(0, 9)
			job := caseJob{
				Customer: d.customer(c.customers), P: atLeastOne(unit * size), Due: int64(7*week) + ahead/5*7 + ahead%5 + 1,
				W: atLeastOne(size * d.logNormal(4.8, 0.7)), PerDay: int64(math.Ceil(c.rate.each + c.rate.bySize*size)),
			}
			if batch := [2]int64{int64(job.Customer), int64(week)}; !slices.Contains(batches, batch) {
				batches, busy = append(batches, batch), busy+customers[job.Customer].Setup
			}
			weeks[week], busy = append(weeks[week], job), busy+job.P
		}
	}
	scale := weeklyLoad * simulatedWeeks * workingWeek / float64(busy)
	for k := range customers {
		customers[k].Setup = atLeastOne(scale * float64(customers[k].Setup))
	}
	for _, jobs := range weeks {
		for j := range jobs {
			jobs[j].P = atLeastOne(scale * float64(jobs[j].P))
		}
	}
	return customers, weeks
}
