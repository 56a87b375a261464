package core

import (
	"gowci/core/internal/fault"
	"gowci/core/internal/inspect"
	"gowci/core/internal/study"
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

// Warning is a reason to doubt a result.
type Warning struct {
	Code    string `name:"code"` // one of the Warn constants
	Message string `name:"message"`
}

// The codes of a [Warning]. docs/input.md explains them, and lists those about the matrix itself.
const (
	WarnOutlier          = study.WarnOutlier
	WarnInflatedNoise    = study.WarnInflatedNoise
	WarnLabelsBeatSearch = study.WarnLabelsBeatSearch
	WarnRawCounts        = study.WarnRawCounts
	WarnConstantNull     = study.WarnConstantNull
	WarnCollapsed        = study.WarnCollapsed
	WarnUnusedStructure  = study.WarnUnusedStructure
	WarnNoValley         = study.WarnNoValley
	WarnNothingTested    = study.WarnNothingTested
	WarnConfounded       = study.WarnConfounded
	WarnScattered        = study.WarnScattered
	WarnSpelling         = study.WarnSpelling
	WarnNoiseLabel       = study.WarnNoiseLabel
	WarnIgnoreUnmatched  = study.WarnIgnoreUnmatched
	WarnNonEuclidean     = study.WarnNonEuclidean
	WarnLinkageMetric    = study.WarnLinkageMetric
	WarnOtherSource      = study.WarnOtherSource
	WarnOtherComponents  = study.WarnOtherComponents
	WarnAtypical         = study.WarnAtypical
	WarnCannotReject     = study.WarnCannotReject
	WarnNearCopies       = inspect.NearCopies
	WarnMissingCode      = inspect.MissingCode
)

func warningsOf(found study.Warnings) (warnings []Warning) {
	for _, finding := range found {
		warnings = append(warnings, Warning(finding))
	}
	return warnings
}
