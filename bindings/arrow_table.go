package bindings

import (
	"fmt"
	"slices"
	"sort"
	"unsafe"

	"github.com/apache/arrow/go/v17/arrow/cdata"

	"gowci/core"
)

// Table is a [core.Matrix] that reads Arrow batches in place. It calls a
// producer only from Close, on the caller's thread.
type Table struct {
	// Labels is the label column of [NewTable], or nil.
	Labels *Labels

	layout            *layout
	batches           []batch
	owned             []*arrowArray
	rows, checkedRows int
}

type batch struct {
	end     int // the row after its last
	rows    int
	columns []numbers
}

// NewTable returns an empty table. It only reads the struct ArrowSchema. Label
// names the column that is not a feature, or is nil.
func NewTable(schema unsafe.Pointer, label *string) (*Table, error) {
	if label == nil {
		return NewTableExcept(schema, nil)
	}
	t, err := NewTableExcept(schema, []string{*label})
	if err == nil {
		t.Labels = t.layout.named[0]
	}
	return t, err
}

// NewTableExcept is [NewTable] for any number of columns that are not features. They
// may have missing values.
func NewTableExcept(schema unsafe.Pointer, names []string) (*Table, error) {
	l, err := newLayout((*arrowSchema)(schema), names)
	if err != nil {
		return nil, err
	}
	return &Table{layout: l}, nil
}

// Append moves a struct ArrowArray into the table, even if it then fails.
func (t *Table) Append(array unsafe.Pointer) error {
	source := (*arrowArray)(array)
	moved := *source
	source.release = 0
	t.owned = append(t.owned, &moved)
	if moved.length == 0 {
		return nil
	}
	rows, err := moved.slots(0, moved.length)
	if err != nil {
		return err
	}
	if err := t.checkRoom(int(rows.count)); err != nil {
		return err
	}
	if row := rows.firstNull(); row >= 0 {
		return badValue(t.rows+row, "row {row} of X is null; drop it")
	}
	if t.layout.text != nil {
		return t.appendText(rows)
	}

	b := batch{t.rows + int(rows.count), int(rows.count), make([]numbers, len(t.layout.columns))}
	for k := range b.columns {
		if b.columns[k], err = t.readColumn(rows, &t.layout.columns[k]); err != nil {
			return err
		}
	}
	for _, labels := range slices.Concat(t.layout.named, t.layout.index) {
		if err := t.appendLabels(rows, labels); err != nil {
			return err
		}
	}
	if t.Labels != nil {
		if row := slices.Index(t.Labels.Codes[t.rows:], -1); row >= 0 {
			return badValue(t.rows+row, "label column '%s' is missing a value at row {row}; label that row or drop it",
				t.Labels.Name)
		}
	}
	t.batches, t.rows = append(t.batches, b), b.end
	return nil
}

func (t *Table) appendLabels(rows span, labels *Labels) error {
	values, err := t.field(rows, labels.child)
	if err != nil {
		return err
	}
	return labels.append(values)
}

// appendText gathers cells until there are enough to say why they are text.
func (t *Table) appendText(rows span) error {
	rows.count = min(rows.count, MaxCells)
	if t.appendLabels(rows, t.layout.text) != nil || len(t.layout.text.Codes) >= MaxCells {
		return t.refuseText()
	}
	return nil
}

func (t *Table) refuseText() error {
	return TextColumn{Name: t.layout.text.Name, Cells: t.layout.text.cells(), Header: t.layout.header}.Refusal()
}

// checkRoom stops an endless stream once the working copy could no longer fit. It
// asks again whenever the table has grown by an eighth.
func (t *Table) checkRoom(added int) error {
	rows := t.rows + added
	if rows < t.checkedRows+t.checkedRows/8 {
		return nil
	}
	t.checkedRows = rows
	return core.CheckBytes(8 * float64(rows) * float64(t.layout.features+8))
}

func (t *Table) field(rows span, child int) (span, error) {
	if t.layout.children < 0 {
		return rows, nil
	}
	return rows.child(child, t.layout.children, 1)
}

