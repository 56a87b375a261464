package propose

// These decide which split is tested, and have no part in the p-value of given labels.
// Changing one needs a new [valley.MethodVersion].
const (
	sampleRows      = 512    // more rows than this are sampled
	farRows         = 96     // of the sample, the farthest from the centre
	sweptComponents = 10     // components that are cut one by one
	branchesTried   = 12     // the subtrees, or the lines between them, that a tree proposes
	manyRows        = 4096   // beyond this, a node or a side is large enough for the shortcuts that say so
	decisiveLogP    = -100.0 // a large node takes a given split this strong at once
	maxRecuts       = 6      // rounds of polishing a split
	leastGain       = 1e-6   // in the log of its bound, for one more round
	shortlist       = 8      // splits that are tested among rare groups, and again among larger ones
	dipCutsTried    = 3      // the deepest dips along lines that are tested
	alikeWithin     = 5      // splits are alike if they differ in under one row in this many of the smaller side
	nearlyAsGood    = 0.5    // of the best log p-value: a more prominent split may be this much weaker
	closeWithin     = 0.25   // of the distance between the sides: a whole batch this close joins the smaller
	OwnShare        = 0.7    // of a given cluster's rows must lie on a side, for it to belong there
	belongingShare  = 0.5    // of each side's rows must be of given clusters that belong there
	UsualLevel      = 0.05   // stands in for alpha where a call has none
)
