package lumps

// These numbers change how high the bound gets with the work, never whether it is true.

// The size of the table.
const (
	rowsPerOrder    = 10 // a guess, until they are counted
	workPerCell     = 0.75
	leastSteps      = 15 // a table is made coarse enough to afford this many
	fewestCells     = 64 // with fewer, the cells blur the lumps away
	cellsPerOrder   = 12 // of a batch, likewise, as each order can blur its length by a cell
	mostCells       = 2048
	lookBackBatches = 3 // idle time beyond this many batches is too dear to need detail
)

// A step is good or bad by the share it gains of what the aggregate promised.
const (
	priceSteps    = 150  // to the prices from which the potentials start
	firstStep     = 0.02 // of the gap
	goodStep      = 0.5
	badStep       = 0.5
	stepAfterGood = 1.4
	stepAfterFair = 1.1
	stepAfterBad  = 0.96
	coverWeight   = 0.3 // of a slot's price against a single potential, in a step's direction
)
