package classify

import (
	"gowci/core/internal/kernel"
	"gowci/core/internal/linalg"
	"gowci/core/internal/rows"
	"gowci/core/internal/work"
)

// batchOffsets fits each row as its cluster's mean plus its batch's offset, by least squares.
// Batch means alone would take a batch's mix of clusters for its offset.
func batchOffsets(team *work.Team, x rows.Rows, labels []int32, clusterMeans [][]float64) [][]float64 {
	_, d := x.Dims()
	batches, k, b := x.Batches().Of, len(clusterMeans), len(x.Batches().Sizes)
	means, offsets := linalg.Vectors[float64](team, k, d), x.Means(team, batches, b)
	counts, sizes := linalg.Vectors[float64](team, b, k), make([]float64, b)
	for i, batch := range batches {
		counts[batch][labels[i]]++
		sizes[batch]++
	}
	// The rows are taken less their clusters' means, so that a distant cluster costs no digits.
	for batch, held := range counts {
		team.Poll()
		for cluster, count := range held[:k] {
			if count > 0 {
				kernel.Axpy(offsets[batch], -count/sizes[batch], clusterMeans[cluster])
			}
		}
	}

	// The normal equations of the corrections to those means, with the offsets eliminated.
	system := linalg.NewDense[float64](team, k, k)
	for batch, held := range counts {
		team.Poll()
		for cluster, count := range held[:k] {
			if count > 0 {
				system.Row(cluster)[cluster] += count
				kernel.Axpy(system.Row(cluster), -count/sizes[batch], held)
				kernel.Axpy(means[cluster], -count, offsets[batch])
			}
		}
	}
	factor := newCholesky(team, k)
	factor.factorise(team, &system, 1e-6)
	for batch, held := range counts {
		team.Poll()
		for cluster, weight := range factor.solve(held)[:k] {
			kernel.Axpy(offsets[batch], -weight/sizes[batch], means[cluster])
		}
	}
	return offsets
}
