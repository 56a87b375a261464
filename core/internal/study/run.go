package study

import (
	"context"
	"errors"
	"slices"

	"gowci/core/internal/fault"
	"gowci/core/internal/inspect"
	"gowci/core/internal/metric"
	"gowci/core/internal/reduce"
	"gowci/core/internal/resources"
	"gowci/core/internal/sparse"
	"gowci/core/internal/truncated"
	"gowci/core/internal/work"
)

// Job is what a call asks of [Study.Run].
type Job struct {
	Threads int
	Bytes   float64 // its own working memory
	IsTest  bool    // a p-value rests on the samples being independent
	// MayTruncate lets a large matrix come as a [truncated.Matrix], which starts from Seed.
	MayTruncate bool
	Seed        uint64
}

// IsLarge says whether the samples are too many for the exact decomposition.
func (s *Study) IsLarge() bool { return s.Metric != Precomputed && truncated.Suits(s.N, s.D) }

// IsTruncated says whether [Study.Run] treated them so.
func (s *Study) IsTruncated() bool {
	_, isTruncated := s.X.(*truncated.Matrix)
	return isTruncated
}

// HasLargeRows is [Study.IsLarge] for the rows in use.
func (s *Study) HasLargeRows() bool { return s.Metric != Precomputed && truncated.Suits(s.Rows.Dims()) }

// Run calls body once s.X is ready, if the memory that it needs is there.
func (s *Study) Run(ctx context.Context, job Job, body func(*work.Team)) error {
	truncates, amongKept := job.MayTruncate && s.HasLargeRows(), false // how the rows in an error are counted
	s.isTest = job.IsTest
	err := resources.Run(ctx, job.Threads, job.Bytes+s.bytes(job, truncates), func(team *work.Team) {
		sparse.Check(team, s.Whole)
		if sparse.Is(s.Whole) && !truncates {
			s.Whole = sparse.Dense(team, s.Whole)
			s.Rows = s.rowsInUse()
		}
		s.inspect(team, job)
		if s.Metric == Precomputed {
			s.scale(team)
		}
		amongKept = s.Kept != nil
		if truncates {
			if s.Replicates != nil && sparse.IsByColumn(s.Rows) { // their means are read row by row
				s.Rows = sparse.ByRows(team, s.Rows)
			}
			s.Rows = truncated.New(team, s.Rows, truncated.Settings{
				Unit: s.Metric.IsAngular(), Centred: s.Metric == Correlation, Seed: job.Seed,
			})
		} else if s.Metric.IsAngular() {
			s.Rows = metric.UnitRows(team, s.Rows, s.Metric == Correlation)
		}
		s.X = s.Rows
		if s.Replicates != nil {
			if large, isLarge := s.Rows.(*truncated.Matrix); isLarge {
				s.X = large.Precise(team)
			} else {
				work.Must(reduce.FirstBadEntry(team, s.Rows, 0))
			}
			s.X = s.average(s.X)
			if truncates && s.IsLarge() {
				s.X = truncated.New(team, s.X, truncated.Settings{Seed: job.Seed})
			}
		} else if job.IsTest {
			s.Warnings.AddFindings(inspect.Copies(team, s.Rows, s.Kept, s.Context()))
		}
		body(team)
	})
	var located *fault.Error
	if errors.As(err, &located) && amongKept && located.Row >= 0 {
		located.Row = int(s.Kept[located.Row])
	}
	if !job.MayTruncate && s.HasLargeRows() {
		err = AdviseOnSize(err)
	}
	return AmongAllColumns(err, s.Dims)
}

// AdviseOnSize adds the ways round it to Weighted SigClust's refusal of a large matrix.
func AdviseOnSize(err error) error {
	var failure *fault.Error
	if errors.As(err, &failure) && failure.Kind == fault.Memory {
		failure.Text += ". Weighted SigClust needs a dense copy and its whole spectrum, so give it principal " +
			"components; or use valley_test, valley_tree or compare_clusters, which read a large matrix in place"
	}
	return err
}

// bytes is the memory of what Run prepares.
func (s *Study) bytes(job Job, truncates bool) (need float64) {
	threads := resources.Threads(job.Threads)
	switch {
	case truncates:
		need = truncated.Bytes(s.Rows, threads)
	case sparse.Is(s.Whole):
		need = reduce.Bytes(s.Whole.Dims()) + sparse.RowBytes(s.Whole, threads)
	}
	n, _ := s.Rows.Dims()
	if s.Metric == Precomputed {
		need += metric.ScalingBytes(n)
	}
	return need + s.DesignBytes
}

func (s *Study) inspect(team *work.Team, job Job) {
	c := s.Context()
	c.Lenient = c.Lenient || !job.IsTest
	s.Warnings.AddFindings(inspect.Data(team, s.Whole, c))
	if s.Metric != Precomputed {
		s.Warnings.AddFindings(inspect.Codes(team, s.Rows, c))
	}
	for _, labels := range s.rowLabels {
		s.Warnings.AddFindings(inspect.Given(team, s.Rows, labels, c))
	}
}

func (s *Study) scale(team *work.Team) {
	const worthWarning = 0.05
	s.Rows, s.NonEuclideanShare = metric.Scale(team, s.Whole, s.Kept)
	if s.NonEuclideanShare > worthWarning {
		s.Warnings.Add(WarnNonEuclidean, "%.0f%% of these distances is not Euclidean and was dropped; such "+
			"distances bend one population into curves that can pass for clusters, so confirm a finding on the "+
			"features or their logs", 100*s.NonEuclideanShare)
	}
}

// Doubts returns the warnings about the input, and about these clusters of the samples.
func (s *Study) Doubts(team *work.Team, labels []int32) Warnings {
	found := slices.Clone(s.Warnings)
	if s.Metric != Precomputed {
		found.AddFindings(inspect.Split(team, s.rowsInUse(), OfRows(s, labels), s.Context()))
	}
	if s.isTest && s.Replicates == nil {
		found.AddFindings(inspect.LoneCopies(team, s.Rows, labels, s.Kept, s.Context()))
	}
	return found
}

// RequireVariance ends the call unless the samples vary.
func (s *Study) RequireVariance(varies bool) {
	switch {
	case varies:
	case s.Batches != nil:
		work.Abort(fault.Invalid("X has no variance within its batches: all the rows of each are identical"))
	case s.Metric.IsAngular():
		work.Abort(fault.Invalid("X has no variance: all of its rows are the same but for their scale"))
	default:
		work.Abort(fault.Invalid("X has no variance: all of its rows are identical"))
	}
}

// Centre returns the samples, centred within batches. It ends the call unless they vary.
func (s *Study) Centre(team *work.Team) *reduce.Centred {
	data := reduce.Centre(team, s.X).WithinBatches(team, s.Batches)
	s.RequireVariance(data.D > 0)
	return data
}
