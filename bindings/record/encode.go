package record

import (
	"reflect"
	"strconv"
)

// Encode describes a Go value, with indices counted from base. The value's slices
// of numbers are shared, not copied. A slice of structs of scalars is a [Table].
func Encode(value any, base int) Value { return encoder{base}.encode(reflect.ValueOf(value), field{}) }

type encoder struct{ base int }

func (e encoder) encode(v reflect.Value, f field) Value {
	switch {
	case !v.IsValid() || f.optional && v.IsZero():
		return Value{Name: f.name}
	case f.auto && v.Int() == auto:
		return e.encode(reflect.ValueOf(autoWord), field{name: f.name})
	case v.Kind() == reflect.Pointer || v.Kind() == reflect.Interface:
		return e.encode(v.Elem(), f)
	case v.Kind() == reflect.Struct:
		return e.record(v, f.name)
	case v.Kind() == reflect.Slice || v.Kind() == reflect.Array:
		return e.sequence(v, f)
	}
	out := Value{Name: f.name, Kind: kindOf(v.Type())}
	e.add(&out, v, f)
	return out
}

func (e encoder) record(v reflect.Value, name string) Value {
	out, fields := Value{Name: name, Kind: Record}, fieldsOf(v.Type())
	for _, f := range fields {
		out.Items = append(out.Items, e.encode(f.of(v), f))
	}
	for k, f := range fields {
		if f.rows+f.columns == "" || out.Items[k].Kind == None {
			continue
		}
		side, err := strconv.Atoi(f.rows + f.columns)
		if err != nil {
			side = out.Get(f.rows + f.columns).extent()
		}
		other := out.Items[k].Len() / max(side, 1)
		out.Items[k].Shape = []int{other, side}
		if f.rows != "" {
			out.Items[k].Shape = []int{side, other}
		}
	}
	return out
}

// extent is a vector's length, or the count that a scalar holds.
func (v Value) extent() int {
	if len(v.Shape) == 0 {
		return int(v.number())
	}
	return v.Len()
}

func (e encoder) sequence(v reflect.Value, f field) Value {
	element := v.Type().Elem()
	out := Value{Name: f.name, Kind: kindOf(element), Shape: []int{v.Len()}}
	switch values := v.Interface().(type) {
	case []float64:
		out.Doubles = values
		return out
	case []int32:
		out.Ints = values
		if f.index && e.base != 0 {
			out.Ints = make([]int32, len(values))
			for i, value := range values {
				out.Ints[i] = e.shift(value)
			}
		}
		return out
	}
	if isFlat(element) {
		return e.table(v, f.name)
	}
	for i := range v.Len() {
		if kindOf(element) == None {
			out.Items = append(out.Items, e.encode(v.Index(i), field{}))
		} else {
			e.add(&out, v.Index(i), field{index: f.index})
		}
	}
	if out.Kind == None {
		out.Kind = List
	}
	return out
}

func (e encoder) table(rows reflect.Value, name string) Value {
	out, blank := Value{Name: name, Kind: Table}, reflect.New(rows.Type().Elem()).Elem()
	for _, f := range fieldsOf(blank.Type()) {
		column := Value{Name: f.name, Kind: kindOf(f.of(blank).Type()), Shape: []int{rows.Len()}}
		for i := range rows.Len() {
			e.add(&column, f.of(rows.Index(i)), f)
		}
		out.Items = append(out.Items, column)
	}
	return out
}

// add appends a scalar to out, which has its kind.
func (e encoder) add(out *Value, v reflect.Value, f field) {
	switch out.Kind {
	case Boolean:
		out.Ints = append(out.Ints, map[bool]int32{true: 1}[v.Bool()])
	case Integer:
		number := int32(v.Int())
		if f.index {
			number = e.shift(number)
		}
		out.Ints = append(out.Ints, number)
	case Unsigned:
		out.Unsigneds = append(out.Unsigneds, v.Uint())
	case Double:
		out.Doubles = append(out.Doubles, v.Float())
	default:
		text := v.String()
		if choices := choicesOf(v.Type()); choices != nil {
			text, out.Ints = choices[v.Int()], append(out.Ints, int32(v.Int()))
		}
		out.Texts = append(out.Texts, &text)
		if f.optional && v.IsZero() {
			out.Texts[len(out.Texts)-1] = nil
		}
	}
}

func (e encoder) shift(index int32) int32 {
	if index < 0 && e.base != 0 {
		return Missing
	}
	return index + int32(e.base)
}
