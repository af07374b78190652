package lagrange

// How callers climb. These numbers change how fast the search is, never whether
// it is right. They were fitted to generated books of 50 to 5,000 orders.
const (
	ShortClimb    = 30   // steps
	FirstStepSize = 0.15 // from FirstPrices
	LaterStepSize = 0.25 // from an earlier climb's prices
	WarmStepSize  = 0.3  // from prices that suited a similar problem
)

// A step is good or bad by the share it gains of what the aggregate promised.
const (
	goodStep      = 0.5
	badStep       = 0.14
	stepAfterGood = 1.4
	stepAfterFair = 1.02
	stepAfterBad  = 0.96
	patience      = 8   // steps without a gain, after which the step is halved
	mostNewPlane  = 0.7 // so that one plane never wipes out the aggregate
)

const (
	priceFloor      = 0.6        // of the mean price; lets a price of zero move
	leastFirstPrice = 0.12       // of what the average unit of time saves
	mostRideWork    = 20_000_000 // for one customer at one set of prices
)

// The shaping of prices and pivots.
const (
	piecesPerCustomer = 100
	piecesPerBatch    = 8   // more gain nothing, and make routes slower
	firstShapeStep    = 0.3 // in the logarithm of a multiplier
	lastShapeStep     = 0.02
	stepsPerFit       = 5

	// The shares of the latest value in the running means.
	newInMean, newInSquare, newInLength = 0.5, 0.1, 0.2
)
