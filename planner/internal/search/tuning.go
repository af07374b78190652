package search

// The rounds.
const (
	firstRoundWork    = 150_000
	roundGrowth       = 4   // so that all earlier rounds add only a third
	firstWidth        = 8   // enough to prove most books of the paper's size
	proofDaring       = 3   // a sweep that may end in a proof is worth starting too wide
	mostOrdersToProve = 400 // beyond this, work goes to better plans before proofs
)

// roundShares are percentages of a round's work.
type roundShares struct{ prices, lumps, beam, improve, proof, solo int64 }

var (
	sharesToProve   = roundShares{prices: 5, lumps: 30, beam: 20, improve: 15, proof: 35}
	sharesToImprove = roundShares{prices: 5, lumps: 15, beam: 45, improve: 20, proof: 20}
	sharesAlone     = roundShares{prices: 5, lumps: 15, beam: 15, improve: 10, proof: 5, solo: 55}
)

// The sketch.
const (
	sketchLevelsPerCustomer = 1500 // beyond this it is worth its work
	sketchLevels            = 150
	sketchSteps             = 60
)

// The sweep for one customer.
const (
	firstWindow    = 0.05 // of the gap
	windowExponent = 4    // the work grows at most about as this power of the window
	leastWidening  = 1.1
	mostWidening   = 2.5
)

const manyLevelsPerCustomer = 100
