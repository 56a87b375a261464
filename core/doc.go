// Package core implements Weighted SigClust (Keefe and Marron 2023), a test of
// whether two clusters, even very unequal ones, are more than one Gaussian
// would show.
//
// [SigClust] and [Compare] test splits, [Cluster] finds one, [WCI] scores one
// and [Tree] handles more than two clusters. Rows are observations. No function
// changes its input, all are safe for concurrent use, and all stop soon after
// their context ends. Other failures are of type [*Error].
package core

// Version is the release of gowci.
const Version = "0.3.0"
