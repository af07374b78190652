package tariff_test

import (
	"testing"

	"batchplan/planner/internal/general/tariff"
	"batchplan/planner/internal/shop"
	"batchplan/planner/internal/shoptest"
)

func TestPenaltiesAndHorizonsAgreeWithTheChecker(t *testing.T) {
	for seed := range uint64(200) {
		p := shoptest.Random(seed, 4, shoptest.Mix(seed))
		table := tariff.New(p)
		shoptest.EachPlan(p, func(plan shop.Plan, count shop.Count) {
			var byOrder, byBatch int64
			for m, batches := range plan {
				for i, batch := range batches {
					ready := count.Ready[m][i]
					if ready > table.Horizon(m) {
						t.Fatalf("seed %d: %v is ready at %d, after the horizon %d", seed, plan, ready, table.Horizon(m))
					}
					var terms []*tariff.Term
					for _, j := range batch.Orders {
						terms = append(terms, table.Term(j, m))
						byOrder += table.Term(j, m).At(ready)
					}
					byBatch += tariff.StepAt(terms, ready).Cost + tariff.Hourly(terms, ready)
				}
			}
			if byOrder != count.Penalty || byBatch != count.Penalty {
				t.Fatalf("seed %d: %v pays %d by order and %d by batch, want %d", seed, plan, byOrder, byBatch, count.Penalty)
			}
		})
	}
}

// Steps must cover the times without gap or overlap, and nothing may rise within one.
func TestStepsHoldAsFarAsTheySay(t *testing.T) {
	for seed := range uint64(200) {
		table := tariff.New(shoptest.Random(seed, 6, shoptest.Mix(seed)&^shoptest.Huge))
		var batch []*tariff.Term
		for _, term := range table.On(0) {
			if term.Customer == table.On(0)[0].Customer {
				batch = append(batch, term)
			}
			for ready := range table.Horizon(0) {
				until := term.Until(ready)
				if until < ready || until > ready && (term.At(ready+1) != term.At(ready) || term.Until(ready+1) != until) {
					t.Fatalf("seed %d: order %d at %d holds until %d, but not a moment later", seed, term.Order, ready, until)
				}
			}
		}
		for ready := range table.Horizon(0) {
			step, next := tariff.StepAt(batch, ready), tariff.StepAt(batch, ready+1)
			if ready < step.From || ready > step.To || ready < step.To && next != step || ready == step.To && next.From != ready+1 {
				t.Fatalf("seed %d: at %d the step is %+v, and then %+v", seed, ready, step, next)
			}
		}
	}
}
