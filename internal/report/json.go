package report

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"time"

	"batchplan/internal/run"
	"batchplan/planner"
)

// JSON prints one object for a whole run, a workbook at a time, so that no
// plan is held until the end. Its keys are promised for good: see docs/json.md.
type JSON struct {
	out     io.Writer
	started bool
	err     error
}

// NewJSON returns a JSON that prints to out. Close completes it.
func NewJSON(out io.Writer) *JSON { return &JSON{out: out} }

type plannedWorkbook struct {
	Input    string     `json:"input"`
	Output   *string    `json:"output"`
	Errors   []string   `json:"errors"`
	Warnings []string   `json:"warnings"`
	Plans    []jsonPlan `json:"plans"`
}

type jsonPlan struct {
	Sheet         string           `json:"sheet"`
	Method        planner.Method   `json:"method"`
	LateOrders    planner.LateRule `json:"late_orders"`
	Status        planner.Status   `json:"status"`
	TotalCost     exactMoney       `json:"total_cost"`
	DeliveryCost  exactMoney       `json:"delivery_cost"`
	LatePenalty   exactMoney       `json:"late_penalty"`
	LowerBound    exactMoney       `json:"lower_bound"`
	HeuristicCost *exactMoney      `json:"heuristic_cost"`
	SharingSaves  exactMoney       `json:"sharing_saves"`
	Seconds       float64          `json:"seconds"`
	TimeUnit      *string          `json:"time_unit"`
	Overload      *jsonOverload    `json:"overload"`
	Assumptions   []string         `json:"assumptions"`

	DailyBatchCost *exactMoney   `json:"daily_batch_cost"`
	FreeCost       *exactMoney   `json:"free_cost"`
	Overtime       *jsonOvertime `json:"overtime"`
	Remarks        []string      `json:"remarks"`
	LeftOut        []jsonLeftOut `json:"left_out"`
	PassedOver     []string      `json:"passed_over"`
	Changes        []jsonChange  `json:"changes"`

	Batches []jsonBatch `json:"batches"`
}

type jsonLeftOut struct {
	ID  string `json:"id"`
	Row int    `json:"row"`
	Why string `json:"why"`
}

type jsonChange struct {
	ID     string `json:"id"`
	Change string `json:"change"`
}

type jsonOvertime struct {
	Added   float64           `json:"added"`
	Saves   exactMoney        `json:"saves"`
	Rescues []string          `json:"rescues"`
	Days    []jsonOvertimeDay `json:"days"`
}

type jsonOvertimeDay struct {
	Date    string  `json:"date"`
	Hours   string  `json:"working_hours"`
	Machine *string `json:"machine"`
}

type jsonOverload struct {
	ReadyBy jsonMoment `json:"ready_by"`
	Lacking float64    `json:"lacking"`
	Machine *string    `json:"machine"`
}

type jsonBatch struct {
	Customer string      `json:"customer"`
	Start    jsonMoment  `json:"start"`
	Ready    jsonMoment  `json:"ready"`
	Leaves   jsonMoment  `json:"leaves"`
	Arrives  jsonMoment  `json:"arrives"`
	Machine  *string     `json:"machine"`
	Orders   []jsonOrder `json:"orders"`
}

type jsonOrder struct {
	ID      string     `json:"id"`
	Late    bool       `json:"late"`
	Reason  string     `json:"reason,omitempty"`
	Start   jsonMoment `json:"start"`
	Finish  jsonMoment `json:"finish"`
	Penalty exactMoney `json:"penalty"`
}

type checkedWorkbook struct {
	Input    string         `json:"input"`
	Errors   []string       `json:"errors"`
	Warnings []string       `json:"warnings"`
	Sheets   []checkedSheet `json:"sheets"`
}

type checkedSheet struct {
	Sheet       string   `json:"sheet"`
	Orders      *int     `json:"orders"`
	Understood  []string `json:"understood"`
	Assumptions []string `json:"assumptions"`
}

// exactMoney is printed digit for digit: a float64 holds only 15 of its 19.
type exactMoney planner.Money

func (m exactMoney) MarshalJSON() ([]byte, error) { return []byte(planner.Money(m).String()), nil }

// jsonMoment is the wall clock in a dated book, and otherwise a number in the time unit.
type jsonMoment struct {
	planner.Moment
	book *planner.OrderBook
}

func (m jsonMoment) MarshalJSON() ([]byte, error) {
	if m.book.Calendar != nil {
		return json.Marshal(m.Clock.Format("2006-01-02T15:04:05"))
	}
	return json.Marshal(m.Elapsed.In(m.book.Unit))
}

// Plans adds a workbook that solve worked on.
func (j *JSON) Plans(outcome run.Outcome) {
	workbook := plannedWorkbook{outcome.Input, orNull(outcome.Output), outcome.AllErrors(), warningsOf(outcome), []jsonPlan{}}
	for _, sheet := range outcome.Sheets {
		if sheet.Schedule != nil {
			workbook.Plans = append(workbook.Plans, planOf(sheet))
		}
	}
	j.add(json.Marshal(workbook))
}