func (t *Table) readColumn(rows span, c *column) (numbers, error) {
	values, err := t.field(rows, c.child)
	if err != nil {
		return nil, err
	}
	row := values.firstNull()
	if c.isList && row < 0 {
		if values, err = values.child(0, 1, c.width); err != nil {
			return nil, err
		}
		row = values.firstNull()
		if row >= 0 {
			row /= c.width
		}
	}
	if row >= 0 {
		return nil, t.missingValue(rows, c, row)
	}
	return values.numbers(c.leaf)
}

// missingValue tells a gap in the data from an empty row or column.
func (t *Table) missingValue(rows span, c *column, row int) error {
	hasValue := func(c column, row int) bool {
		values, err := t.field(rows, c.child)
		return err != nil || !values.isNull(row)
	}
	columnIsEmpty := t.rows == 0 && rows.count > 2
	for i := 0; i < int(rows.count) && columnIsEmpty; i++ {
		columnIsEmpty = !hasValue(*c, i)
	}
	advice := "impute it, or drop that row or column"
	isFilled := func(c column) bool { return hasValue(c, row) }
	if columnIsEmpty {
		advice = "that column " + emptyColumn
	} else if len(t.layout.columns) > 1 && !slices.ContainsFunc(t.layout.columns, isFilled) {
		advice = "that row is empty, as from a blank line or a note in a file; drop it"
	}
	return badValue(t.rows+row, "X has a missing value (null) at row {row}, column '%s'; %s", c.name, advice)
}

// Finish checks a table that has all of its batches.
func (t *Table) Finish() error {
	if t.layout.text != nil {
		return t.refuseText()
	}
	return t.checkColumns(CheckColumn)
}

// CheckIdentifiers applies [CheckIdentifier] to a complete table. [Table.Finish] does that and more.
func (t *Table) CheckIdentifiers() error { return t.checkColumns(CheckIdentifier) }

func (t *Table) checkColumns(check func(x core.Matrix, column int, name string) error) error {
	for _, c := range t.layout.columns {
		if !c.isList && t.layout.children > 0 {
			if err := check(t, c.first, c.name); err != nil {
				return err
			}
		}
	}
	return nil
}

// Contents is what a [Table] holds beside its numbers.
type Contents struct {
	Rows         int       `name:"n_rows"`
	FeatureNames []string  `name:"feature_names,optional"` // none for a lone array
	Columns      []*Labels `name:"columns"`                // in the order in which they were named
	Index        []*Labels `name:"index"`                  // the levels of a pandas index
}

// Contents describes a finished table.
func (t *Table) Contents() Contents {
	contents := Contents{Rows: t.rows, Columns: t.layout.named, Index: t.layout.index}
	for feature := 0; feature < t.layout.features && t.layout.children > 0; feature++ {
		contents.FeatureNames = append(contents.FeatureNames, t.FeatureName(feature))
	}
	return contents
}

// Close releases every batch.
func (t *Table) Close() {
	for _, array := range t.owned {
		cdata.ReleaseCArrowArray(array.asC())
	}
	t.owned, t.batches = nil, nil
}

// Dims implements [core.Matrix].
func (t *Table) Dims() (rows, columns int) { return t.rows, t.layout.features }

// ReadTile implements [core.Matrix].
func (t *Table) ReadTile(dst []float64, stride, row, column, rows, columns int) {
	firstColumn := t.columnOf(column)
	for i, k := 0, sort.Search(len(t.batches), func(k int) bool { return t.batches[k].end > row }); i < rows; k++ {
		b := &t.batches[k]
		height, skipped := min(rows-i, b.end-row-i), row+i-(b.end-b.rows)
		for j, index := 0, firstColumn; j < columns; index++ {
			c := &t.layout.columns[index]
			within := column + j - c.first
			width := min(columns-j, c.width-within)
			b.columns[index].copyTile(dst[i*stride+j:], stride, skipped*c.width+within, c.width, height, width)
			j += width
		}
		i += height
	}
}

func (t *Table) columnOf(feature int) int {
	columns := t.layout.columns
	return sort.Search(len(columns), func(k int) bool { return columns[k].first+columns[k].width > feature })
}

// FeatureName names a feature for error messages.
func (t *Table) FeatureName(feature int) string {
	c := t.layout.columns[t.columnOf(feature)]
	if c.isList {
		return fmt.Sprintf("%s[%d]", c.name, feature-c.first)
	}
	return c.name
}
