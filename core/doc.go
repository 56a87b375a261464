// Package core answers "are these clusters really there?", above all where one of them is tiny.
//
// It implements Weighted SigClust (Keefe and Marron 2023), which asks whether a split is stronger than one
// Gaussian would show. Real data is never Gaussian, so it also has a valley test, which asks whether a
// stretch of low density separates two groups.
//
//	                    Weighted SigClust                       valley test
//	two groups          [SigClust], [Compare]                   [ValleyTest]
//	any number          [Tree]                                  [ValleyTree]
//	every pair                                                  [CompareClusters]
//	without a test      [Cluster], [WCI], [Index], [Wishbone]
//
// [Markers] finds the features that set clusters apart, and [Predict] places new rows.
//
// Rows are observations. No function changes its input, all are safe for concurrent use, and all stop
// soon after their context ends. Other failures are of type [*Error].
package core

// Version is the release of gowci.
const Version = "0.4.0"
