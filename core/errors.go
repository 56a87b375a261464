package core

import (
	"gowci/core/internal/fault"
	"gowci/core/terms"
)

// Error is a failure of a call. It has a Kind, a Row and Column (from 0, or -1),
// and a Text in which Message(base) fills in {row} and {column}.
type Error = fault.Error

// ErrorKind says whose fault an [Error] is.
type ErrorKind = fault.Kind

// The kinds of [Error].
const (
	ErrorValue    = fault.Value    // bad data, labels or options
	ErrorMemory   = fault.Memory   // the job needs more memory than is available
	ErrorInternal = fault.Internal // a recovered panic
)

// The codes of a [Warning]. Package terms also lists all of those about the matrix itself.
const (
	WarnOutlier          = terms.WarnOutlier
	WarnInflatedNoise    = terms.WarnInflatedNoise
	WarnLabelsBeatSearch = terms.WarnLabelsBeatSearch
	WarnRawCounts        = terms.WarnRawCounts
	WarnConstantNull     = terms.WarnConstantNull
	WarnCollapsed        = terms.WarnCollapsed
	WarnUnusedStructure  = terms.WarnUnusedStructure
	WarnNoValley         = terms.WarnNoValley
	WarnNothingTested    = terms.WarnNothingTested
	WarnConfounded       = terms.WarnConfounded
	WarnScattered        = terms.WarnScattered
	WarnSpelling         = terms.WarnSpelling
	WarnNoiseLabel       = terms.WarnNoiseLabel
	WarnIgnoreUnmatched  = terms.WarnIgnoreUnmatched
	WarnNonEuclidean     = terms.WarnNonEuclidean
	WarnLinkageMetric    = terms.WarnLinkageMetric
	WarnOtherSource      = terms.WarnOtherSource
	WarnOtherComponents  = terms.WarnOtherComponents
	WarnAtypical         = terms.WarnAtypical
	WarnCannotReject     = terms.WarnCannotReject
	WarnNearCopies       = terms.WarnNearCopies
	WarnMissingCode      = terms.WarnMissingCode
)
