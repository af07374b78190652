package improve

// A subproblem gets little work, as many small ones gain more than a few large.
const (
	subproblemSize     = 80 // orders
	ascentSteps        = 10 // few, as the whole's prices are a good start
	beamWidth          = 32
	priceTables        = 4
	repricingShare     = 0.3
	mostSubproblemWork = 50_000_000
	leastRoundWork     = 500_000
)

// The shape of a neighbourhood is drawn at random within these limits.
const (
	fewestStretches, mostStretches      = 2, 10
	customersInReach                    = 4     // a stretch's reach in turns is cut by this, so that stretches overlap
	ordersPerSlot                       = 3     // the most that a slot's orders count towards a subproblem's size
	singlesShare                        = 0.3   // of the size
	leastSinglesReach, mostSinglesReach = 4, 64 // turns per single order wanted
	singlesNoise                        = 3     // the most by which chance raises an order's regret, as a multiple of it
)
