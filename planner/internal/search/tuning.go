package search

// These numbers change how fast the search is, never whether it is right. They
// were fitted to generated books of all four classes, from 50 to 50,000 orders.

// The rounds.
const (
	firstRoundWork        = 150_000
	roundGrowth           = 4   // so that all earlier rounds add only a third
	firstWidth            = 8   // enough to prove most books of the paper's size
	manyLevelsPerCustomer = 100 // beyond this, rough prices give no useful plan
	mostClimbSteps        = 120
)

// roundShares are percentages of a round's work. The proof gets the rest.
type roundShares struct{ prices, lumps, beam, improve int64 }

// A plan that a whole round has not improved is likely the cheapest.
var (
	sharesWhileImproving = roundShares{prices: 5, lumps: 15, beam: 40, improve: 20}
	sharesOnceStalled    = roundShares{prices: 3, lumps: 15, beam: 17, improve: 5}
)

// The deepening. Its steps are given as the factor by which the work grows.
const (
	firstTargetShare = 20 // the first target closes one part in this many of the gap
	leastExponent    = 4  // the work grows at least as this power of the target's height above the price bound
	leastDeepening   = 1.5
	mostDeepening    = 5
	deepeningAim     = 0.6 // of the work left
	proofDaring      = 1.5 // a sweep that may end in a proof is worth the risk of running out
	unfinishedWork   = 3
	growthKept       = 0.8 // as better bounds between two sweeps hide how fast the work grows
)
