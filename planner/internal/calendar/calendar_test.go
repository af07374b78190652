package calendar

import (
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"batchplan/planner/internal/seeds"
)

const (
	minute        = 60 * 1_000_000
	hour          = 60 * minute
	minutesPerDay = 24 * 60
	simulatedDays = 40
)

func clock(t *testing.T, text string) Clock {
	t.Helper()
	parsed, err := time.Parse("2006-01-02 15:04", text)
	if err != nil {
		t.Fatal(err)
	}
	return At(parsed)
}

func mondayToFriday(shifts ...Shift) Week {
	return Week{1: shifts, 2: shifts, 3: shifts, 4: shifts, 5: shifts}
}

// hours is a week with exceptions, read the slow way.
type hours struct {
	week       Week
	exceptions []Exception
}

func (h hours) on(d Date) (shifts []Shift, excepted bool) {
	for _, e := range slices.Backward(h.exceptions) {
		if e.First <= d && d <= e.Last {
			return e.Shifts, true
		}
	}
	return h.week[d.At(0).Time().Weekday()], false
}

// randomHours keeps each day within 24 hours from one time of day, so that no night runs into the next day's work.
func randomHours(rng *rand.Rand, first Date) (h hours) {
	dawn := rng.Int64N(3) * rng.Int64N(12) * hour
	day := func() (shifts []Shift) {
		for from, end := dawn+rng.Int64N(3)*3*hour, dawn+Day; from < end && len(shifts) < 3; {
			to := min(end, from+(1+rng.Int64N(40))*15*minute)
			shifts, from = append(shifts, Shift{from, to}), to+rng.Int64N(3)*45*minute
		}
		return shifts
	}
	for range 1 + rng.IntN(9) {
		h.week[rng.IntN(7)] = day()
	}
	for range rng.IntN(12) {
		e := Exception{First: first + Date(rng.IntN(simulatedDays))}
		if e.Last = e.First + Date(rng.IntN(2)*rng.IntN(9)); rng.IntN(2) == 0 {
			e.Shifts = day()
		}
		h.exceptions = append(h.exceptions, e)
	}
	return h
}

// machine is a random calendar, also spelled out minute by minute from first.
type machine struct {
	*Calendar
	hours
	first   Date
	working []bool
}

func randomMachine(t *testing.T, rng *rand.Rand) machine {
	t.Helper()
	m := machine{first: Date(rng.Int64N(40000) - 10000)} // some before 1970
	m.hours = randomHours(rng, m.first)
	var err error
	if m.Calendar, err = New(m.first.At((2*minutesPerDay+rng.Int64N(7*minutesPerDay))*minute), m.hours.week, m.exceptions); err != nil {
		t.Fatal(err)
	}
	m.working = make([]bool, (simulatedDays+2)*minutesPerDay)
	for day := range int64(simulatedDays) {
		shifts, _ := m.on(m.first + Date(day))
		for _, shift := range shifts {
			for i := shift.From / minute; i < shift.To/minute; i++ {
				m.working[day*minutesPerDay+i] = true
			}
		}
	}
	m.working = m.working[:simulatedDays*minutesPerDay]
	return m
}

func TestAgreesWithMinuteByMinuteSimulation(t *testing.T) {
	for seed := range seeds.Count(60) {
		m := randomMachine(t, rand.New(rand.NewPCG(seed, 0)))
		var elapsed int64
		for i, works := range m.working {
			now := m.first.At(int64(i) * minute)
			got := m.Elapsed(now)
			if now < m.start {
				if got >= 0 {
					t.Fatalf("seed %d: %v is before the start, but Elapsed is %d", seed, now.Time(), got)
				}
				continue
			}
			if got != elapsed {
				t.Fatalf("seed %d: Elapsed(%v) = %d, simulation gives %d", seed, now.Time(), got, elapsed)
			}
			if !works {
				continue
			}
			if begins, ends := m.Resume(elapsed), m.Finish(elapsed+minute); begins != now || ends != now+minute {
				t.Fatalf("seed %d: the minute from %v is placed at %v to %v", seed, now.Time(), begins.Time(), ends.Time())
			}
			elapsed += minute
		}
	}
}

// journey walks day by day to the days on which goods leave and arrive.
type journey struct {
	plant    hours
	weekdays [7]bool
	cutOff   int64
	transit  int
}

func (j journey) days(ready Clock) (leaves, arrives Date) {
	works := func(d Date) bool { shifts, _ := j.plant.on(d); return len(shifts) > 0 }
	closed := func(d Date) bool { shifts, excepted := j.plant.on(d); return excepted && len(shifts) == 0 }
	road := func(d Date) bool { return len(j.plant.week[d.Weekday()]) > 0 && !closed(d) }
	hasTruck := func(d Date) bool {
		if j.weekdays != [7]bool{} {
			return j.weekdays[d.Weekday()] && !closed(d)
		}
		return j.cutOff == 0 || works(d)
	}
	leaves = ready.Date() - 2
	for !hasTruck(leaves) || ready > leaves.At(j.cutOff) && (j.cutOff != 0 || ready > leaves.At(Day)) {
		leaves++
	}
	arrives = leaves
	for j.transit > 0 && !road(arrives) {
		arrives++
	}
	for range j.transit {
		for arrives++; !road(arrives); {
			arrives++
		}
	}
	return leaves, arrives
}

