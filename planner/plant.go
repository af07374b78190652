package planner

import "time"

// Calendar says when the plant works. Work pauses outside its shifts.
type Calendar struct {
	Start       time.Time
	WorkingDays []time.Weekday
	Shifts      []Shift       // on each working day; they may touch but not overlap
	Holidays    []time.Time   // days on which no shift starts
	CutOff      time.Duration // time of day at which the last truck leaves; zero is the end of the day

	// WeekdayShifts replace WorkingDays and Shifts for their weekdays. An entry without shifts is a day off.
	WeekdayShifts map[time.Weekday][]Shift
	// Exceptions beat all of the above, and hold for every machine. Of two for one day, the later in the list holds.
	Exceptions []Exception
}

// Shift is a stretch of work, measured from the midnight that begins the day
// it starts on. To exceeds 24 hours for a shift across midnight.
type Shift struct {
	From, To time.Duration
}

// Exception replaces the working hours of some days.
type Exception struct {
	Date, Until time.Time // the first day and the last; a zero Until is Date
	Shifts      []Shift   // none is closed
}

// Machine makes one order at a time. All but its name need a Calendar, and
// are the plant's where they are zero.
type Machine struct {
	Name        string
	WorkingDays []time.Weekday
	Shifts      []Shift     // on each of its working days, whatever the plant's WeekdayShifts
	FreeFrom    time.Time   // counts only if it is after the start
	Exceptions  []Exception // they beat the plant's
}
