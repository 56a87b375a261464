// Package inspect looks for signs that a matrix is not what its user meant to test.
//
// Each check reads a sample, and reads more only to confirm a suspicion. NaN and infinity
// raise no suspicion, since a later stage reports them.
package inspect

import (
	"fmt"
	"regexp"
	"sync"

	"gowci/core/internal/fault"
	"gowci/core/internal/matrix"
	"gowci/core/internal/work"
	"gowci/core/terms"
)

// Inspector adds what it finds to its warnings.
type Inspector struct {
	*fault.Warnings
	Team *work.Team
	terms.Names
	Columns     []int32 // where each column lies in the caller's matrix; nil if all are used
	IsDistances bool
	Lenient     bool // warn where a test would refuse
}

// inspection is an inspector at work on one matrix.
type inspection struct {
	Inspector
	x    matrix.Source
	n, d int
}

func (c Inspector) of(x matrix.Source) *inspection {
	n, d := x.Dims()
	return &inspection{c, x, n, d}
}

// pattern compiles at first use.
func pattern(expression string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
}

// Data checks the caller's matrix. It ends the call if that holds distances or
// similarities in place of features.
func (c Inspector) Data(x matrix.Source) {
	m := c.of(x)
	if c.IsDistances {
		m.checkRowNames()
		m.checkZeroDistances()
		return
	}
	m.checkLayout()
	m.checkLogs()
	m.checkDominance()
}

// checkLayout looks for rows that are not observations, and columns that are not features.
func (m *inspection) checkLayout() {
	m.checkRowNames()
	m.checkColumnNames()
	m.checkSymmetry()
	m.checkNeighbours()
	m.checkEmbedding()
	m.checkHeader()
	m.checkTotals()
}

func (m *inspection) name(column int) string {
	if m.ColumnName == nil {
		return ""
	}
	return m.ColumnName(column)
}

// describe is how a message refers to a column.
func (m *inspection) describe(column int) string {
	if name := m.name(column); name != "" {
		return fmt.Sprintf("column '%s'", name)
	}
	if m.Columns != nil {
		column = int(m.Columns[column])
	}
	return fmt.Sprintf("column %d", column+m.Base)
}

// spell chooses the code that the user's language would use.
func (c Inspector) spell(python, r string) string {
	if c.Base == terms.BaseR {
		return r
	}
	return python
}
