package bindings

import (
	"math"
	"runtime"
	"slices"
	"strings"
	"testing"
	"unsafe"

	"github.com/apache/arrow/go/v17/arrow"
	"github.com/apache/arrow/go/v17/arrow/array"
	"github.com/apache/arrow/go/v17/arrow/cdata"
	"github.com/apache/arrow/go/v17/arrow/memory"
	"github.com/apache/arrow/go/v17/arrow/memory/mallocator"

	"gowci/bindings/foreign"
)

// importSlices exports parts of a table through the C interface, and reads them.
func importSlices(t *testing.T, fields []arrow.Field, rows string, label *string, cuts ...int64) (*Table, error) {
	allocator := memory.NewCheckedAllocator(mallocator.NewMallocator())
	whole, _, err := array.FromJSON(allocator, arrow.StructOf(fields...), strings.NewReader(rows))
	if err != nil {
		t.Fatal(err)
	}
	defer whole.Release()
	t.Cleanup(func() { allocator.AssertSize(t, 0) })

	var table *Table
	for k := 0; k+1 < len(cuts) && err == nil; k++ {
		var batch arrowArray
		var schema cdata.CArrowSchema
		cdata.ExportArrowArray(whole, batch.asC(), &schema)
		batch.offset, batch.length = cuts[k], cuts[k+1]-cuts[k]
		if table == nil {
			table = must(NewTable(unsafe.Pointer(&schema), label))
			t.Cleanup(table.Close)
		}
		cdata.ReleaseCArrowSchema(&schema)
		err = table.Append(unsafe.Pointer(&batch))
	}
	return table, err
}

var mixedFields = []arrow.Field{
	{Name: "a", Type: arrow.PrimitiveTypes.Int8, Nullable: true},
	{
		Name:     "kind",
		Type:     &arrow.DictionaryType{IndexType: arrow.PrimitiveTypes.Uint8, ValueType: arrow.BinaryTypes.String},
		Nullable: true,
	},
	{Name: "b", Type: arrow.FixedSizeListOf(2, arrow.PrimitiveTypes.Float32), Nullable: true},
}

const mixedRows = `[{"a": null, "kind": "unused", "b": [0, 0]}, {"a": 1, "kind": "y", "b": [2, 3]},
	{"a": 4, "kind": "x", "b": [5, 6]}, {"a": 7, "kind": "y", "b": [8, 9]},
	{"a": 0, "kind": "x", "b": [0, null]}, {"a": 0, "kind": null, "b": [0, 0]}]`

func TestTableReadsSlicedAndEmptyBatches(t *testing.T) {
	label := "kind"
	table := must(importSlices(t, mixedFields, mixedRows, &label, 1, 2, 2, 4))
	if got := readAll(table); !slices.Equal(got, []float64{1, 2, 3, 4, 5, 6, 7, 8, 9}) {
		t.Errorf("read %v", got)
	}
	corner := make([]float64, 2)
	table.ReadTile(corner, 1, 1, 2, 2, 1)
	if !slices.Equal(corner, []float64{6, 9}) || table.FeatureName(2) != "b[1]" {
		t.Errorf("read %v from %s", corner, table.FeatureName(2))
	}
	if l := table.Labels; !slices.Equal(l.Codes, []int32{0, 1, 0}) || !slices.Equal(l.Levels, []string{"y", "x"}) {
		t.Errorf("labels %+v", l)
	}
}

func TestNullsAreLocated(t *testing.T) {
	label := "kind"
	for text, cuts := range map[string][]int64{
		"row 0, column 'a'": {0, 3}, "row 3, column 'b'": {1, 3, 5}, "'kind' is missing a value at row 0": {5, 6},
	} {
		_, err := importSlices(t, mixedFields, mixedRows, &label, cuts...)
		if err == nil || !strings.Contains(err.Error(), text) {
			t.Errorf("got %v, want %q", err, text)
		}
	}
}

func TestHalfPrecision(t *testing.T) {
	for bits, want := range map[uint16]float64{
		0x0001: 0x1p-24, 0x03ff: 0x1p-14 - 0x1p-24, 0xc000: -2, 0x7bff: 65504, 0xfc00: math.Inf(-1),
	} {
		if got := decodeHalf(bits); got != want {
			t.Errorf("%#x is %v, want %v", bits, got, want)
		}
	}
}

// parseSchema reads words of the form format, format( children ) and format=
// followed by a dictionary. The word ? is a null pointer, and a word that ends in !
// claims children that it lacks.
func parseSchema(pins *runtime.Pinner, words *[]string, depth int) foreign.Pointer[arrowSchema] {
	if len(*words) == 0 || depth > 20 {
		return 0
	}
	word := (*words)[0]
	*words = (*words)[1:]
	text := func(s string) foreign.Pointer[byte] { return pinned(pins, append([]byte(s), 0)...) }
	s := arrowSchema{format: text(strings.TrimRight(word, "(=!")), name: text(string(rune('a' + len(*words)%4)))}
	switch word[len(word)-1] {
	case '?':
		return 0
	case '!':
		s.childCount, s.children = int64(len(word))-4, 8
	case '=':
		s.dictionary = parseSchema(pins, words, depth+1)
	case '(':
		var children []foreign.Pointer[arrowSchema]
		for len(*words) > 0 && (*words)[0] != ")" && depth < 20 {
			children = append(children, parseSchema(pins, words, depth+1))
		}
		*words = (*words)[min(1, len(*words)):]
		s.childCount, s.children = int64(len(children)), pinned(pins, children...)
	}
	return pinned(pins, s)
}

// pinned returns the values' address, or as Rust does 8 if there are none.
func pinned[T any](pins *runtime.Pinner, values ...T) foreign.Pointer[T] {
	if len(values) == 0 {
		return 8
	}
	pins.Pin(&values[0])
	return foreign.Pointer[T](unsafe.Pointer(&values[0]))
}

func FuzzSchemaWalk(f *testing.F) {
	for _, seed := range []string{
		"+s( g f e l C )", "+s( g c= vu )", "+w:3( g )", "+w:-1( g )", "+w:( g )", "+w:99999999999( g )", "+w:2( )",
		"+w:2( +w:2( g ) )",
		"+s( ? )", "+s!", "+w:22!", "+s( +s( g ) )", "+s( tsu: d:5 + _pli128 )", "+s( g u= u )", "+s( g i= i= u )", "g",
		"(", "+s( b n )",
	} {
		for _, label := range []string{"", "b", "c"} {
			f.Add(seed, label)
		}
	}
	f.Fuzz(func(t *testing.T, description, label string) {
		words, names := strings.Fields(description), []string{label}
		var pins runtime.Pinner
		defer pins.Unpin()
		schema := parseSchema(&pins, &words, 0).Get()
		if label == "" {
			names = nil
		}
		if schema == nil {
			return
		}
		l, err := newLayout(schema, names)
		if err != nil {
			return
		}
		features := 0
		for _, c := range l.columns {
			kind := levelType(c.leaf)
			if c.first != features || c.width < 1 || kind != LevelsInteger && kind != LevelsFloat {
				t.Errorf("accepted %+v", c)
			}
			features += c.width
		}
		if features != l.features || len(l.named) != len(names) {
			t.Errorf("inconsistent layout %+v", l)
		}
	})
}
