package marker

import (
	"cmp"
	"math"
	"slices"

	"gowci/core/internal/fault"
	"gowci/core/internal/inspect"
	"gowci/core/internal/labeling"
	"gowci/core/internal/limits"
	"gowci/core/internal/matrix"
	"gowci/core/internal/study"
	"gowci/core/internal/work"
	"gowci/core/terms"
)

// Table is the effect of every feature in every cluster.
type Table struct {
	X         matrix.Source // all of the caller's rows and columns
	Labels    []int32       // from 0, or -1 to leave a row out
	Clusters  int
	Reference int // a cluster, or [Rest]

	effects []Effect // for each feature in use, one for each cluster
}

// Bytes is the memory that it needs, with a result of so many features for each cluster.
func (t *Table) Bytes(s *study.Study, threads, listed int) float64 {
	perCluster := 32*float64(s.D) + (limits.ResultCopies+2)*48*float64(min(listed, s.D))
	return matrix.ByColumns(t.X).Bytes(threads) + float64(threads*BytesPerRow)*float64(len(t.Labels)) +
		float64(t.Clusters)*perCluster + s.DesignBytes
}

// Score fills the table, and adds any doubts about the matrix to the study's.
func (t *Table) Score(team *work.Team, s *study.Study) {
	matrix.CheckIndices(team, t.X)
	s.Inspector(team).Features(s.Whole)
	s.Inspector(team).Codes(s.RowsInUse(s.Whole))
	places := labeling.Range(s.D)
	if s.Dims != nil {
		places = labeling.Places(s.Dims, s.D+s.NUnusedFeatures)
	}
	t.effects = make([]Effect, s.D*t.Clusters)
	scorers := make([]*Scorer, team.Threads())
	for worker := range scorers {
		scorers[worker] = NewScorer(team, t.Labels, t.Clusters, t.Reference)
	}
	survey := inspect.NewSurvey(len(t.Labels), s.D)
	matrix.ByColumns(t.X).EachColumn(team, func(worker, j int, rows []int32, values []float64) {
		place := int(places[j])
		if place < 0 {
			return
		}
		if bad := scorers[worker].Score(team, t.effects[place*t.Clusters:][:t.Clusters], rows, values); bad >= 0 {
			work.Abort(fault.BadEntry(int(rows[bad]), j, values[bad]))
		}
		survey.Add(place, values)
	})
	s.Inspector(team).Scale(survey)
}

// Ranked is a feature, by its place among those in use.
type Ranked struct {
	Feature int32
	Effect
}

// Best returns up to count of a cluster's features, by AUC and then by mean difference. The reference has none.
func (t *Table) Best(cluster, count int, direction terms.Direction) (best []Ranked) {
	if cluster == t.Reference {
		return nil
	}
	merit := func(excess float64) float64 {
		return [...]float64{excess, -excess, math.Abs(excess)}[direction] // up, down or both
	}
	for j := range len(t.effects) / t.Clusters {
		if effect := t.effects[j*t.Clusters+cluster]; direction == terms.DirectionBoth || merit(effect.AUC-0.5) > 0 {
			best = append(best, Ranked{int32(j), effect})
		}
	}
	slices.SortFunc(best, func(a, b Ranked) int {
		return cmp.Or(
			cmp.Compare(merit(b.AUC-0.5), merit(a.AUC-0.5)),
			cmp.Compare(merit(b.MeanDifference), merit(a.MeanDifference)),
			cmp.Compare(a.Feature, b.Feature),
		)
	})
	return best[:min(count, len(best))]
}
