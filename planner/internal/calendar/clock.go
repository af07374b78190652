package calendar

import "time"

// Clock is a wall-clock time in microseconds since 1970, in no time zone.
type Clock int64

// Day is the length of a day on the wall clock, in microseconds.
const Day = 24 * 3600 * 1_000_000

// At returns the wall clock that t shows, whatever its location.
func At(t time.Time) Clock {
	_, offset := t.Zone()
	return Clock(t.UnixMicro() + int64(offset)*1_000_000)
}

// Time returns c as a time in UTC.
func (c Clock) Time() time.Time { return time.UnixMicro(int64(c)).UTC() }

// Date returns c's day.
func (c Clock) Date() Date { return Date(floorDivide(int64(c), Day)) }

// Date counts days from Thursday, 1 January 1970.
type Date int64

// At returns the moment that long after the midnight that begins d.
func (d Date) At(timeOfDay int64) Clock { return Clock(int64(d)*Day + timeOfDay) }

// Weekday returns d's day of the week.
func (d Date) Weekday() time.Weekday {
	sinceSunday := int64(d) + int64(time.Thursday)
	return time.Weekday(sinceSunday - 7*floorDivide(sinceSunday, 7))
}

func floorDivide(a, b int64) int64 {
	if a%b < 0 {
		return a/b - 1
	}
	return a / b
}
