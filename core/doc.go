// Package core answers "are these clusters really there?", above all where one of them is tiny.
//
// It has two tests. The valley test asks whether a stretch of low density separates two groups, and suits
// real data, which is never Gaussian. Weighted SigClust (Keefe and Marron 2023) asks whether a split is
// stronger than one Gaussian would show.
//
//	                    valley test         Weighted SigClust
//	two groups          [ValleyTest]        [SigClust], [Compare]
//	any number          [ValleyTree]        [Tree]
//	every pair          [CompareClusters]
//	without a test                          [Cluster], [WCI], [Index]
//
// [Markers] finds the features that set clusters apart, and [Predict] places new rows.
//
// Rows are observations. No function changes its input, all are safe for concurrent use, and all stop
// soon after their context ends. Other failures are of type [*Error].
package core

// Version is the release of gowci.
const Version = "0.4.0"
