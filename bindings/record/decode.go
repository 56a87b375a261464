package record

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"

	"gowci/bindings"
	"gowci/core"
)

// Decoder copies values into Go structs. Fields that are not named keep what they hold.
type Decoder struct {
	Base    int  // what indices count from
	Lenient bool // names that the struct lacks are passed over, not refused
}

// Decode fills what target points to. Nothing in it refers to v afterwards.
func (d Decoder) Decode(v Value, target any) error {
	const widened = 2 // as when 32 bits become an int
	if err := core.CheckBytes(widened * v.Bytes()); err != nil {
		return err
	}
	return d.decode(v, reflect.ValueOf(target).Elem(), field{optional: true})
}

func wrongType(v Value, wanted string) error {
	return bindings.TypeError(fmt.Sprintf("%s must be %s, got %v", v.Name, wanted, v))
}

func wrongValue(v Value, wanted string) error {
	return &core.Error{Kind: core.ErrorValue, Row: -1, Column: -1, Text: wrongType(v, wanted).Error()}
}

func (d Decoder) decode(v Value, out reflect.Value, f field) error {
	switch kind := out.Kind(); {
	case v.Kind == None && (f.optional || kind == reflect.Pointer || kind == reflect.Slice):
		return nil
	case kind == reflect.Pointer:
		out.Set(reflect.New(out.Type().Elem()))
		return d.decode(v, out.Elem(), f)
	case out.Type() == reflect.TypeFor[Value]():
		out.Set(reflect.ValueOf(v))
		return nil
	case kind == reflect.Struct:
		return d.record(v, out)
	case kind == reflect.Slice || kind == reflect.Array:
		return d.sequence(v, out, f)
	default:
		return d.scalar(v, out, f)
	}
}

func (d Decoder) record(v Value, out reflect.Value) error {
	if v.Kind != Record && v.Kind != Table {
		return wrongType(v, "a record")
	}
	fields := fieldsOf(out.Type())
	for _, item := range v.Items {
		if k := slices.IndexFunc(fields, func(f field) bool { return f.name == item.Name }); k >= 0 {
			if err := d.decode(item, fields[k].of(out), fields[k]); err != nil {
				return err
			}
		} else if !d.Lenient {
			return bindings.Misuse("this call has no argument %q", item.Name)
		}
	}
	return nil
}

func (d Decoder) sequence(v Value, out reflect.Value, f field) error {
	element := out.Type().Elem()
	if element.Kind() == reflect.Struct && (v.Kind == Record || v.Kind == Table) {
		return d.table(v, out)
	}
	width := 1 // a matrix fills a slice of arrays row by row
	if element.Kind() == reflect.Array && v.Kind != List {
		width = element.Len()
	}
	if out.Kind() == reflect.Slice {
		out.Set(reflect.MakeSlice(out.Type(), v.Len()/width, v.Len()/width))
	}
	if out.Len()*width != v.Len() {
		return wrongValue(v, fmt.Sprintf("%d values", out.Len()*width))
	}
	if d.copyNumbers(v, out.Interface(), f) {
		return nil
	}
	for i := range v.Len() {
		entry := out.Index(i / width)
		if width > 1 {
			entry = entry.Index(i % width)
		}
		if err := d.decode(v.entry(i), entry, field{index: f.index}); err != nil {
			return err
		}
	}
	return nil
}

// copyNumbers is the quick way for long vectors that need no conversion.
func (d Decoder) copyNumbers(v Value, target any, f field) bool {
	if out, matches := target.([]float64); matches && v.Kind == Double {
		copy(out, v.Doubles)
		return true
	}
	out, matches := target.([]int32)
	if !matches || v.Kind != Integer {
		return false
	}
	copy(out, v.Ints)
	if f.index {
		for i, index := range out {
			out[i] = int32(d.unshift(int64(index)))
		}
	}
	return true
}

func (d Decoder) unshift(index int64) int64 {
	if index == Missing {
		return -1
	}
	return index - int64(d.Base)
}

// table gives NaN to a column of doubles that is absent, as in a result saved before it existed.
func (d Decoder) table(v Value, out reflect.Value) error {
	rows := 0
	if len(v.Items) > 0 {
		rows = v.Items[0].Len()
	}
	out.Set(reflect.MakeSlice(out.Type(), rows, rows))
	for _, f := range fieldsOf(out.Type().Elem()) {
		column := v.Get(f.name)
		if column != nil && column.Len() != rows {
			return wrongValue(*column, fmt.Sprintf("%d values", rows))
		}
		for i := range rows {
			cell := f.of(out.Index(i))
			if column != nil {
				if err := d.decode(column.entry(i), cell, f); err != nil {
					return err
				}
			} else if cell.CanFloat() {
				cell.SetFloat(math.NaN())
			}
		}
	}
	return nil
}

func (d Decoder) scalar(v Value, out reflect.Value, f field) error {
	is := func(kind Kind) bool { return v.Kind == kind && v.Len() == 1 && v.entry(0).Kind == kind }
	choices := choicesOf(out.Type())
	switch kind := kindOf(out.Type()); {
	case f.auto && is(Text) && *v.Texts[0] == autoWord:
		out.SetInt(auto)
	case f.auto && !v.IsNumeric():
		return wrongValue(v, `"auto" or a whole number`)
	case choices != nil:
		if !is(Text) || !slices.Contains(choices, *v.Texts[0]) {
			return wrongValue(v, `one of "`+strings.Join(choices, `", "`)+`"`)
		}
		out.SetInt(int64(slices.Index(choices, *v.Texts[0])))
	case kind == Text:
		if !is(Text) {
			return wrongType(v, "text")
		}
		out.SetString(*v.Texts[0])
	case kind == Boolean:
		if !is(Boolean) || v.Ints[0] == Missing {
			return wrongType(v, "true or false")
		}
		out.SetBool(v.Ints[0] != 0)
	case !v.IsNumeric() || v.Len() != 1:
		return wrongType(v, map[bool]string{true: "a number", false: "a whole number"}[kind == Double])
	case kind == Double:
		out.SetFloat(v.number())
	default:
		return d.whole(v, out, f)
	}
	return nil
}

func (d Decoder) whole(v Value, out reflect.Value, f field) error {
	const exact = 1 << 53
	switch x := v.number(); {
	case f.index && math.IsNaN(x):
		out.SetInt(-1)
	case x != math.Trunc(x) && d.Base == core.BaseR: // in R a count is a double too, so only its value is wrong
		return wrongValue(v, "a whole number")
	case x != math.Trunc(x):
		return wrongType(v, "a whole number")
	case out.CanUint() && v.Kind == Unsigned:
		out.SetUint(v.Unsigneds[0])
	case out.CanUint() && (x < 0 || x > exact):
		return wrongValue(v, "a whole number from 0 to 2^53")
	case out.CanUint():
		out.SetUint(uint64(x))
	default:
		number := int64(max(-exact, min(x, exact))) // the core refuses anything so large
		if f.index {
			number = d.unshift(number)
		}
		if out.OverflowInt(number) {
			return wrongValue(v, "a whole number that fits in 32 bits")
		}
		out.SetInt(number)
	}
	return nil
}
