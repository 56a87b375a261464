package valley

// These are all of the method's tuned constants. docs/valley-formula.md shows where each enters, and
// changing one needs a new [MethodVersion].

// Preparing the rows.
const (
	glancedRows      = 1024 // the rows that decide whether features are coarse or tied
	fewestKinds      = 10   // with fewer kinds of row, copies count
	chanceExponent   = 1.5  // copies count once if rows agree by a chance below kinds^-this
	tiedShare        = 0.05 // a feature is tied if this share of its values are repeats
	noisePerStep     = 0.5  // the noise that fills the gap beside a tied value
	fewFeatures      = 20.0 // with more, ties smooth each other and the noise shrinks
	wildRadii        = 3.0  // a wild row lies this many median radii from the centre and from all others
	maxComponents    = 50   // that are kept
	rowsPerComponent = 3    // the fewest rows for each of them
	iterations       = 4    // the rounds of a large matrix's truncated decomposition
)

// rungs are the numbers of leading components that a split is tested on, besides all of them.
var rungs = []int{1, 2, 3, 5, 8, 12, 20, 30}

// Testing a split.
const (
	misplacedShare = 0.4    // of the smaller group: the most rows that a cut in the dip may misplace
	bulkShare      = 0.75   // a batch with more of its rows on the smaller side is turned round
	rareRows       = 8      // fewer rows make a rare group, and fewer spacings no flank
	flankEdge      = 8      // a flank leaves out one part in this many at each end
	topComponents  = 3      // where a curve, a grid or a chain of clusters shows
	bendWeight     = 0.3    // the extra depth asked of a valley, for each squared deviation of bend
	tailExponent   = 1.25   // evens out the spacings of a t(4) tail
	tailRowsPower  = 1.5    // the tail route pays rows^this × components × minority / tailAllowance
	tailAllowance  = 3200.0 // the charge is 1 up to here
	tailSearch     = 3.0    // and this much more after a search
	shrinkPower    = 0.35   // how far a noisy row is drawn in
)

// Proposing splits. These affect which split is tested, and not the p-value of given labels.
const (
	sampleRows      = 512    // more rows than this are sampled
	farRows         = 96     // of the sample, the farthest from the centre
	sweptComponents = 10     // components that are cut one by one
	branchesTried   = 12     // the subtrees, or the lines between them, that a tree proposes
	manyRows        = 4096   // beyond this, a node or a side is large enough for the shortcuts that say so
	decisiveLogP    = -100.0 // a large node takes a given split this strong at once
	maxRecuts       = 6      // rounds of polishing a split
	shortlist       = 8      // splits that are tested among rare groups, and again among larger ones
	dipCutsTried    = 3      // the deepest dips along lines that are tested
	alikeWithin     = 5      // splits are alike if they differ in under one row in this many of the smaller side
	nearlyAsGood    = 0.5    // of the best log p-value: a more prominent split may be this much weaker
	closeWithin     = 0.25   // of the distance between the sides: a whole batch this close joins the smaller
)

// Growing the tree.
const (
	ownShare     = 0.7  // of a given cluster's rows must lie on its side
	extremeRadii = 8.0  // a wild row this many median radii out is also kept from the rules for new rows
	outlierLevel = 0.01 // the chance that a t(4) tail leaves an outlier
)
