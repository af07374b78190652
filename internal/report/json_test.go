package report

import (
	"errors"
	"strings"
	"testing"
	"time"

	"batchplan/internal/run"
	"batchplan/planner"
	"batchplan/xlsx"
)

func TestJSONKeepsItsKeysAndEveryDigit(t *testing.T) {
	at := func(hour int) planner.Moment {
		return planner.Moment{Clock: time.Date(2026, 3, 2, hour, 30, 0, 0, time.UTC)}
	}
	const huge = 3_999_999_999_999_000_001
	sheet := run.Sheet{
		Sheet: xlsx.Sheet{Name: "Week 1", Book: &planner.OrderBook{
			Unit: planner.Hours, Calendar: &planner.Calendar{},
			Customers: []planner.Customer{{Name: "Müller"}}, Orders: []planner.Order{{ID: "007"}, {ID: "8"}},
			Machines: []planner.Machine{{Name: "Saw"}},
		}, LeftOut: []xlsx.LeftOut{{ID: "9", Row: 4, Why: "it is done"}}},
		Changes: &xlsx.Changes{Orders: []xlsx.Change{{ID: "9", Kind: "gone"}}},
		Schedule: &planner.Schedule{
			Method: planner.Auto, LateOrders: planner.Shared, Status: planner.Feasible, SearchTime: 1500 * time.Microsecond,
			TotalCost: huge, DeliveryCost: 100_000, LatePenalty: huge - 100_000, LowerBound: 300_000,
			Overload: &planner.Overload{ReadyBy: at(9), Lacking: 90 * planner.Minute},
			Warnings: []string{"look"}, FreeCost: new(planner.MoneyUnit),
			Overtime: &planner.Overtime{Added: planner.Hour, Saves: 2 * planner.MoneyUnit, Rescues: []int{0}, Days: []planner.OvertimeDay{
				{Date: at(0).Clock, Shifts: []planner.Shift{{From: 22 * time.Hour, To: 31 * time.Hour}}, Machine: -1},
			}},
			Batches: []planner.Batch{{Start: at(8), Ready: at(10), Leaves: at(11).Clock, Arrival: at(12).Clock, Orders: []planner.PlannedOrder{
				{Order: 0, Charged: true, Reason: "Overdue.", Start: at(8), Finish: at(9), Penalty: 500_000}, {Order: 1, Start: at(9), Finish: at(10)},
			}}},
		},
	}
	var out strings.Builder
	j := NewJSON(&out)
	j.Plans(run.Outcome{Input: "a.xlsx", Output: "a.plan.xlsx", Sheets: []run.Sheet{sheet}})
	j.Plans(run.Outcome{Input: "b.xlsx", Errors: []string{"it is empty"}})
	if err := j.Close(); err != nil {
		t.Fatal(err)
	}
	want := `{"workbooks":[{"input":"a.xlsx","output":"a.plan.xlsx","errors":[],"warnings":["sheet \"Week 1\": look"],"plans":[{"sheet":"Week 1",` +
		`"method":"auto","late_orders":"shared","status":"feasible","total_cost":3999999999999.000001,"delivery_cost":0.1,` +
		`"late_penalty":3999999999998.900001,"lower_bound":0.3,"heuristic_cost":null,"sharing_saves":0,"seconds":0.0015,` +
		`"time_unit":"hours","overload":{"ready_by":"2026-03-02T09:30:00","lacking":1.5,"machine":"Saw"},"assumptions":[],` +
		`"daily_batch_cost":null,"free_cost":1,"overtime":{"added":1,"saves":2,"rescues":["007"],` +
		`"days":[{"date":"2026-03-02","working_hours":"22:00-07:00","machine":null}]},"remarks":[],` +
		`"left_out":[{"id":"9","row":4,"why":"it is done"}],"passed_over":[],"changes":[{"id":"9","change":"gone"}],` +
		`"batches":[{"customer":"Müller","start":"2026-03-02T08:30:00","ready":"2026-03-02T10:30:00",` +
		`"leaves":"2026-03-02T11:30:00","arrives":"2026-03-02T12:30:00","machine":"Saw","orders":[` +
		`{"id":"007","late":true,"reason":"Overdue.","start":"2026-03-02T08:30:00","finish":"2026-03-02T09:30:00","penalty":0.5},` +
		`{"id":"8","late":false,"start":"2026-03-02T09:30:00","finish":"2026-03-02T10:30:00","penalty":0}]}]}]}` + "\n" +
		`,{"input":"b.xlsx","output":null,"errors":["it is empty"],"warnings":[],"plans":[]}` + "\n]}\n"
	if out.String() != want {
		t.Errorf("got  %s\nwant %s", out.String(), want)
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, errors.New("no space left") }

func TestJSONThatWasNotPrintedIsAnError(t *testing.T) {
	j := NewJSON(fullDisk{})
	j.Plans(run.Outcome{Input: "a.xlsx"})
	if err := j.Close(); err == nil || !strings.Contains(err.Error(), "no space left") {
		t.Errorf("got %v", err)
	}
}
