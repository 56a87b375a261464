package valley

// Every number that enters the p-value is here, under the step of docs/valley-formula.md that uses it.
// Changing one needs a new [MethodVersion].

// Step 1: the rows.
const (
	glancedRows      = 1024 // the rows that decide whether features are coarse or tied
	fewestKinds      = 10   // with fewer kinds of row, copies count
	chanceExponent   = 1.5  // copies count once if rows agree by a chance below kinds^-this
	tiedShare        = 0.05 // a feature is tied if this share of its values are repeats
	fewestRepeats    = 2    // and at least so many
	noisePerStep     = 0.5  // the noise that fills the gap beside a tied value
	fewFeatures      = 20.0 // with more, ties smooth each other and the noise shrinks
	wildRadii        = 3.0  // a wild row lies this many median radii from the centre and from all others
	wildReach        = 0.5  // and this part of its own radius from all others
	maxComponents    = 50   // that are kept
	rowsPerComponent = 3    // the fewest rows for each of them
	truncatedRounds  = 4    // of a large matrix's subspace iteration
)

// FewestMinority is the least k of step 2, the bound. One row is an outlier.
const FewestMinority = 2

// rungs are the numbers of leading components that a split is tested on, besides all of them.
var rungs = []int{1, 2, 3, 5, 8, 12, 20, 30}

// Step 3: the scores.
const (
	bulkShare      = 0.75 // a batch with more of its rows on the smaller side is turned round
	misplacedShare = 0.4  // of the smaller group: the most rows that a cut in the dip may misplace
	RareRows       = 8    // fewer rows make a rare group, and fewer spacings no flank
	flankEdge      = 8    // a flank leaves out one part in this many at each end
)

// Step 4: the valley route.
const (
	widestPart    = 4    // a window holds at most one spacing in this many
	fewestAbove   = 2    // spacings above a window, since one is no density
	TopComponents = 3    // where a curve, a grid or a chain of clusters shows
	middleReach   = 0.25 // of the distance between the sides: rows this near to halfway are middle rows
	fewestMiddle  = 3    // fewer of those show no bend
	bendWeight    = 0.3  // the extra depth asked of a valley, for each squared deviation of bend
)

// Step 5: the tail route.
const (
	tailExponent  = 1.25   // evens out the spacings of a t(4) tail
	tailRowsPower = 1.5    // the tail route pays rows^this × components × minority / tailAllowance
	tailAllowance = 3200.0 // the charge is 1 up to here
	tailSearch    = 3.0    // and this much more after a search
	priorFreedom  = 2      // how firmly a row is presumed to have the typical noise
	shrinkPower   = 0.35   // how far a noisy row is drawn in
)

// The floors that keep rounding error out of those steps.
const (
	leastVariance    = 1e-11  // of the first component's; less gives scores that are not orthogonal to five digits
	leastUnexplained = 1e-12  // of 1 - R²
	leastSlack       = 1e-9   // of 1 - leverage
	leastSpacing     = 1e-12  // of the range of the scores
	leastOffLine     = 1e-12  // of a row's squared length: its squared distance from the line
	leastSquare      = 1e-100 // of that distance in any case
	tiny             = 1e-300 // of a divisor, or of the argument of a log
)
