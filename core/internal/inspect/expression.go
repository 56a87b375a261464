package inspect

import (
	"math"

	"gowci/core/internal/matrix"
	"gowci/core/terms"
)

// Features is [Inspector.Data] for a call that describes one feature at a time. It never refuses, and
// reads little enough to suit a sparse matrix.
func (c Inspector) Features(x matrix.Source) {
	c.Lenient = true
	m := c.of(x)
	m.checkLayout()
	m.checkLogs()
	if correctedSource().MatchString(m.Source) {
		m.Add(terms.WarnCorrected, "%s looks corrected for batches, and a correction invents and hides differences "+
			"in single features; take markers from the normalised values, %s",
			m.Source, m.spell("with layer= or use_raw=True", "such as the RNA assay, with assay.type"))
	}
}

var correctedSource = pattern(`(?i)integrat|(^|[^n])corrected|reconstructed|combat|mnn|harmony|scanorama`)

// Survey gathers what a sample of columns shows about the scale of a matrix.
type Survey struct {
	rows    int
	columns map[int]*columnSummary
}

type columnSummary struct {
	low, high           float64
	hasFractions, moved bool
}

// NewSurvey prepares for a matrix of n rows and d columns.
func NewSurvey(n, d int) *Survey {
	s := &Survey{n, map[int]*columnSummary{}}
	for _, j := range spread(d, 256) {
		s.columns[j] = new(columnSummary)
	}
	return s
}

// Add takes a column's values, of which zeros may be left out. Different columns may be added at once.
func (s *Survey) Add(column int, values []float64) {
	summary := s.columns[column]
	if summary == nil {
		return
	}
	low, high, atLow := math.Inf(1), math.Inf(-1), 0
	if len(values) < s.rows {
		low, high = 0, 0
	}
	var total, squares float64
	for _, value := range values {
		if math.IsNaN(value) {
			continue
		}
		if value < low {
			low, atLow = value, 0
		}
		if value == low {
			atLow++
		}
		high, total, squares = max(high, value), total+value, squares+value*value
		summary.hasFractions = summary.hasFractions || !isWhole(value)
	}
	n := float64(s.rows)
	mean := total / n
	deviation := math.Sqrt(squares/n - mean*mean)
	isStandardised := math.Abs(mean) < 1e-3 && math.Abs(deviation-1) < 0.01+1/n
	hasMovedZeros := low < 0 && !isWhole(low) && atLow >= max(3, s.rows/10) && math.Abs(mean) < deviation/2
	summary.low, summary.high, summary.moved = low, high, isStandardised || hasMovedZeros
}

// Scale warns if the surveyed values are raw counts, or were centred.
func (c Inspector) Scale(s *Survey) {
	extent, varying, moved := matrix.NewExtent(), 0, 0
	for _, column := range s.columns {
		extent.Add(column.low, column.high)
		extent.HasFractions = extent.HasFractions || column.hasFractions
		if column.low < column.high {
			varying++
		}
		if column.moved {
			moved++
		}
	}
	if extent.LooksLikeCounts() {
		c.Add(terms.WarnRawCounts, "X looks like raw counts, in which the depth of each sample moves every feature; "+
			"take markers from normalised and log-transformed counts")
	}
	if 4*moved > varying {
		c.Add(terms.WarnScaled, "X looks centred or scaled, so its zeros have moved and fraction_in, fraction_out and "+
			"mean_difference say little; take markers from the values before scaling, %s",
			c.spell("in AnnData with layer= or use_raw=True", "with assay.type"))
	}
}
