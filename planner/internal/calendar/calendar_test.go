package calendar

import (
	"math/rand/v2"
	"slices"
	"testing"
	"time"
)

const (
	minute        = 60 * 1_000_000
	hour          = 60 * minute
	minutesPerDay = 24 * 60
	simulatedDays = 40
)

var weekdays = []time.Weekday{time.Monday, time.Tuesday, time.Wednesday, time.Thursday, time.Friday}

func clock(t *testing.T, text string) Clock {
	t.Helper()
	parsed, err := time.Parse("2006-01-02 15:04", text)
	if err != nil {
		t.Fatal(err)
	}
	return At(parsed)
}

// plant is a random calendar, also spelled out minute by minute from first.
type plant struct {
	*Calendar
	first   Clock
	working []bool
}

func randomPlant(t *testing.T, seed uint64) plant {
	t.Helper()
	rng := rand.New(rand.NewPCG(seed, 0))
	first := Clock((rng.Int64N(40000) - 10000) * Day) // some before 1970
	var days []time.Weekday
	for range 1 + rng.IntN(9) {
		days = append(days, time.Weekday(rng.IntN(7)))
	}
	var holidays []Clock
	for range rng.IntN(12) {
		holidays = append(holidays, first+Clock(rng.Int64N(simulatedDays*Day)))
	}
	var shifts []Shift
	from := rng.Int64N(24) * hour
	for end := from + Day; from < end && len(shifts) < 3; {
		to := min(end, from+(1+rng.Int64N(60))*15*minute)
		shifts = append(shifts, Shift{from, to})
		from = to + rng.Int64N(3)*45*minute
	}
	c, err := New(first+Clock((2*minutesPerDay+rng.Int64N(7*minutesPerDay))*minute), days, shifts, holidays)
	if err != nil {
		t.Fatalf("seed %d: %v", seed, err)
	}
	working := make([]bool, (simulatedDays+2)*minutesPerDay)
	for day := range int64(simulatedDays) {
		midnight := first + Clock(day*Day)
		isHoliday := slices.ContainsFunc(holidays, func(h Clock) bool { return h.Midnight() == midnight })
		if isHoliday || !slices.Contains(days, midnight.Time().Weekday()) {
			continue
		}
		for _, shift := range shifts {
			for m := shift.From / minute; m < shift.To/minute; m++ {
				working[day*minutesPerDay+m] = true
			}
		}
	}
	return plant{c, first, working[:simulatedDays*minutesPerDay]}
}

func TestAgreesWithMinuteByMinuteSimulation(t *testing.T) {
	for seed := range uint64(100) {
		p := randomPlant(t, seed)
		var elapsed int64
		for m, works := range p.working {
			now := p.first + Clock(m*minute)
			got := p.Elapsed(now)
			if now < p.start {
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
			if begins, ends := p.Resume(elapsed), p.Finish(elapsed+minute); begins != now || ends != now+minute {
				t.Fatalf("seed %d: the minute from %v is placed at %v to %v", seed, now.Time(), begins.Time(), ends.Time())
			}
			elapsed += minute
		}
	}
}

func TestGoodsReadyInTimeArriveInTime(t *testing.T) {
	for seed := range uint64(100) {
		p := randomPlant(t, seed)
		for day := range Clock(simulatedDays) {
			midnight, transit := p.first+day*Day, int(day%4)
			leave := p.LeaveBy(midnight, 15*hour, Day, transit)
			if arrival := p.Arrival(leave, transit); arrival > midnight+15*hour {
				t.Fatalf("seed %d: leaving at %v arrives at %v, after the due time", seed, leave.Time(), arrival.Time())
			}
			if arrival := p.Arrival(leave+minute, transit); arrival <= midnight+15*hour {
				t.Fatalf("seed %d: leaving after %v still arrives in time, at %v", seed, leave.Time(), arrival.Time())
			}
		}
	}
}

func TestWorkedExamples(t *testing.T) {
	shifts := []Shift{{12*hour + 30*minute, 16*hour + 30*minute}, {8 * hour, 12 * hour}}
	c, err := New(clock(t, "2026-03-02 00:00"), weekdays, shifts, []Clock{clock(t, "2026-03-06 00:00")})
	if err != nil {
		t.Fatal(err)
	}
	for want, got := range map[string]Clock{
		"2026-03-02 12:00": c.Finish(4 * hour),
		"2026-03-02 12:30": c.Resume(4 * hour),
		"2026-03-09 09:00": c.Finish(33 * hour),
		"2026-03-05 15:00": c.LeaveBy(clock(t, "2026-03-09 00:00"), 15*hour, 15*hour, 1),
		"2026-03-04 15:00": c.LeaveBy(clock(t, "2026-03-07 00:00"), 15*hour, 15*hour, 1),
		"2026-03-10 10:00": c.Arrival(clock(t, "2026-03-05 10:00"), 2),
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
		if _, err := New(0, weekdays, shifts, nil); err == nil {
			t.Errorf("%s: accepted", name)
		}
	}
	if _, err := New(0, nil, []Shift{{0, Day}}, nil); err == nil {
		t.Error("no working day: accepted")
	}
}
