// Package record converts between Go structs and self-describing values, so that
// options and results cross the C boundary by name.
//
// A struct field takes part if it has a tag such as `name:"p_value"`. Embedded
// structs are flattened. After the name may come:
//
//	index      it counts rows, nodes or clusters, from the host's base; -1 is none
//	optional   the host may give none, which keeps the default; its zero is sent as none
//	auto       the word "auto" stands for [core.ResamplesAuto]
//	columns=N  the slice is a row-major matrix of N columns, or with a field's name
//	           for N, of as many as that field is long
//	rows=N     the same, for N rows
//
// An array with names joined by "+" becomes a field for each entry. An integer type
// with a method Choices() []string crosses as one of those words.
package record

import (
	"fmt"
	"math"
	"strconv"

	"gowci/core"
)

// Kind is the type of a [Value]. The numbers are those of gowci.h.
type Kind int32

// The kinds of [Value].
const (
	None Kind = iota
	Boolean
	Integer
	Unsigned
	Double
	Text
	Record // named items
	List   // unnamed items
	Table  // named columns of one length
	Other  // something of the host's that has no kind; Texts describes it
)

// Missing is the integer that stands for none when indices count from 1. It is R's NA.
const Missing = math.MinInt32

// auto is what the tag of that name lets a word stand for.
const auto, autoWord = core.ResamplesAuto, "auto"

// Value is a scalar, vector or matrix, or a collection of values.
type Value struct {
	Name  string
	Kind  Kind
	Shape []int // empty for a scalar

	Ints      []int32 // of a Boolean or Integer, and the codes of a Text made from choices
	Unsigneds []uint64
	Doubles   []float64
	Texts     []*string // nil for none
	Items     []Value
}

// Len counts the entries or items.
func (v Value) Len() int {
	return max(len(v.Ints), len(v.Unsigneds), len(v.Doubles), len(v.Texts), len(v.Items))
}

// Bytes is about the memory that the value holds.
func (v Value) Bytes() float64 {
	const perValue, perText = 200, 40
	bytes := perValue + 4*len(v.Ints) + 8*(len(v.Unsigneds)+len(v.Doubles))
	for _, text := range v.Texts {
		if text != nil {
			bytes += perText + len(*text)
		}
	}
	total := float64(bytes)
	for _, item := range v.Items {
		total += item.Bytes()
	}
	return total
}

// Get returns the item of that name, or nil.
func (v Value) Get(name string) *Value {
	for k := range v.Items {
		if v.Items[k].Name == name {
			return &v.Items[k]
		}
	}
	return nil
}

// IsNumeric says whether the entries are numbers.
func (v Value) IsNumeric() bool { return v.Kind == Integer || v.Kind == Unsigned || v.Kind == Double }

// entry returns entry i as a scalar, or item i.
func (v Value) entry(i int) Value {
	e := Value{Kind: v.Kind}
	switch v.Kind {
	case Boolean, Integer:
		e.Ints = v.Ints[i : i+1]
	case Unsigned:
		e.Unsigneds = v.Unsigneds[i : i+1]
	case Double:
		e.Doubles = v.Doubles[i : i+1]
	case Text, Other:
		e.Texts = v.Texts[i : i+1]
		if e.Texts[0] == nil {
			e = Value{}
		}
	default:
		e = v.Items[i]
	}
	e.Name = v.Name
	return e
}

func (v Value) number() float64 {
	switch {
	case v.Kind == Double:
		return v.Doubles[0]
	case v.Kind == Unsigned:
		return float64(v.Unsigneds[0])
	case v.Ints[0] == Missing:
		return math.NaN()
	default:
		return float64(v.Ints[0])
	}
}

// String is how an error message quotes the value.
func (v Value) String() string {
	switch {
	case v.Kind == None:
		return "nothing"
	case v.Kind >= Record && v.Kind != Other:
		return fmt.Sprintf("a list of %d", v.Len())
	case v.Len() != 1:
		return fmt.Sprintf("%d values", v.Len())
	case len(v.Texts) == 1 && v.Texts[0] == nil, len(v.Ints) == 1 && v.Ints[0] == Missing:
		return "NA"
	case v.Kind == Other:
		return fmt.Sprintf("%.60s", *v.Texts[0])
	case v.Kind == Text:
		return fmt.Sprintf("%.60q", *v.Texts[0])
	case v.Kind == Boolean:
		return strconv.FormatBool(v.Ints[0] != 0)
	default:
		return fmt.Sprint(v.number())
	}
}
