package main

import (
	"crypto/sha256"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"time"

	"batchplan/planner"
)

// day is the minutes of work on every day of a generalBook, from 06:00 to 22:00.
const day = 960

var firstDay = time.Date(2026, time.March, 2, 0, 0, 0, 0, time.UTC) // a Monday, and day 1

// generalBook is a dated book in whole minutes and days, which may use all that the general search knows.
type generalBook struct {
	Machines    int
	Customers   []caseCustomer
	Jobs        []caseJob
	Changeovers [][]int64 // from family to family; optional

	noMoney bool
}

type caseCustomer struct {
	Setup, Delivery int64
	Truck           int64 // optional
}

type caseJob struct {
	Customer int   // index into Customers
	P, W     int64 // processing time, late penalty
	D        int64 // due time, in a book without Machines

	// These are for a book with Machines. All but Due are optional.
	Due, From int64 // the day on which it is due, and that of its earliest start
	PerDay    int64 `json:"per_day"`
	Load      int64
	Family    int
	Machines  []int
}

func (j caseJob) machines() []int {
	if j.Machines == nil {
		return []int{0}
	}
	return j.Machines
}

func (j caseJob) release() int64 { return max(0, j.From-1) * day }

// generalEntry names a book such as "DR-80-12-1": its kinds, orders, customers and seed. More than
// three machines are named too, as in "DM-500-40-50m-1". The letters of kinds switch on:
//
//	D  a penalty for each day late    R  earliest starts    Q  loads and truck sizes
//	M  a choice of machines           C  changeovers        N  no money: days late count
//	P  nothing: the paper's problem on each machine
func generalEntry(kinds string, orders, customers, machines, seed int) entry {
	name := fmt.Sprintf("%s-%d-%d-%d", kinds, orders, customers, seed)
	if machines > 3 {
		name = fmt.Sprintf("%s-%d-%d-%dm-%d", kinds, orders, customers, machines, seed)
	}
	return entry{name: name, draw: func(rule planner.LateRule) (*planner.OrderBook, model, error) {
		return drawGeneral(newDice(name), kinds, orders, customers, machines).draw(rule)
	}}
}

type dice struct{ *rand.Rand }

func newDice(name string) dice { return dice{rand.New(rand.NewChaCha8(sha256.Sum256([]byte(name))))} }

func (d dice) between(least, most int64) int64     { return least + d.Int64N(most-least+1) }
func (d dice) uniform(least, most float64) float64 { return least + (most-least)*d.Float64() }
func (d dice) logNormal(mu, sigma float64) float64 { return math.Exp(mu + sigma*d.NormFloat64()) }

// size returns an order's size, whose mean is 1.
func (d dice) size() float64 { return d.logNormal(-0.18, 0.6) }

// customer returns customer k about 1/(k+1) times as often as the first.
func (d dice) customer(customers int) int {
	return min(customers, int(math.Pow(float64(customers+1), d.Float64()))) - 1
}

func atLeastOne(amount float64) int64 { return max(1, int64(math.Round(amount))) }

// drawGeneral fills two to four weeks with 85% to 110% of processing alone. One order in twelve is overdue.
func drawGeneral(d dice, kinds string, orders, customers, machines int) generalBook {
	has := func(letter string) bool { return strings.Contains(kinds, letter) }
	days := int64(10)
	if orders > 150 && orders > 30*machines {
		days = 20
	}
	mean := d.uniform(0.85, 1.1) * float64(int64(machines)*days*day) / float64(orders)
	b := generalBook{Machines: machines, Customers: make([]caseCustomer, customers), noMoney: has("N")}
	for k := range b.Customers {
		if !b.noMoney {
			b.Customers[k] = caseCustomer{Setup: atLeastOne(mean * d.uniform(0.1, 0.5)), Delivery: d.between(40, 250)}
		}
		if has("Q") {
			b.Customers[k].Truck = []int64{8, 10, 12, 16}[d.IntN(4)]
		}
	}
	const families = 6
	for from := 0; has("C") && from < families; from++ {
		row := make([]int64, families)
		for to := range row {
			row[to] = atLeastOne(mean * d.uniform(0.05, 0.5))
		}
		row[from], b.Changeovers = 0, append(b.Changeovers, row)
	}
	for j := range orders {
		job := drawJob(d, has, mean, days)
		job.Customer, job.Family, job.Machines = d.customer(customers), d.IntN(families), d.Perm(machines)[:1]
		if j < customers {
			job.Customer = j
		}
		if has("M") {
			job.Machines = d.Perm(machines)[:[]int{1, 1, 2, 3}[d.IntN(4)]]
		}
		b.Jobs = append(b.Jobs, job)
	}
	return b
}

