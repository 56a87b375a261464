package core

import (
	"cmp"

	"gowci/core/internal/fault"
	"gowci/core/internal/limits"
	"gowci/core/internal/matrix"
	"gowci/core/internal/sigclust"
	"gowci/core/internal/study"
	"gowci/core/internal/work"
)

// CheckMemory returns an [ErrorMemory] if [SigClust] on n by d data would not fit
// beside extra bytes that the caller is about to allocate.
func CheckMemory(n, d int, extra float64, options Options) error {
	settings := options.settings()
	if err := cmp.Or(matrix.CheckShape(n, d), settings.Check()); err != nil {
		return err
	}
	if !(extra >= 0) {
		return fault.Invalid("the extra bytes must not be negative, got %v", extra)
	}
	return study.AdviseOnSize(CheckBytes(sigclust.TestBytes(n, d, 1, &settings)+extra), n, d)
}

// CheckBytes returns an [ErrorMemory] if the machine, the process's cgroups or its
// limits would not allow it that many more bytes.
func CheckBytes(need float64) error { return limits.CheckMemory(need) }

// CheckDims fails unless [Design.Dims] could choose these among so many columns.
func CheckDims(dims []int32, columns int) error { return study.CheckDims(dims, columns) }

// AdoptEnvironment takes the variables that limit threads and memory from lookup. It is
// for shared libraries, in which Go's own copy of the environment dates from loading.
// A Go program has no need of it.
func AdoptEnvironment(lookup func(name string) string) { limits.AdoptEnvironment(lookup) }

// Progress counts a call's steps, and may be read while the call runs.
type Progress struct{ steps work.Progress }

// Draws returns the steps made and planned: null draws, or in a valley call rows or comparisons.
// A tree changes its plan as it grows.
func (p *Progress) Draws() (done, total int64) { return p.steps.Done.Load(), p.steps.Total.Load() }

func (p *Progress) counter() *work.Progress {
	if p == nil {
		return nil
	}
	return &p.steps
}
