package bindings

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/apache/arrow/go/v17/arrow"

	"gowci/bindings/foreign"
	"gowci/core"
)

// Labels is a column that is not a feature.
type Labels struct {
	Name   string    `name:"name"`
	Codes  []int32   `name:"codes"`  // for each row, an index into Levels, or -1 if it is missing
	Levels []string  `name:"levels"` // in order of appearance
	Type   LevelType `name:"level_type"`
	// Ranks has each level's place in the column's dictionary, if that is ordered.
	Ranks []int32 `name:"ranks,optional"`

	child         int
	values, index arrow.DataType // index is nil unless the column is a dictionary
	isOrdered     bool
	codeOf        map[string]int32

	bytes, checkedBytes float64
}

func newLabels(field *arrowSchema, child int) (*Labels, error) {
	l := &Labels{Name: foreign.Text(field.name), child: child, values: labelType(field), codeOf: map[string]int32{}}
	if field.dictionary.IsReal() {
		const dictionaryOrdered = 1 // a flag of the C data interface
		l.index, l.isOrdered = l.values, field.flags&dictionaryOrdered != 0
		if l.index == nil || levelType(l.index) != LevelsInteger {
			return nil, Misuse("dictionary column '%s' has indices that are not integers", l.Name)
		}
		field = field.dictionary.Get()
		l.values = labelType(field)
	}
	if l.values == nil || field.dictionary.IsReal() {
		return nil, TypeError(fmt.Sprintf("label column '%s' holds %s; cast it to strings or integers",
			l.Name, describe(field)))
	}
	l.Type = levelType(l.values)
	return l, nil
}

// labelType also takes dates, by which batches often go.
func labelType(field *arrowSchema) arrow.DataType {
	format := foreign.Text(field.format)
	if format == "tdD" {
		return arrow.FixedWidthTypes.Date32
	}
	for unit, prefix := range []string{"tss:", "tsm:", "tsu:", "tsn:"} {
		if strings.HasPrefix(format, prefix) {
			return &arrow.TimestampType{Unit: arrow.TimeUnit(unit)}
		}
	}
	return leafTypes[format]
}

func (l *Labels) append(rows span) error {
	source, position := rows, func(row int) int { return row }
	if l.index != nil {
		dictionary := rows.dictionary.Get()
		if dictionary == nil {
			return errMalformed
		}
		indices, err := rows.numbers(l.index)
		if err != nil {
			return err
		}
		source = span{} // a column of nothing but nulls has an empty dictionary
		if dictionary.length > 0 {
			if source, err = dictionary.slots(0, dictionary.length); err != nil {
				return err
			}
		}
		position = func(row int) int { return int(numberAt(indices, row)) }
	}
	var text func(i int) (string, bool)
	if source.count > 0 {
		values, err := source.borrow(l.values)
		if err != nil {
			return err
		}
		defer values.Release()
		text = l.textOf(source, values)
	}
	for row := range int(rows.count) {
		code := int32(-1)
		if !rows.isNull(row) {
			i := position(row)
			if i < 0 || i >= int(source.count) {
				return errMalformed
			}
			if level, present := text(i); present {
				code = l.code(level)
			}
			if l.isOrdered && len(l.Ranks) < len(l.Levels) {
				l.Ranks = append(l.Ranks, int32(i))
			}
		}
		if err := l.checkRoom(); err != nil {
			return err
		}
		l.Codes = append(l.Codes, code)
	}
	return nil
}

func (l *Labels) textOf(source span, values arrow.Array) func(i int) (text string, present bool) {
	if l.Type != LevelsFloat {
		return func(i int) (string, bool) { return values.ValueStr(i), !source.isNull(i) }
	}
	floats := newNumbers(source, values.DataType().ID())
	return func(i int) (string, bool) {
		value := numberAt(floats, i) + 0 // adding 0 turns -0 into 0
		return strconv.FormatFloat(value, 'g', -1, 64), !source.isNull(i) && !math.IsNaN(value)
	}
}

func (l *Labels) code(level string) int32 {
	const perLevel = 200 // here, and when it is handed to the host
	code, known := l.codeOf[level]
	if !known {
		// The text points into the producer's memory.
		code, level = int32(len(l.Levels)), strings.Clone(level)
		l.codeOf[level], l.Levels = code, append(l.Levels, level)
		l.bytes += perLevel + 2*float64(len(level))
	}
	return code
}

// checkRoom asks for as much memory again as the levels take, whenever they have doubled.
func (l *Labels) checkRoom() error {
	if l.bytes < 2*l.checkedBytes {
		return nil
	}
	l.checkedBytes = max(l.bytes, 1<<18)
	return core.CheckBytes(2 * l.checkedBytes)
}

// cells returns the text of each row, with "" where it is missing.
func (l *Labels) cells() []string {
	cells := make([]string, len(l.Codes))
	for row, code := range l.Codes {
		if code >= 0 {
			cells[row] = l.Levels[code]
		}
	}
	return cells
}