func TestTrucksAgreeWithAWalkDayByDay(t *testing.T) {
	for seed := range seeds.Count(300) {
		rng := rand.New(rand.NewPCG(seed, 1))
		m := randomMachine(t, rng)
		j := journey{plant: m.hours, cutOff: rng.Int64N(2) * rng.Int64N(31) * hour, transit: rng.IntN(2) * rng.IntN(4)}
		if seed%2 == 0 {
			j.plant = randomHours(rng, m.first)
		}
		for range rng.IntN(2) * rng.IntN(4) {
			j.weekdays[rng.IntN(7)] = true
		}
		r := NewDispatch(j.plant.week, j.plant.exceptions, j.cutOff).Route(m.Calendar, j.weekdays, j.transit)
		var dues []Clock
		for range 12 {
			day := m.first + Date(rng.IntN(simulatedDays))
			dues = append(dues, r.EndOf(day), day.At(rng.Int64N(24)*hour))
		}
		const step = 15 * minute
		var last Clock
		for elapsed := int64(step); m.Finish(elapsed).Date() < m.first+simulatedDays; elapsed += step {
			ready := m.Finish(elapsed)
			leaves, arrives := r.Leaves(ready), r.Arrives(ready)
			wantLeaves, wantArrives := j.days(ready)
			if firstEndingBy(leaves, r.dayEnds) != wantLeaves || firstEndingBy(arrives, r.dayEnds) != wantArrives {
				t.Fatalf("seed %d: ready %v, it leaves %v and arrives %v; the walk gives %v and %v",
					seed, ready.Time(), leaves.Time(), arrives.Time(), wantLeaves.At(0).Time(), wantArrives.At(0).Time())
			}
			if waits := firstEndingBy(ready, r.dayEnds) != wantLeaves; waits != (leaves > ready) || elapsed > step && arrives < last {
				t.Fatalf("seed %d: ready %v, it leaves %v and arrives %v, after goods that arrive %v", seed, ready.Time(), leaves.Time(), arrives.Time(), last.Time())
			}
			last = arrives
			for _, due := range dues {
				if by := r.ReadyBy(due); (elapsed <= m.Elapsed(by)) != (arrives <= due) {
					t.Fatalf("seed %d: due %v and so to be ready by %v, but ready %v it arrives %v", seed, due.Time(), by.Time(), ready.Time(), arrives.Time())
				}
			}
			until := r.Steady(elapsed)
			if rise := int64(r.Arrives(m.Finish(until)) - r.Arrives(m.Finish(elapsed+1))); rise != 0 && rise != until-elapsed-1 {
				t.Fatalf("seed %d: the arrival jumps between %v and %v", seed, ready.Time(), m.Finish(until).Time())
			}
		}
	}
}

func TestWorkedExamples(t *testing.T) {
	week := mondayToFriday(Shift{8 * hour, 12 * hour}, Shift{12*hour + 30*minute, 16*hour + 30*minute})
	friday := clock(t, "2026-03-06 00:00").Date()
	holiday := []Exception{{First: friday, Last: friday}}
	c, err := New(clock(t, "2026-03-02 00:00"), week, holiday)
	if err != nil {
		t.Fatal(err)
	}
	dispatch := NewDispatch(week, holiday, 15*hour)
	for want, got := range map[string]Clock{
		"2026-03-02 12:00": c.Finish(4 * hour),
		"2026-03-02 12:30": c.Resume(4 * hour),
		"2026-03-09 09:00": c.Finish(33 * hour),
		"2026-03-09 08:00": c.DayBegins(friday),
		"2026-03-05 15:00": dispatch.Route(c, [7]bool{}, 1).ReadyBy(dispatch.EndOf(friday + 3)),
		"2026-03-04 15:00": dispatch.Route(c, [7]bool{}, 1).ReadyBy(dispatch.EndOf(friday + 1)),
		"2026-03-10 10:00": dispatch.Route(c, [7]bool{}, 2).Arrives(clock(t, "2026-03-05 10:00")),
		"2026-03-10 08:00": dispatch.Route(c, [7]bool{time.Tuesday: true}, 0).Leaves(clock(t, "2026-03-03 15:01")),
		"9999-12-31 16:30": c.Finish(c.Elapsed(clock(t, "9999-12-31 23:59"))),
	} {
		if got != clock(t, want) {
			t.Errorf("got %v, want %s", got.Time(), want)
		}
	}
}

func TestLocationDoesNotCount(t *testing.T) {
	tokyo := time.Date(2026, 3, 2, 8, 0, 0, 0, time.FixedZone("", 9*3600))
	if got := At(tokyo); got != clock(t, "2026-03-02 08:00") {
		t.Errorf("got %v", got.Time())
	}
}

func TestRefusesImpossibleWorkingTimes(t *testing.T) {
	for name, shifts := range map[string][]Shift{
		"none":                  nil,
		"empty":                 {{hour, hour}},
		"overlap":               {{8 * hour, 13 * hour}, {12 * hour, 16 * hour}},
		"overlap over midnight": {{5 * hour, 13 * hour}, {22 * hour, 30 * hour}},
	} {
		if _, err := New(0, mondayToFriday(shifts...), nil); err == nil {
			t.Errorf("%s: accepted", name)
		}
	}
	tuesday := clock(t, "2026-03-03 00:00").Date()
	early := []Exception{{First: tuesday, Last: tuesday, Shifts: []Shift{{5 * hour, 13 * hour}}}}
	if _, err := New(0, mondayToFriday(Shift{22 * hour, 30 * hour}), early); err == nil {
		t.Error("an exception that begins before the night is over: accepted")
	}
}
