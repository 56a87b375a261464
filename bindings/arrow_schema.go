package bindings

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/apache/arrow/go/v17/arrow"

	"gowci/bindings/foreign"
)

// arrowSchema is struct ArrowSchema of the Arrow C data interface. Formats are
// checked here because Arrow's importer panics on some and hides errors in others.
type arrowSchema struct {
	format, name, metadata foreign.Pointer[byte]
	flags, childCount      int64
	children               foreign.Pointer[foreign.Pointer[arrowSchema]]
	dictionary             foreign.Pointer[arrowSchema]
	release, privateData   uintptr
}

// LevelType is what the text of a label stands for.
type LevelType int

// The types of label, numbered as in gowci.h.
const (
	LevelsString LevelType = iota
	LevelsInteger
	LevelsBoolean
	LevelsFloat
)

var leafTypes = map[string]arrow.DataType{
	"c": arrow.PrimitiveTypes.Int8, "C": arrow.PrimitiveTypes.Uint8,
	"s": arrow.PrimitiveTypes.Int16, "S": arrow.PrimitiveTypes.Uint16,
	"i": arrow.PrimitiveTypes.Int32, "I": arrow.PrimitiveTypes.Uint32,
	"l": arrow.PrimitiveTypes.Int64, "L": arrow.PrimitiveTypes.Uint64,
	"e": arrow.FixedWidthTypes.Float16, "f": arrow.PrimitiveTypes.Float32, "g": arrow.PrimitiveTypes.Float64,
	"u": arrow.BinaryTypes.String, "U": arrow.BinaryTypes.LargeString, "vu": arrow.BinaryTypes.StringView,
	"b": arrow.FixedWidthTypes.Boolean,
}

func levelType(t arrow.DataType) LevelType {
	switch id := t.ID(); {
	case arrow.IsInteger(id):
		return LevelsInteger
	case arrow.IsFloating(id) || id == arrow.FLOAT16:
		return LevelsFloat
	case id == arrow.BOOL:
		return LevelsBoolean
	default:
		return LevelsString
	}
}

// column is a child of the table that holds one feature, or a list of them.
type column struct {
	name         string
	child        int
	leaf         arrow.DataType
	isList       bool
	first, width int // the features that it holds
}

// layout says how to read the batches of a schema.
type layout struct {
	children     int // of each batch, or -1 if the batch is itself the only column
	columns      []column
	features     int
	named, index []*Labels
	header       []string // the names of all but the index
	text         *Labels  // a column of text among the features, which is read only to be refused
}

func (s *arrowSchema) childList() ([]*arrowSchema, error) {
	if s.childCount < 0 || s.childCount > math.MaxInt32 || s.childCount > 0 && !s.children.IsReal() {
		return nil, Misuse("the Arrow schema claims %d children that it does not have", s.childCount)
	}
	var children []*arrowSchema
	for _, child := range s.children.Slice(s.childCount) {
		if !child.IsReal() {
			return nil, Misuse("the Arrow schema has a null child")
		}
		children = append(children, child.Get())
	}
	return children, nil
}

func newLayout(schema *arrowSchema, names []string) (*layout, error) {
	l, fields := &layout{children: -1}, []*arrowSchema{schema}
	if foreign.Text(schema.format) == "+s" && schema.extension() == "" {
		var err error
		if fields, err = schema.childList(); err != nil {
			return nil, err
		}
		l.children = len(fields)
	}
	for _, name := range names {
		labels, err := findLabels(fields, name)
		if err != nil {
			return nil, err
		}
		l.named = append(l.named, labels)
	}
	l.columns = make([]column, 0, len(fields))
	indexNames := schema.indexNames()
	for child, field := range fields {
		name := foreign.Text(field.name)
		if slices.Contains(indexNames, name) || isUnnamedIndex(name) {
			// An index of another type is no feature either, but gives no names.
			if index, err := newLabels(field, child); err == nil && field.extension() == "" {
				l.index = append(l.index, index)
			}
			continue
		}
		l.header = append(l.header, name)
		if l.text != nil || slices.Contains(names, name) {
			continue
		}
		if err := l.addFeatures(field, child); err != nil {
			return nil, err
		}
	}
	return l, nil
}

func (l *layout) addFeatures(field *arrowSchema, child int) error {
	c, err := newColumn(field)
	if err == nil {
		c.child, c.first = child, l.features
		l.columns, l.features = append(l.columns, c), l.features+c.width
	} else if describe(field) == "text" {
		l.text, err = newLabels(field, child)
	}
	return err
}

func findLabels(fields []*arrowSchema, name string) (*Labels, error) {
	isNamed := func(field *arrowSchema) bool { return foreign.Text(field.name) == name }
	child := slices.IndexFunc(fields, isNamed)
	if child < 0 {
		absent := AbsentColumn{Name: name}
		for _, field := range fields {
			absent.Header = append(absent.Header, foreign.Text(field.name))
		}
		return nil, absent.Refusal()
	}
	if slices.ContainsFunc(fields[child+1:], isNamed) {
		return nil, badValue(-1, "X has more than one column named '%s'; rename one", name)
	}
	return newLabels(fields[child], child)
}

func newColumn(field *arrowSchema) (column, error) {
	c := column{name: foreign.Text(field.name), width: 1}
	if size, isList := strings.CutPrefix(foreign.Text(field.format), "+w:"); isList && field.extension() == "" {
		width, badSize := strconv.ParseInt(size, 10, 32)
		children, err := field.childList()
		if badSize != nil || width < 1 || err != nil || len(children) != 1 {
			return c, Misuse("column '%s' is an empty or malformed fixed-size list", c.name)
		}
		c.isList, c.width, field = true, int(width), children[0]
	}
	c.leaf = leafTypes[foreign.Text(field.format)]
	if foreign.Text(field.format) == "n" {
		return c, TypeError(fmt.Sprintf("column '%s' of X %s", c.name, emptyColumn))
	}
	if c.leaf == nil || field.dictionary.IsReal() || field.extension() != "" || levelType(c.leaf) == LevelsString ||
		levelType(c.leaf) == LevelsBoolean {
		return c, TypeError(fmt.Sprintf("column '%s' of X holds %s, not integers or floats; %s",
			c.name, describe(field), remedy(field)))
	}
	return c, nil
}

// remedy suggests a cast only where that gives measurements, and not codes.
func remedy(field *arrowSchema) string {
	switch format := foreign.Text(field.format); {
	case field.extension() != "":
		return "drop it, or convert it to plain numbers if it is a measurement"
	case format == "b":
		return "drop it, name it as labels or batch, or cast it to integers"
	case format == "+s":
		return "flatten it into columns, or drop it"
	case format == "+l" || format == "+L":
		return "cast it to a fixed-size list, or drop it"
	case labelType(field) != nil:
		return "drop it, or name it as labels or batch"
	default:
		return "drop it, or cast it to floats if it is a measurement"
	}
}

func describe(field *arrowSchema) string {
	format := foreign.Text(field.format)
	switch {
	case field.extension() != "":
		return fmt.Sprintf("values of the extension type %q", field.extension())
	case field.dictionary.IsReal():
		return "categories"
	case format == "u" || format == "U" || format == "vu":
		return "text"
	case format == "b":
		return "booleans"
	case format == "n":
		return "only nulls"
	case strings.HasPrefix(format, "t"):
		return "dates or times"
	case strings.HasPrefix(format, "d:"):
		return "decimals"
	case format == "+s":
		return "nested columns"
	case format == "+l" || format == "+L":
		return "lists without a fixed size"
	default:
		return fmt.Sprintf("values of Arrow format %q", format)
	}
}
