package search

const widest = 1 << 28

var (
	firstSteps         = 30
	firstStepSize      = 0.15
	trialSize          = 40
	trialWidth         = 16
	leastTrialWork     = 2_000_000
	mostTrialWork      = 30_000_000
	mostOrdersToProve  = 300
	goodStep           = 0.5
	stepAfterGood      = 1.4
	stepAfterFair      = 1.02
	badStep            = 0.14
	stepAfterBad       = 0.96
	priceFloor         = 0.6
	mostNewDemand      = 0.7
	leastFirstPrice    = 0.12
	leastFillings      = 16
	liftGrowth         = 2.0
	firstLift          = 0.1
	repriceSteps       = 20
	repricedAtOnce     = 0.25
	warmStepSize       = 0.15
	repricingShare     = 0.6
	fewestStretches    = 2.0
	stretchesSpread    = 5.0
	customersInReach   = 4
	ordersPerSlot      = 3
	singlesShare       = 0.3
	leastSinglesReach  = 4.0
	singlesReachSpread = 16.0
	singlesNoise       = 3.0
	partSteps          = 10
	partTables         = 4
	partRepricing      = 0.3
	mostPartWork       = 50_000_000
	partSize           = 80
	partWidth          = 32
	partSlack          = 0
	leastRoundWork     = 500_000
	firstWidth         = 8
	moreSteps          = 20.0
	stepsPerRootLevel  = 6.0
	laterStepSize      = 0.5
	firstRound         = 2.0
	roundGrowth        = 4
	beamShare          = 0.25
	improveShare       = 0.2
	proofAim           = 2.0
	beamAim            = 0.7
	mostTables         = 32.0
	fewestTables       = 2.0
	tablesGrowth       = 0.25
)
