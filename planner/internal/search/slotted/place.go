package slotted

// Mode is what a customer has done about late orders so far.
type Mode uint8

// The modes.
const (
	Punctual Mode = iota // none is late
	Paid                 // the late batch is paid for, so more can join it
	Riding               // the late ones wait to ride in the last batch
)

// Place is how far one customer's orders are decided.
type Place struct {
	Slot    int32 // the first undecided one
	Mode    Mode
	Carried int64 // processing time of the riders that wait
}

// Start returns the customer's place before anything is planned.
func (c *Customer) Start() Place {
	if c.LateDelivery == 0 {
		return Place{Slot: c.First, Mode: Paid}
	}
	return Place{Slot: c.First}
}

// Remainder is what remains to be planned from some label.
type Remainder struct {
	Turn   int32   // the first undecided one
	Time   int64   // machine time used so far
	Places []Place // of the customers that have undecided slots
}

// Whole returns what remains before anything is planned.
func (in *Instance) Whole() Remainder {
	var o Remainder
	for k := range in.Customers {
		o.Places = append(o.Places, in.Customers[k].Start())
	}
	return o
}
