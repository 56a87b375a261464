package core

import "gowci/core/terms"

// The types that package terms defines, and documents field by field.
type (
	// Design is how a study was laid out: its batches, replicates and metric, and the rows and columns in use.
	Design = terms.Design
	// Names are the user's words for things, for checks and messages.
	Names = terms.Names
	// Metric says how far apart two rows are.
	Metric = terms.Metric
	// Labeling is a split for [Compare] to test.
	Labeling = terms.Labeling
	// Linkage says more about a tree's Merges.
	Linkage = terms.Linkage
	// Null chooses how data with one cluster is simulated.
	Null = terms.Null
	// Noise chooses the background variance of [NullSoft] and [NullHard].
	Noise = terms.Noise
	// Direction says which features count as markers.
	Direction = terms.Direction
	// Route names the assumption that a valley p-value rests on.
	Route = terms.Route
	// Classifier is what [Predict] needs of a tree.
	Classifier = terms.Classifier
	// Half is a part of a [Classifier].
	Half = terms.Half
	// PredictOptions are the settings of [Predict].
	PredictOptions = terms.PredictOptions
	// Prediction holds the clusters of new rows.
	Prediction = terms.Prediction
	// Warning is a reason to doubt a result.
	Warning = terms.Warning
)

// The values of those types.
const (
	MetricEuclidean   = terms.MetricEuclidean
	MetricCorrelation = terms.MetricCorrelation
	MetricCosine      = terms.MetricCosine
	MetricPrecomputed = terms.MetricPrecomputed

	NullAuto     = terms.NullAuto
	NullSample   = terms.NullSample
	NullSoft     = terms.NullSoft
	NullHard     = terms.NullHard
	NullRotation = terms.NullRotation

	NoiseAuto  = terms.NoiseAuto
	NoiseMAD   = terms.NoiseMAD
	NoiseGiven = terms.NoiseGiven

	DirectionUp   = terms.DirectionUp
	DirectionDown = terms.DirectionDown
	DirectionBoth = terms.DirectionBoth

	RouteValley = terms.RouteValley
	RouteTail   = terms.RouteTail
)

// BaseR is the Base of [Names] in R, the one host that counts from 1.
const BaseR = terms.BaseR