// Readings adds a workbook that check read.
func (j *JSON) Readings(outcome run.Outcome) {
	workbook := checkedWorkbook{outcome.Input, outcome.AllErrors(), outcome.AllWarnings(), []checkedSheet{}}
	for _, sheet := range outcome.Sheets {
		checked := checkedSheet{Sheet: sheet.Name, Understood: list(sheet.Understood), Assumptions: list(sheet.Assumptions)}
		if len(sheet.Errors) == 0 {
			checked.Orders = new(len(sheet.Book.Orders))
		}
		workbook.Sheets = append(workbook.Sheets, checked)
	}
	j.add(json.Marshal(workbook))
}

func (j *JSON) add(workbook []byte, err error) {
	lead := ","
	if !j.started {
		lead, j.started = `{"workbooks":[`, true
	}
	if err == nil {
		_, err = fmt.Fprintf(j.out, "%s%s\n", lead, workbook)
	}
	if j.err == nil {
		j.err = err
	}
}

// Close ends the object, which must have a workbook, and tells whether all of it was printed.
func (j *JSON) Close() error {
	if j.err == nil {
		_, j.err = fmt.Fprintln(j.out, "]}")
	}
	if j.err != nil {
		return fmt.Errorf("the JSON could not be printed: %w", j.err)
	}
	return nil
}

func planOf(sheet run.Sheet) jsonPlan {
	book, s := sheet.Book, sheet.Schedule
	plan := jsonPlan{
		Sheet: sheet.Name, Method: s.Method, LateOrders: s.LateOrders, Status: s.Status,
		TotalCost: exactMoney(s.TotalCost), DeliveryCost: exactMoney(s.DeliveryCost), LatePenalty: exactMoney(s.LatePenalty),
		LowerBound: exactMoney(s.LowerBound), HeuristicCost: (*exactMoney)(s.HeuristicCost), SharingSaves: exactMoney(s.SharingSaves),
		Seconds: float64(s.SearchTime.Microseconds()) / 1e6, TimeUnit: orNull(string(book.Unit)),
		Assumptions: list(sheet.Assumptions), Remarks: list(s.Remarks), PassedOver: list(sheet.PassedOver),
		DailyBatchCost: (*exactMoney)(s.DailyBatchCost), FreeCost: (*exactMoney)(s.FreeCost), Overtime: overtimeOf(book, s.Overtime),
		LeftOut: make([]jsonLeftOut, len(sheet.LeftOut)), Batches: make([]jsonBatch, len(s.Batches)),
	}
	if over := s.Overload; over != nil {
		plan.Overload = &jsonOverload{jsonMoment{over.ReadyBy, book}, over.Lacking.In(book.Unit), orNull(machineName(book, over.Machine))}
	}
	for i, row := range sheet.LeftOut {
		plan.LeftOut[i] = jsonLeftOut{row.ID, row.Row, row.Why}
	}
	if changes := sheet.Changes; changes != nil {
		plan.Changes = make([]jsonChange, len(changes.Orders))
		for i, change := range changes.Orders {
			plan.Changes[i] = jsonChange{change.ID, change.Kind}
		}
	}
	for i, batch := range s.Batches {
		plan.Batches[i] = batchOf(book, batch)
	}
	return plan
}

func batchOf(book *planner.OrderBook, batch planner.Batch) jsonBatch {
	// Without a calendar there is neither a truck to wait for nor time on the road.
	then := func(clock time.Time) jsonMoment {
		return jsonMoment{planner.Moment{Elapsed: batch.Ready.Elapsed, Clock: cmp.Or(clock, batch.Ready.Clock)}, book}
	}
	b := jsonBatch{
		Customer: book.Customers[batch.Customer].Name, Machine: orNull(machineName(book, batch.Machine)),
		Start: jsonMoment{batch.Start, book}, Ready: jsonMoment{batch.Ready, book}, Leaves: then(batch.Leaves), Arrives: then(batch.Arrival),
		Orders: make([]jsonOrder, len(batch.Orders)),
	}
	for i, o := range batch.Orders {
		b.Orders[i] = jsonOrder{book.Orders[o.Order].ID, o.Charged, o.Reason, jsonMoment{o.Start, book}, jsonMoment{o.Finish, book}, exactMoney(o.Penalty)}
	}
	return b
}

func overtimeOf(book *planner.OrderBook, overtime *planner.Overtime) *jsonOvertime {
	if overtime == nil {
		return nil
	}
	o := &jsonOvertime{Added: overtime.Added.In(book.Unit), Saves: exactMoney(overtime.Saves), Rescues: []string{}}
	for _, order := range overtime.Rescues {
		o.Rescues = append(o.Rescues, book.Orders[order].ID)
	}
	for _, day := range overtime.Days {
		o.Days = append(o.Days, jsonOvertimeDay{day.Date.Format(time.DateOnly), workingHours(day.Shifts), orNull(machineName(book, day.Machine))})
	}
	return o
}

func orNull(text string) *string {
	if text == "" {
		return nil
	}
	return &text
}

// list makes an empty list print as [] and not as null.
func list(lines []string) []string { return append([]string{}, lines...) }
