package revise

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"time"

	"batchplan/planner"
	"batchplan/xlsx/internal/source"
	"batchplan/xlsx/internal/write/earlier"
)

// digestOf sums up all that a plan's sheets depend on in the workbook. What is
// frozen comes from the earlier plan, so only the setting counts.
func digestOf(sheet *source.Sheet, rule planner.LateRule) string {
	book := *sheet.Book
	book.Frozen = nil
	text := spell(fmt.Appendln(nil, sheet.Name, rule, len(sheet.LeftOut), sheet.FrozenDays), reflect.ValueOf(book))
	for _, column := range sheet.Extra {
		text = append(text, column.Header...)
		for _, v := range column.Values {
			text = append(append(text, 0), earlier.Spell(v)...)
		}
	}
	sum := sha256.Sum256(text)
	return hex.EncodeToString(sum[:8])
}

// spell appends a value with all its fields, by name. It leaves out those that
// are zero, so that one which is added later changes only the books that use it.
func spell(text []byte, v reflect.Value) []byte {
	switch v.Kind() {
	case reflect.Struct:
		if t, ok := reflect.TypeAssert[time.Time](v); ok {
			return t.AppendFormat(text, "2006-01-02 15:04:05.999999")
		}
		for i := range v.NumField() {
			if field := v.Field(i); !isEmpty(field) {
				text = append(spell(append(append(text, v.Type().Field(i).Name...), '('), field), ')')
			}
		}
	case reflect.Pointer:
		return spell(text, v.Elem())
	case reflect.Slice, reflect.Array:
		for i := range v.Len() {
			text = append(spell(text, v.Index(i)), ';')
		}
	case reflect.Map:
		var entries []string
		for key, value := range v.Seq2() {
			entries = append(entries, string(spell(append(spell(nil, key), ':'), value)))
		}
		slices.Sort(entries)
		return fmt.Appendf(text, "%q", entries)
	case reflect.String:
		return strconv.AppendQuote(text, v.String())
	case reflect.Int, reflect.Int64:
		return strconv.AppendInt(text, v.Int(), 10)
	default:
		return fmt.Append(text, v)
	}
	return text
}

func isEmpty(v reflect.Value) bool {
	return v.IsZero() || (v.Kind() == reflect.Slice || v.Kind() == reflect.Map) && v.Len() == 0
}

// format1DigestOf returns the digest that format 1 had for a sheet; none if
// the book has more in it than format 1 could plan.
func format1DigestOf(sheet *source.Sheet, rule planner.LateRule) string {
	type calendar struct {
		Start       time.Time
		WorkingDays []time.Weekday
		Shifts      []planner.Shift
		Holidays    []time.Time
		CutOff      time.Duration
	}
	type customer struct {
		Name         string
		SetupTime    planner.Duration
		DeliveryCost planner.Money
		TransitDays  int
	}
	book := sheet.Book
	known := planner.OrderBook{Unit: book.Unit, Currency: book.Currency}
	var hours *calendar
	if c := book.Calendar; c != nil {
		hours = &calendar{c.Start, c.WorkingDays, c.Shifts, c.Holidays, c.CutOff}
		known.Calendar = &planner.Calendar{Start: c.Start, WorkingDays: c.WorkingDays, Shifts: c.Shifts, Holidays: c.Holidays, CutOff: c.CutOff}
	}
	var customers []customer
	for _, c := range book.Customers {
		customers = append(customers, customer{c.Name, c.SetupTime, c.DeliveryCost, c.TransitDays})
		known.Customers = append(known.Customers, planner.Customer{Name: c.Name, SetupTime: c.SetupTime, DeliveryCost: c.DeliveryCost, TransitDays: c.TransitDays})
	}
	text := fmt.Appendln(nil, sheet.Name, rule, book.Unit, book.Currency, hours, customers, len(sheet.LeftOut))
	for _, o := range book.Orders {
		text = fmt.Appendln(text, o.ID, o.Customer, o.ProcessingTime, o.Due.Kind, o.Due.After, o.Due.Date.UnixMicro(), int64(o.LatePenalty), o.MustBeOnTime)
		known.Orders = append(known.Orders, planner.Order{
			ID: o.ID, Customer: o.Customer, ProcessingTime: o.ProcessingTime, Due: o.Due, LatePenalty: o.LatePenalty, MustBeOnTime: o.MustBeOnTime, Line: o.Line,
		})
	}
	for _, column := range sheet.Extra {
		text = fmt.Appendln(text, column.Header)
		for _, v := range column.Values {
			text = fmt.Appendln(text, v.Text, v.Number, v.Date.UnixMicro())
		}
	}
	if sheet.FrozenDays > 0 || !slices.Equal(spell(nil, reflect.ValueOf(known)), spell(nil, reflect.ValueOf(book))) {
		return ""
	}
	sum := sha256.Sum256(text)
	return hex.EncodeToString(sum[:8])
}
