package terms

// Null chooses how data with one cluster is simulated.
type Null int

// The null models.
const (
	NullAuto     Null = iota // NullSample with more rows than features, otherwise NullSoft
	NullSample               // Gaussian with the sample eigenvalues
	NullSoft                 // Gaussian with eigenvalues max(λ-τ, σ²)
	NullHard                 // Gaussian with eigenvalues max(λ, σ²)
	NullRotation             // the data under a random rotation; exact
)

// Choices returns the words for the values, in order.
func (Null) Choices() []string { return []string{"auto", "sample", "soft", "hard", "rotation"} }

// Noise chooses the background variance σ² of NullSoft and NullHard.
type Noise int

// The noise estimates.
const (
	NoiseAuto  Noise = iota // the smaller of a centred MAD and a Marchenko-Pastur estimate
	NoiseMAD                // the published estimate, from the MAD of all entries
	NoiseGiven              // Options.NoiseVariance
)

// Choices returns the words for the values, in order. NoiseGiven has none.
func (Noise) Choices() []string { return []string{"auto", "mad"} }

// Direction says which features count as markers.
type Direction int

// The directions.
const (
	DirectionUp   Direction = iota // higher in the cluster
	DirectionDown                  // lower in it
	DirectionBoth                  // furthest from an AUC of one half
)

// Choices returns the words for the values, in order.
func (Direction) Choices() []string { return []string{"up", "down", "both"} }

// Route names the assumption that a valley p-value rests on.
type Route string

// The routes.
const (
	RouteValley Route = "valley" // sparser than both sides, whatever the shape
	RouteTail   Route = "tail"   // further out than a t(4) tail would reach
)
