package planner

import (
	"strconv"
	"strings"
)

// Money is an amount in millionths of the book's currency, so that sums are exact.
type Money int64

// MoneyUnit is one euro, dollar or whatever the book counts in.
const MoneyUnit Money = 1_000_000

// Float returns m in the book's currency.
func (m Money) Float() float64 { return float64(m) / float64(MoneyUnit) }

// String returns m as an exact decimal without trailing zeros, such as "12.5".
func (m Money) String() string {
	sign, size := "", uint64(m)
	if m < 0 {
		sign, size = "-", -size
	}
	const unit = uint64(MoneyUnit)
	// The added unit keeps the fraction's leading zeros.
	fraction := strings.TrimRight(strconv.FormatUint(unit+size%unit, 10)[1:], "0")
	return strings.TrimSuffix(sign+strconv.FormatUint(size/unit, 10)+"."+fraction, ".")
}

// Duration is machine time in microseconds. Unlike time.Duration it holds
// billions of hours, which books of plain numbers can reach.
type Duration int64

// Common durations.
const (
	Second Duration = 1_000_000
	Minute          = 60 * Second
	Hour            = 60 * Minute
)

// TimeUnit is what a plain number of a book's time stands for.
type TimeUnit string

// The time units. A book without one counts in abstract units, as the paper does.
const (
	NoUnit  TimeUnit = ""
	Seconds TimeUnit = "seconds"
	Minutes TimeUnit = "minutes"
	Hours   TimeUnit = "hours"
)

// Length returns one u as a Duration. One abstract unit is held as a Second.
func (u TimeUnit) Length() Duration {
	switch u {
	case Hours:
		return Hour
	case Minutes:
		return Minute
	default:
		return Second
	}
}

// In returns d as a number of u.
func (d Duration) In(u TimeUnit) float64 {
	one := u.Length()
	if d%one == 0 {
		return float64(d / one)
	}
	return float64(d) / float64(one)
}
