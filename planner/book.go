package planner

import "time"

// OrderBook is the work for one machine. Every time.Time in it is the plant's
// wall clock: its date and time of day count, and its location does not.
type OrderBook struct {
	Customers []Customer
	Orders    []Order
	Unit      TimeUnit  // for showing times; it changes no plan
	Currency  string    // for showing money, such as "€" or "CHF"; may be empty
	Calendar  *Calendar // nil for a book without dates
}

// Customer holds what each batch for one customer takes and costs.
type Customer struct {
	Name         string
	SetupTime    Duration
	DeliveryCost Money
	TransitDays  int // whole working days on the road, which move due dates earlier
}

// Order is one job for the machine.
type Order struct {
	ID             string
	Customer       int // index into OrderBook.Customers
	ProcessingTime Duration
	Due            Due
	LatePenalty    Money
	MustBeOnTime   bool
}

// DueKind tells which field of a Due holds, and how.
type DueKind int

// The kinds of due time.
const (
	NoDeadline DueKind = iota
	DueAfter           // Due.After: machine time since the start, negative if overdue
	DueOn              // Due.Date: that day's dispatch cut-off
	DueAt              // Due.Date: that date and time
)

// Due says when an order is wanted. DueOn and DueAt need a Calendar.
type Due struct {
	Kind  DueKind
	After Duration
	Date  time.Time
}

// Calendar says when the machine works. Work pauses outside its shifts.
type Calendar struct {
	Start       time.Time
	WorkingDays []time.Weekday
	Shifts      []Shift       // on each working day; they may touch but not overlap
	Holidays    []time.Time   // days on which no shift starts
	CutOff      time.Duration // time of day that a DueOn date means; zero is the end of the day
}

// Shift is a stretch of work, measured from the midnight that begins the day
// it starts on. To exceeds 24 hours for a shift across midnight.
type Shift struct {
	From, To time.Duration
}
