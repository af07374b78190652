package planner

import "time"

// OrderBook is the work for one machine or several. Every time.Time in it is the
// plant's wall clock: its date and time of day count, and its location does not.
type OrderBook struct {
	Customers []Customer
	Orders    []Order
	Unit      TimeUnit  // for showing times; it changes no plan
	Currency  string    // for showing money, such as "€" or "CHF"; may be empty
	Calendar  *Calendar // nil for a book without dates

	Machines     []Machine // none is one machine without a name
	Alternatives []Alternative
	Changeovers  []Changeover

	// MostDaysEarly, if set, keeps each order with a due date from starting
	// more than that many calendar days before it.
	MostDaysEarly *int

	// Frozen batches are made as they are, each machine's in the order given.
	// Only orders with a FixedSequence go before them, and those leave their frozen batch.
	Frozen []FrozenBatch

	// NoMoney says that a MoneyUnit stands for one late order or one day
	// late. It changes the wording of the advice, and no plan.
	NoMoney bool
}

// Customer holds what each batch for one customer takes and costs. An order
// that leaves by itself has a customer of its own, without a name.
type Customer struct {
	Name         string
	SetupTime    Duration
	DeliveryCost Money
	TransitDays  int // whole working days on the road, which move due dates earlier

	TruckSize    Load    // the most that one batch holds; zero is no limit
	DeliveryDays [7]bool // by time.Weekday, the days on which its trucks leave; none is any
}

// Order is one job for a machine.
type Order struct {
	ID             string
	Customer       int // index into OrderBook.Customers
	ProcessingTime Duration
	Due            Due
	LatePenalty    Money // paid once, however late it is
	MustBeOnTime   bool

	Machine int // index into OrderBook.Machines; OrderBook.Alternatives may name others

	// SetupTime is the order's own. With a Family it is spent only when the machine
	// comes from another family or from none, and no Changeover gives that time.
	SetupTime Duration
	Family    string // the mould, colour or tool that it needs; compared exactly

	Earliest Earliest

	// These are paid on top of LatePenalty, for each day or hour late that is begun.
	// Days need a Calendar; without one, hours are machine time and need a Unit.
	PenaltyPerDay, PenaltyPerHour Money

	Load Load

	// FixedSequence, if above zero, puts the order before all others of its
	// Machine, by rising number and then by its place in the book.
	FixedSequence int

	// Line tells the order from others with its ID, as "line 20" does. It changes no plan.
	Line string
}

// Name returns the order's ID, with its Line if it has one.
func (o Order) Name() string {
	if o.Line == "" {
		return o.ID
	}
	return o.ID + " (" + o.Line + ")"
}

// Load is a share of a truck, in millionths of any one unit.
type Load int64

// LoadUnit is one pallet, kilogram or whatever the book counts in.
const LoadUnit Load = 1_000_000

// Earliest says when an order's material is there. The zero value is at once.
type Earliest struct {
	After Duration  // machine time since the start, if there is no Date
	Date  time.Time // needs a Calendar
	Timed bool      // Date's time of day counts; otherwise it means that day's first shift
}

// Alternative is a further machine that can make an order.
type Alternative struct {
	Order, Machine int // indexes into OrderBook.Orders and Machines
	ProcessingTime Duration
}

// Changeover is the time that a machine takes from one family to the next.
// Its first order needs none.
type Changeover struct {
	From, To string // an empty From is any other family
	Time     Duration
}

// FrozenBatch is a batch of an earlier plan that must stay as it is.
type FrozenBatch struct {
	Machine int   // index into OrderBook.Machines
	Orders  []int // indexes into OrderBook.Orders, of one customer, in machine order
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
