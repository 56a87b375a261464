package marker

import (
	"cmp"
	"math"
	"testing"

	"gowci/core/internal/labeling"
	"gowci/core/internal/matrix/matrixtest"
	"gowci/core/internal/work"
)

func TestTheAUCCountsEveryPair(t *testing.T) {
	for seed := range 40 {
		random, reference := matrixtest.Random(seed), []int{Rest, 1}[seed%2]
		labels, values := make([]int32, 60), make([]float64, 60)
		for i := range labels {
			labels[i], values[i] = int32(i%4-1), float64(random.IntN(7)-3)/float64(1+seed)
		}
		var wins, pairs float64
		for i, own := range values {
			for j, other := range values {
				if labels[i] == 0 && labels[j] > 0 && (reference == Rest || int(labels[j]) == reference) {
					wins += float64(cmp.Compare(own, other)+1) / 2
					pairs++
				}
			}
		}
		effects := make([]Effect, 3)
		matrixtest.Do(t, func(team *work.Team) {
			NewScorer(team, labels, 3, reference).Score(team, effects, labeling.Range(60), values)
		})
		if math.Abs(effects[0].AUC-wins/pairs) > 1e-12 {
			t.Errorf("seed %d: the AUC is %v, want %v", seed, effects[0].AUC, wins/pairs)
		}
	}
}
