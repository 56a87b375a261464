package main

// #include "gowci.h"
import "C"

import (
	"cmp"
	"math"
	"slices"
	"unsafe"

	"gowci/bindings"
	"gowci/bindings/calls"
	"gowci/bindings/record"
	"gowci/core"
)

// maxNesting stops a value that contains itself.
const maxNesting = 8

// importer copies the caller's values.
type importer struct {
	budget  int     // of values
	checked float64 // the bytes that may be taken before memory is checked again
}

func (m *importer) value(in *cValue, depth int) (v record.Value, err error) {
	v = record.Value{Name: copyString(addressIn(&in.name)), Kind: record.Kind(in.kind)}
	m.budget--
	if m.budget < 0 || depth > maxNesting || in.rank < 0 || in.rank > 2 || v.Kind < record.None ||
		v.Kind > record.Other {
		return v, bindings.Misuse("the value %q has an unknown kind or rank, or is nested too deeply", v.Name)
	}
	count := cInt(1)
	for _, extent := range in.shape[:in.rank] {
		count *= extent
		if extent < 0 || extent > math.MaxInt32 || count > math.MaxInt32 {
			return v, bindings.Misuse("the value %q cannot have length %d", v.Name, extent)
		}
		v.Shape = append(v.Shape, int(extent))
	}
	if count == 0 {
		return v, nil
	}
	switch v.Kind {
	case record.None:
	case record.Boolean, record.Integer:
		v.Ints, err = entries[int32](m, in, count, v.Name)
	case record.Unsigned:
		v.Unsigneds, err = entries[uint64](m, in, count, v.Name)
	case record.Double:
		v.Doubles, err = entries[float64](m, in, count, v.Name)
	case record.Text, record.Other:
		var texts []address
		texts, err = view[address](addressIn(&in.data), count, math.MaxInt32, v.Name)
		if err = cmp.Or(err, m.take(textBytes(texts))); err == nil {
			v.Texts = collect(texts, optionalText)
		}
	default:
		var items []cValue
		items, err = view[cValue](addressIn(&in.data), count, math.MaxInt32, v.Name)
		if err = cmp.Or(err, m.take(float64(len(items))*float64(unsafe.Sizeof(v)+32))); err == nil {
			v.Items = make([]record.Value, min(len(items), m.budget+1))
		}
		for k := 0; k < len(v.Items) && err == nil; k++ {
			v.Items[k], err = m.value(&items[k], depth+1)
		}
	}
	return v, err
}

// take checks that there is memory for so many more bytes. Small amounts are checked together, ahead of their use.
func (m *importer) take(bytes float64) error {
	const step = 4 << 20
	m.checked -= bytes
	if m.checked >= 0 {
		return nil
	}
	m.checked = step
	return core.CheckBytes(bytes + step)
}

func entries[T any](m *importer, in *cValue, count cInt, name string) ([]T, error) {
	values, err := view[T](addressIn(&in.data), count, math.MaxInt32, name)
	if err = cmp.Or(err, m.take(float64(len(values))*float64(unsafe.Sizeof(*new(T))))); err != nil {
		return nil, err
	}
	return slices.Clone(values), nil
}

func optionalText(at address) *string {
	if at == 0 {
		return nil
	}
	text := copyString(at)
	return &text
}

func (p *pins) value(v record.Value) cValue {
	out := cValue{name: p.text(&v.Name), kind: cInt32(v.Kind), rank: cInt32(len(v.Shape))}
	for k, extent := range v.Shape {
		out.shape[k] = cInt(extent)
	}
	switch v.Kind {
	case record.None:
	case record.Boolean, record.Integer:
		out.data = lendAddress(p, v.Ints)
	case record.Unsigned:
		out.data = lendAddress(p, v.Unsigneds)
	case record.Double:
		out.data = lendAddress(p, v.Doubles)
	case record.Text, record.Other:
		out.data = unsafe.Pointer(p.texts(v.Texts))
	default:
		out.rank, out.shape[0], out.data = 1, cInt(len(v.Items)), lendAddress(p, collect(v.Items, p.value))
	}
	return out
}

//export goCallStart
func goCallStart(name address, h handle, arguments *cValue, base cInt32, out *handle, report *cError) status {
	launch := func(d *data) error {
		if err := required(arguments, "arguments"); err != nil {
			return err
		} else if base != 0 && base != core.BaseR {
			return bindings.Misuse("index_base must be 0 or 1, got %d", base)
		}
		copied, err := (&importer{budget: maxShortList, checked: 1 << 16}).value(arguments, 0)
		if err != nil {
			return err
		}
		setting := calls.Setting{Base: int(base)}
		if d != nil {
			setting.X = d.matrix
		}
		call, err := setting.Parse(copyString(name), copied)
		if err != nil {
			return err
		}
		return launchCall(call, d, int(base), out)
	}
	if h == 0 {
		return guard(report, func() error { return launch(nil) })
	}
	return dataSets.use(h, report, launch)
}

//export goCallGet
func goCallGet(h handle, out **cValue, report *cError) status {
	return jobs.use(h, report, func(j *job) error {
		if err := required(out, "out"); err != nil {
			return err
		}
		<-j.done
		if j.err == nil {
			hand(out, lend[cValue](&j.pins, []cValue{j.pins.value(record.Encode(j.result, j.base))}))
		}
		return j.err
	})
}