func drawJob(d dice, has func(string) bool, mean float64, days int64) caseJob {
	size := d.size()
	job := caseJob{P: atLeastOne(mean * size), Due: d.between(1, days), W: atLeastOne(size * d.logNormal(4.8, 0.7))}
	if d.IntN(12) == 0 {
		job.Due = d.between(-4, 0)
	}
	if has("D") {
		job.W, job.PerDay = job.W/3*d.between(0, 1), atLeastOne(size*d.logNormal(3.3, 0.7))
	}
	if has("N") {
		job.W, job.PerDay, job.Due = 0, 1, job.Due-d.between(0, 4)
	}
	if has("R") && job.Due > 1 && d.IntN(2) == 0 {
		job.From = d.between(max(1, job.Due-5), job.Due)
	}
	if has("Q") {
		job.Load = min(8, atLeastOne(size*d.uniform(1, 4)))
	}
	return job
}

func (b generalBook) draw(rule planner.LateRule) (*planner.OrderBook, model, error) {
	book := b.book()
	return book, newDayMIP(b, rule), book.Validate()
}

func minutes(n int64) planner.Duration { return planner.Duration(n) * planner.Minute }
func money(n int64) planner.Money      { return planner.Money(n) * planner.MoneyUnit }
func date(day int64) time.Time         { return firstDay.AddDate(0, 0, int(day)-1) }
func family(f int) string              { return "F" + strconv.Itoa(f+1) }

func (b generalBook) book() *planner.OrderBook {
	book := &planner.OrderBook{Unit: planner.Minutes, NoMoney: b.noMoney, Calendar: &planner.Calendar{
		Start:       firstDay.Add(6 * time.Hour),
		WorkingDays: []time.Weekday{0, 1, 2, 3, 4, 5, 6},
		Shifts:      []planner.Shift{{From: 6 * time.Hour, To: 6*time.Hour + day*time.Minute}},
	}}
	for m := range b.Machines {
		book.Machines = append(book.Machines, planner.Machine{Name: "M" + strconv.Itoa(m+1)})
	}
	for k, c := range b.Customers {
		book.Customers = append(book.Customers, planner.Customer{
			Name: "C" + strconv.Itoa(k+1), SetupTime: minutes(c.Setup), DeliveryCost: money(c.Delivery), TruckSize: planner.Load(c.Truck) * planner.LoadUnit,
		})
	}
	for from, row := range b.Changeovers {
		for to, time := range row {
			if from != to {
				book.Changeovers = append(book.Changeovers, planner.Changeover{From: family(from), To: family(to), Time: minutes(time)})
			}
		}
	}
	for j, job := range b.Jobs {
		order := planner.Order{
			ID: "J" + strconv.Itoa(j+1), Customer: job.Customer, Machine: job.machines()[0], ProcessingTime: minutes(job.P),
			Due: planner.Due{Kind: planner.DueOn, Date: date(job.Due)}, LatePenalty: money(job.W), PenaltyPerDay: money(job.PerDay),
			Load: planner.Load(job.Load) * planner.LoadUnit,
		}
		if job.From > 0 {
			order.Earliest.Date = date(job.From)
		}
		if b.Changeovers != nil {
			order.Family = family(job.Family)
		}
		for _, m := range job.machines()[1:] {
			book.Alternatives = append(book.Alternatives, planner.Alternative{Order: j, Machine: m, ProcessingTime: order.ProcessingTime})
		}
		book.Orders = append(book.Orders, order)
	}
	return book
}

func (b generalBook) anyJob(has func(caseJob) bool) bool { return slices.ContainsFunc(b.Jobs, has) }
