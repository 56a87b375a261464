package main

import (
	"fmt"
	"reflect"
	"strings"
	"unsafe"

	"gowci/bindings/record"
)

// counted names the array behind each count that is not called n_<array>.
var counted = map[string]string{"n_rows": "labels", "n_columns": "eigenvalues", "n_g": "gs", "n_given": "given_labels"}

// pack fills the C struct at target from the Go value's fields of the same names, so that a
// new field needs only its tag and its line in gowci.h.
func (p *pins) pack(target, value any) {
	p.packRecord(reflect.ValueOf(target).Elem(), record.Encode(value, 0), -1)
}

// packRecord takes the given row of a table, or with -1 a whole record.
func (p *pins) packRecord(target reflect.Value, source record.Value, row int) {
	for name, field := range members(target) {
		if v := find(source, name); v != nil {
			p.packField(field, *v, max(row, 0))
		} else if array := find(source, counted[name], strings.TrimPrefix(name, "n_")); array != nil &&
			array.Kind == record.Table {
			field.SetInt(int64(array.Items[0].Len()))
		} else if array != nil {
			field.SetInt(int64(array.Len()))
		} else {
			panic(fmt.Sprintf("gowci.h has a field %s that the core lacks", name))
		}
	}
}

// find returns the first of the names that is an item of the record or a column of its tables.
func find(source record.Value, names ...string) *record.Value {
	for _, name := range names {
		if v := source.Get(name); v != nil {
			return v
		}
		for _, item := range source.Items {
			if v := item.Get(name); v != nil && item.Kind == record.Table {
				return v
			}
		}
	}
	return nil
}

func (p *pins) packField(field reflect.Value, v record.Value, at int) {
	switch {
	case v.Kind == record.None:
	case field.CanFloat():
		field.SetFloat(v.Doubles[at])
	case field.CanUint():
		field.SetUint(v.Unsigneds[at])
	case field.CanInt():
		field.SetInt(int64(v.Ints[at]))
	case field.Kind() == reflect.Array:
		for k := range field.Len() {
			p.packField(field.Index(k), v, k)
		}
	default:
		field.Set(reflect.NewAt(field.Type().Elem(), p.packArray(field.Type().Elem(), v, at)))
	}
}

func (p *pins) packArray(element reflect.Type, v record.Value, at int) unsafe.Pointer {
	switch element.Kind() {
	case reflect.Float64:
		return lendAddress(p, v.Doubles)
	case reflect.Int32:
		return lendAddress(p, v.Ints)
	case reflect.Pointer:
		return unsafe.Pointer(p.texts(v.Texts))
	case reflect.Struct:
		return p.packStructs(element, v)
	default:
		return unsafe.Pointer(p.text(v.Texts[at]))
	}
}

// packStructs makes one struct of a record, or one for each row of a table.
func (p *pins) packStructs(element reflect.Type, v record.Value) unsafe.Pointer {
	if v.Kind == record.Record {
		inner := reflect.New(element)
		*(*cSize)(inner.UnsafePointer()) = cSize(element.Size())
		p.packRecord(inner.Elem(), v, -1)
		return p.pin(inner.UnsafePointer())
	}
	count := v.Items[0].Len()
	if count == 0 {
		return nil
	}
	rows := reflect.MakeSlice(reflect.SliceOf(element), count, count)
	for row := range count {
		p.packRecord(rows.Index(row), v, row)
	}
	return p.pin(rows.UnsafePointer())
}
