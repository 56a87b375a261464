package classify

import (
	"slices"

	"gowci/core/internal/kernel"
	"gowci/core/internal/labeling"
	"gowci/core/internal/linalg"
	"gowci/core/internal/reduce"
	"gowci/core/internal/truncated"
	"gowci/core/internal/work"
)

// groupMeans returns the padded mean row of each of count groups.
func groupMeans(team *work.Team, x reduce.Source, groups []int32, count int) [][]float64 {
	_, d := x.Dims()
	means, members := linalg.Vectors[float64](team, count, d), labeling.Members(groups, count)
	if large, isLarge := x.(*truncated.Matrix); isLarge {
		for group, rows := range members {
			copy(means[group], large.Pick(rows).Mean(team))
		}
		return means
	}
	team.Each(count, func(_, group int) {
		rows := members[group]
		first, row := make([]float64, kernel.Pad(d)), make([]float64, kernel.Pad(d))
		x.ReadTile(first, d, int(rows[0]), 0, 1, d)
		for _, i := range rows[1:] {
			team.Poll()
			x.ReadTile(row, d, int(i), 0, 1, d)
			kernel.Axpy(row, -1, first) // so that an offset costs no digits
			kernel.Axpy(means[group], 1/float64(len(rows)), row)
		}
		kernel.Axpy(means[group], 1, first)
	})
	return means
}

// batchOffsets fits each row as its cluster's mean plus its batch's offset, by least squares.
// Batch means alone would take a batch's mix of clusters for its offset.
func batchOffsets(team *work.Team, x reduce.Source, labels, batches []int32, clusterMeans [][]float64) [][]float64 {
	_, d := x.Dims()
	k, b := len(clusterMeans), int(slices.Max(batches))+1
	means, offsets := linalg.Vectors[float64](team, k, d), groupMeans(team, x, batches, b)
	for cluster, mean := range clusterMeans {
		copy(means[cluster], mean)
	}
	counts, sizes := linalg.Vectors[float64](team, b, k), make([]float64, b)
	for i, batch := range batches {
		counts[batch][labels[i]]++
		sizes[batch]++
	}
	first := make([]float64, kernel.Pad(d))
	x.ReadTile(first, d, 0, 0, 1, d)
	for _, mean := range slices.Concat(means, offsets) {
		kernel.Axpy(mean, -1, first)
	}
	for cluster, rows := range labeling.Members(labels, k) {
		linalg.Scale(means[cluster], float64(len(rows))) // from here on, a sum
	}

	// The normal equations of the cluster means, with the offsets eliminated.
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

// shifted is a source with each row's batch offset removed.
type shifted struct {
	reduce.Source
	batches []int32
	offsets [][]float64
}

func (s shifted) ReadTile(dst []float64, stride, row, column, rows, columns int) {
	s.Source.ReadTile(dst, stride, row, column, rows, columns)
	for i := range rows {
		for j, offset := range s.offsets[s.batches[row+i]][column:][:columns] {
			dst[i*stride+j] -= offset
		}
	}
}
