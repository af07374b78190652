package search

// These numbers change how fast the search is, never whether it is right. They
// were fitted to generated books of all four classes, from 50 to 5,000 orders.

// The rounds.
const (
	firstRoundWork    = 150_000
	roundGrowth       = 4 // so that all earlier rounds add only a third
	firstWidth        = 8 // enough to prove most books of the paper's size
	proofDaring       = 3 // a sweep that may end in a proof is worth starting too wide
	widest            = 1 << 28
	mostOrdersToProve = 400 // beyond this, work goes to better plans before proofs
)

// roundShares are percentages of a round's work.
type roundShares struct{ prices, lumps, beam, improve, proof, solo int64 }

var (
	sharesToProve   = roundShares{prices: 5, lumps: 30, beam: 20, improve: 15, proof: 35}
	sharesToImprove = roundShares{prices: 5, lumps: 15, beam: 45, improve: 20, proof: 20}
	sharesAlone     = roundShares{prices: 5, lumps: 15, beam: 15, improve: 10, proof: 5, solo: 55}
)

// The ascents. A step is good or bad by the share it gains of what the mix promised.
const (
	shortClimb      = 30 // steps
	firstStepSize   = 0.15
	laterStepSize   = 0.25
	warmStepSize    = 0.3 // from prices that suited a similar problem
	goodStep        = 0.5
	badStep         = 0.14
	stepAfterGood   = 1.4
	stepAfterFair   = 1.02
	stepAfterBad    = 0.96
	patience        = 8 // steps without a gain, after which the step is halved
	mostNewDemand   = 0.7
	priceFloor      = 0.6  // of the mean price; lets a price of zero move
	leastFirstPrice = 0.12 // of what the average unit of time saves

	manyLevelsPerCustomer = 100
	mostRideWork          = 20_000_000 // for one customer at one set of prices
)

// The sketch.
const (
	sketchLevelsPerCustomer = 1500 // beyond this it is worth its work
	sketchLevels            = 150
	sketchSteps             = 60
)

// The lumps bound.
const (
	lumpRowsPerOrder  = 10 // a guess, until they are counted
	workPerCell       = 0.75
	leastLumpSteps    = 15
	fewestCells       = 64 // with fewer, the cells blur the lumps away
	mostCells         = 2048
	lookBackBatches   = 3    // idle time beyond this many batches is too dear to need detail
	firstLumpStep     = 0.02 // of the gap
	badLumpStep       = 0.5
	lumpStepAfterFair = 1.1
	coverWeight       = 0.3
)

// The sweep.
const (
	fewestTables       = 8
	mostTables         = 32
	tablesPerRepricing = 8 // one in this many is replaced each time
	repricingShare     = 0.6
	leastFillings      = 16  // even a narrow sweep needs a choice of batches
	firstLift          = 0.1 // of the spread of the live nodes' bounds
	paceAim            = 0.9
	hurriedBy          = 4 // how much too wide a sweep is taken to be if it had to hurry
)

// The sweep for one customer.
const (
	workPerPoint   = 7
	firstWindow    = 0.05 // of the gap
	windowExponent = 4    // the work grows at most about as this power of the window
	leastWidening  = 1.1
	mostWidening   = 2.5
)

// The parts that the improver and the explanations solve.
const (
	partSize       = 80 // orders
	partSteps      = 10
	partWidth      = 32
	partTables     = 4
	partRepricing  = 0.3
	mostPartWork   = 50_000_000
	leastRoundWork = 500_000

	fewestStretches, mostStretches      = 2, 10
	customersInReach                    = 4 // a stretch's reach in turns is cut by this, so that stretches overlap
	ordersPerSlot                       = 3 // the most that a slot's orders count towards a part's size
	singlesShare                        = 0.3
	leastSinglesReach, mostSinglesReach = 4, 64 // turns per single order wanted
	singlesNoise                        = 3

	trialSize      = 40
	trialWidth     = 16
	leastTrialWork = 2_000_000
	mostTrialWork  = 20_000_000
)
