// Package inspect looks for signs that a matrix is not what its user meant to test.
//
// Each check reads a sample, and reads more only to confirm a suspicion. NaN and infinity
// raise no suspicion, since a later stage reports them.
package inspect

import (
	"fmt"

	"gowci/core/internal/reduce"
	"gowci/core/internal/work"
)

// BaseR is the base of R, the one host that counts from 1.
const BaseR = 1

// Context is what the host knows of a matrix beside its numbers.
type Context struct {
	Source     string
	RowNames   []string         // at most the first 200
	ColumnName func(int) string // may be nil
	Base       int              // what rows and columns count from: 0, or [BaseR]
	Metric     string
	Columns    []int32 // where each column lies in the caller's matrix; nil if all are used
	Lenient    bool    // warn where a test would refuse
}

// Finding is a reason for doubt.
type Finding struct{ Code, Message string }

// The codes of a [Finding].
const (
	GenesInRows    = "genes_in_rows"
	Embedding      = "embedding"
	Unlogged       = "unlogged"
	Symmetric      = "symmetric"
	DominantColumn = "dominant_column"
	ColumnSplit    = "column_split"
	NumericHeader  = "numeric_header"
	TotalRow       = "total_row"
	MissingCode    = "missing_code"

	SamplesInColumns = "samples_in_columns"
	Graph            = "neighbour_graph"
	RawCounts        = "raw_counts"
	Scaled           = "scaled"
	Corrected        = "corrected"
)

// Data checks the caller's matrix. It ends the call if that holds distances or
// similarities in place of features.
func Data(team *work.Team, x reduce.Source, c Context) []Finding {
	m := newMatrix(team, x, c)
	if c.Metric == "precomputed" {
		m.checkRowNames()
		m.checkZeroDistances()
		return m.findings
	}
	m.checkLayout()
	m.checkLogs()
	m.checkDominance()
	return m.findings
}

// checkLayout looks for rows that are not observations, and columns that are not features.
func (m *matrix) checkLayout() {
	m.checkRowNames()
	m.checkColumnNames()
	m.checkSymmetry()
	m.checkNeighbours()
	m.checkEmbedding()
	m.checkHeader()
	m.checkTotals()
}

// matrix is one inspection.
type matrix struct {
	Context
	team     *work.Team
	x        reduce.Source
	n, d     int
	findings []Finding
}

func newMatrix(team *work.Team, x reduce.Source, c Context) *matrix {
	n, d := x.Dims()
	return &matrix{Context: c, team: team, x: x, n: n, d: d}
}

func (m *matrix) warn(code, format string, args ...any) {
	m.findings = append(m.findings, Finding{code, fmt.Sprintf(format, args...)})
}

func (m *matrix) name(column int) string {
	if m.ColumnName == nil {
		return ""
	}
	return m.ColumnName(column)
}

// describe is how a message refers to a column.
func (m *matrix) describe(column int) string {
	if name := m.name(column); name != "" {
		return fmt.Sprintf("column '%s'", name)
	}
	if m.Columns != nil {
		column = int(m.Columns[column])
	}
	return fmt.Sprintf("column %d", column+m.Base)
}

// spell chooses the code that the user's language would use.
func (c Context) spell(python, r string) string {
	if c.Base == BaseR {
		return r
	}
	return python
}
