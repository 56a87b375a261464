package core

import (
	"gowci/core/internal/labeling"
	"gowci/core/internal/linalg"
	"gowci/core/internal/memory"
	"gowci/core/internal/null"
	"gowci/core/internal/search"
	"gowci/core/internal/tree"
	"gowci/core/internal/valley"
)

// Sizes are in bytes and held as floats, which cannot overflow.

// CheckMemory returns an [ErrorMemory] if [SigClust] on n by d data would not fit
// beside extra bytes that the caller is about to allocate.
func CheckMemory(n, d int, extra float64, options Options) error {
	if err := checkShape(n, d); err != nil {
		return err
	}
	if err := options.check(); err != nil {
		return err
	}
	if !(extra >= 0) {
		return invalid("the extra bytes must not be negative, got %v", extra)
	}
	return CheckBytes(testBytes(n, d, 1, &options) + extra)
}

// CheckBytes returns an [ErrorMemory] if the machine, the process's cgroups or its
// limits would not allow it that many more bytes.
func CheckBytes(need float64) error {
	release, err := memory.Reserve(need)
	release()
	return err
}

// searchBytes is one searcher with its points.
func searchBytes(n, components int) float64 { return float64(n) * (100 + 12*float64(components)) }

func centredBytes(n, d int) float64 { return (8*float64(n+8) + 24) * float64(linalg.Stride(d)) }

// analysisBytes covers the working copy, its decomposition and the search.
func analysisBytes(n, d, gs, components int) float64 {
	smaller := min(n, d)
	components = min(components, smaller)
	square := float64(linalg.Stride(smaller)) * float64(linalg.Stride(smaller))
	return centredBytes(n, d) + 8*(2*square+float64(components)*float64(smaller)) +
		searchBytes(n, components) + 20*float64(n)*float64(gs)
}

// drawBytes covers the workers, for draws of n rows by columns.
func drawBytes(n, columns int, o *Options) float64 {
	components := min(o.NComponents, columns, n)
	rows, width := float64(n+8), float64(linalg.Stride(columns)+16)
	steps := float64(linalg.LanczosSteps(columns+16, components))
	worker := 4*width*(rows+steps+float64(components)) + 8*steps*float64(components) + searchBytes(n, components)
	if worker += search.BucketBytes(n, columns, components); o.Batch != nil {
		worker += 40 * rows
	}
	if o.Refine {
		worker += search.ShortlistBytes(n)
	}
	if o.Null == NullRotation || o.Null == NullAuto { // a tree may choose to rotate
		worker += 4 * rows * float64(null.ReflectorBlock(columns))
	}
	if null.UsesGram(n, columns, o.Refine) {
		worker += 4 * rows * float64(linalg.Stride(n))
	}
	return worker*float64(min(threadCount(o.NThreads), o.NSim)) + 16*float64(n)*float64(len(o.G))
}

// resultCopies allows for the copies of a result that the C ABI and its caller make.
const resultCopies = 3

func nullResultBytes(o *Options) float64 {
	return resultCopies * 12 * float64(o.NSim) * float64(len(o.G))
}

func testBytes(n, d, labelings int, o *Options) float64 {
	atOnce := min(threadCount(o.NThreads), labelings+len(o.G)-1) // valley tests
	working := analysisBytes(n, d, len(o.G), o.NComponents) + valley.Bytes(n, d) + float64(atOnce-1)*valley.TestBytes(n)
	if o.Remote == nil {
		working = max(working, drawBytes(n, min(d, 2*n), o))
	}
	each := nullResultBytes(o) + resultCopies*(float64(32+4*len(o.G))*float64(n)+16*float64(d))
	return working + each*float64(labelings)
}
func valleyBytes(n, d int) float64 { return valley.Bytes(n, d) + resultCopies*20*float64(n) }

// treeBytes covers the lists of rows and nodes, and the means of the given clusters.
func treeBytes(s *study, plan tree.Plan) float64 {
	return 100*float64(s.n) + centredBytes(len(labeling.Distinct(plan.Labels)), s.d)
}
