package header

import (
	"slices"
	"strings"

	"batchplan/xlsx/internal/read/value"
)

// Field is something that a column can hold.
type Field uint8

// The fields.
const (
	Order Field = iota
	Customer
	Processing
	Due
	Penalty
	Promise
	Quantity
	PerUnit
	Setup
	Delivery
	Transit

	Product
	Rate
	Open
	Finished // the quantity that is made already
	Remaining
	Status
	Shipped
	Priority
	Machine
	Family
	Earliest
	PerDay
	PerHour
	Load
	Sequence
	TruckSize
	DeliveryDays

	Unit
	Currency
	Clock
	Weight

	// The fields from here on are found only in the tables beside the orders.

	Name
	LoadPerUnit

	FieldCount // how many there are
)

// fieldNames has each field's key in words.txt and --column, and its exact header.
var fieldNames = [FieldCount]struct{ key, title string }{
	Order: {"order", "Order"}, Customer: {"customer", "Customer"}, Processing: {"processing", "Processing time"},
	Due: {"due", "Due"}, Penalty: {"penalty", "Late penalty"}, Promise: {"promise", "Must be on time"},
	Quantity: {"quantity", "Quantity"}, PerUnit: {"per-unit", "Time per unit"},
	Setup: {"setup", "Setup time"}, Delivery: {"delivery", "Delivery cost"}, Transit: {"transit", "Transit days"},

	Product: {"product", "Product"}, Rate: {"rate", "Units per hour"}, Open: {"open", "Open quantity"},
	Finished: {"finished", "Finished quantity"}, Remaining: {"remaining", "Remaining time"},
	Status: {"status", "Status"}, Shipped: {"shipped", "Shipped"}, Priority: {"priority", "Priority"},
	Machine: {"machine", "Machine"}, Family: {"family", "Family"}, Earliest: {"earliest", "Earliest start"},
	PerDay: {"per-day", "Penalty per day"}, PerHour: {"per-hour", "Penalty per hour"},
	Load: {"load", "Load"}, Sequence: {"sequence", "Fixed sequence"},
	TruckSize: {"truck", "Truck size"}, DeliveryDays: {"delivery-days", "Delivery days"},

	Unit: {"unit", "Time unit"}, Currency: {"currency", "Currency"}, Clock: {"clock", "Time of day"},
	Weight: {"weight", "Weight"},

	Name: {"name", "Name"}, LoadPerUnit: {"load-per-unit", "Load per unit"},
}

// Basic lists the fields by which a table of orders or of customers is known.
var Basic = []Field{Order, Customer, Processing, Due, Penalty, Promise, Quantity, PerUnit, Setup, Delivery, Transit}

// Choosable lists the fields whose column the planner can name.
var Choosable = slices.Concat(Basic, []Field{
	Product, Rate, Open, Finished, Remaining, Status, Shipped, Priority, Machine, Family, Earliest, PerDay, PerHour, Load, Sequence,
	TruckSize, DeliveryDays,
})

// Key returns the name of f in --column.
func (f Field) Key() string { return fieldNames[f].key }

// Title returns the exact header of f.
func (f Field) Title() string { return fieldNames[f].title }

// Noun returns what a message calls a value of f.
func (f Field) Noun() string { return strings.ToLower(f.Title()) }

// FieldNamed returns the Choosable field with a key or an exact header.
func FieldNamed(name string) (Field, bool) {
	key := value.Key(name)
	for _, f := range Choosable {
		if key == value.Key(f.Key()) || key == value.Key(f.Title()) || f == Due && key == "duedate" {
			return f, true
		}
	}
	return 0, false
}

// IsNone reports whether the header that was chosen for a field turns it off.
func IsNone(choice string) bool { return value.Key(choice) == "none" }
