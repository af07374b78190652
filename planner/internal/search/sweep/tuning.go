package sweep

// These numbers change how fast a sweep is, never whether it is right.
const (
	fewestTables       = 8 // at a width of one; they grow as its fourth root
	mostTables         = 32
	tablesPerRepricing = 8   // one in this many is replaced each time
	repricingShare     = 0.6 // work on new prices, against that on labels
	firstLift          = 0.1 // of the spread of the live labels' bounds
	hurriedBy          = 4   // how much too wide a sweep is taken to be if it had to hurry
)

// Widest is the largest width.
const Widest = 1 << 28
