package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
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
	mostDaysLate   = 21 // with a penalty per day
)

// season is a plant with one machine that is planned every Monday, and follows that plan for a week.
type season struct {
	orders, customers int   // each week's new orders, and all customers
	perDay            int64 // each order's penalty per day, on top of the one paid once
	seed              int
}

// record is what became of a season's orders.
type record struct {
	shipped, late, open int
	longest             int // days late; an order that is still open at the end counts up to then
	proved              int // weeks
}

// runSeasons prints each season with and without a penalty per day, and fails if one with it leaves an order waiting too long.
func runSeasons(ctx context.Context, s settings, out io.Writer) error {
	t := &table{out: out}
	fmt.Fprintf(out, "%d weekly runs at %.0f%% load. Rule: %s.\n", simulatedWeeks, 100*weeklyLoad, s.options.LateOrders)
	t.printHeader("Season", "Penalty per day", "Shipped", "Shipped late", "Open at the end", "Longest lateness, days", "Weeks proved", "s")
	var fault error
	for _, c := range []season{{orders: 15, customers: 5, seed: 1}, {orders: 15, customers: 5, seed: 2}, {orders: 40, customers: 12, seed: 1}} {
		if !s.only.MatchString(c.name()) {
			continue
		}
		for _, c.perDay = range []int64{0, 10} {
			began := time.Now()
			r, err := c.run(ctx, s.options)
			if err != nil {
				return fmt.Errorf("%s: %w", c.name(), err)
			}
			t.printLine(c.name(), strconv.FormatInt(c.perDay, 10), strconv.Itoa(r.shipped), strconv.Itoa(r.late), strconv.Itoa(r.open),
				strconv.Itoa(r.longest), strconv.Itoa(r.proved), figure(time.Since(began).Seconds()))
			if c.perDay > 0 && r.longest > mostDaysLate {
				fault = fmt.Errorf("%s: an order is %d days late, in spite of its penalty per day", c.name(), r.longest)
			}
		}
	}
	return fault
}

func (c season) name() string { return fmt.Sprintf("weeks-%d-%d-%d", c.orders, c.customers, c.seed) }

func (c season) run(ctx context.Context, options planner.Options) (record, error) {
	customers, weeks := c.draw()
	book := generalBook{Machines: 1, Customers: customers}
	options.SkipAdvice = true
	var r record
	for week, orders := range weeks {
		book.Jobs = append(book.Jobs, orders...)
		dated := book.book()
		dated.Calendar.Start, dated.Calendar.WorkingDays = dated.Calendar.Start.AddDate(0, 0, 7*week), []time.Weekday{1, 2, 3, 4, 5}
		s, err := planner.Solve(ctx, dated, options)
		if err != nil || ctx.Err() != nil {
			return r, cmp.Or(ctx.Err(), err)
		}
		book.Jobs = r.follow(s, book.Jobs)
	}
	for _, job := range book.Jobs {
		r.open, r.longest = r.open+1, max(r.longest, 7*simulatedWeeks+1-int(job.Due))
	}
	return r, nil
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
			if r.shipped, r.longest = r.shipped+1, max(r.longest, order.DaysLate); order.Missed {
				r.late++
			}
		}
	}
	return open
}

// draw returns each week's new orders, which are due on a working day of that week or the next two. The
// weeks differ by a fifth either way. The load is that of all processing, and a setup for each customer and due date.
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
		for range atLeastOne(float64(c.orders) * d.uniform(0.8, 1.2)) {
			size, ahead := d.size(), d.between(2, 11)
			job := caseJob{
				Customer: d.customer(c.customers), P: atLeastOne(unit * size), Due: int64(7*week) + ahead/5*7 + ahead%5 + 1,
				W: atLeastOne(size * d.logNormal(4.8, 0.7)), PerDay: c.perDay,
			}
			if batch := [2]int64{int64(job.Customer), job.Due}; !slices.Contains(batches, batch) {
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
