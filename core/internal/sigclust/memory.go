package sigclust

import (
	"gowci/core/internal/limits"
	"gowci/core/internal/linalg"
	"gowci/core/internal/matrix"
	"gowci/core/internal/rows"
	"gowci/core/internal/sigclust/null"
	"gowci/core/internal/sigclust/search"
	"gowci/core/internal/valley"
	"gowci/core/terms"
)

// Sizes are in bytes and held as floats, which cannot overflow.

// searchBytes is one searcher with its points.
func searchBytes(n, components int) float64 { return float64(n) * (100 + 12*float64(components)) }

// AnalysisBytes covers the working copy, its decomposition and the search.
func AnalysisBytes(n, d, gs, components int) float64 {
	smaller := min(n, d)
	components = min(components, smaller)
	square := float64(linalg.Stride(smaller)) * float64(linalg.Stride(smaller))
	return matrix.CentredBytes(n, d) + 8*(2*square+float64(components)*float64(smaller)) +
		searchBytes(n, components) + 20*float64(n)*float64(gs)
}

// drawBytes covers the workers, for draws of n rows by columns.
func drawBytes(n, columns int, o *Settings) float64 {
	components := min(o.NComponents, columns, n)
	padded, width := float64(n+8), float64(linalg.Stride(columns)+16)
	steps := float64(linalg.LanczosSteps(columns+16, components))
	worker := 4*width*(padded+steps+float64(components)) + 8*steps*float64(components) + searchBytes(n, components)
	worker += search.BucketBytes(n, columns, components)
	if o.HasBatches {
		worker += 40 * padded
	}
	if o.Refine {
		worker += search.ShortlistBytes(n)
	}
	if o.Null == terms.NullRotation || o.Null == terms.NullAuto { // a tree may choose to rotate
		worker += 4 * padded * float64(null.ReflectorBlock(columns))
	}
	if null.UsesGram(n, columns, o.Refine) {
		worker += 4 * padded * float64(linalg.Stride(n))
	}
	return worker*float64(min(limits.Threads(o.NThreads), o.NSim)) + 16*float64(n)*float64(len(o.G))
}

func nullResultBytes(o *Settings) float64 {
	perDraw := limits.ResultCopies * 12 * float64(len(o.G))
	if o.Host != nil { // each also comes as text in a reply, and is decoded by itself
		perDraw += 200 + 60*float64(len(o.G))
	}
	return perDraw * float64(o.NSim)
}

// TestBytes is the peak of [Test].
func TestBytes(n, d, labelings int, o *Settings) float64 {
	atOnce := min(limits.Threads(o.NThreads), labelings+len(o.G)-1) // valley tests
	working := AnalysisBytes(n, d, len(o.G), o.NComponents) + valley.Bytes(rows.Shape{N: n, D: d}, atOnce)
	if o.Host == nil {
		working = max(working, drawBytes(n, min(d, 2*n), o))
	}
	each := nullResultBytes(o) + limits.ResultCopies*(float64(32+4*len(o.G))*float64(n)+16*float64(d))
	return working + each*float64(labelings)
}
