package timeline

import (
	"testing"

	"batchplan/internal/generate"
	"batchplan/planner"
	"batchplan/xlsx/internal/write/layout/show"
)

func TestBarsCoverThePlanAtEverySize(t *testing.T) {
	for _, orders := range []int{1, 5, mostOrderBars, mostOrderBars + 1, 80, 500, 5000} {
		book, err := generate.Book("A", orders, 1+orders/8, 1)
		if err != nil {
			t.Fatal(err)
		}
		schedule, err := planner.Solve(t.Context(), book, planner.Options{Method: planner.Heuristic, SkipAdvice: true})
		if err != nil {
			t.Fatal(err)
		}
		bars, _ := newDrawing(nil, book, schedule).bars()
		var now planner.Duration
		for _, b := range bars {
			end := now + b.setup + b.work[show.OnTime] + b.work[show.Charged] + b.work[show.Late]
			if b.from.Elapsed != now || b.to.Elapsed != end {
				t.Fatalf("%d orders: the bar %+v does not run from %d to %d", orders, b, now, end)
			}
			now = end
		}
		if len(bars) > mostBatchBars || now != schedule.Batches[len(schedule.Batches)-1].Ready.Elapsed {
			t.Errorf("%d orders: %d bars end at %d", orders, len(bars), now)
		}
	}
}
