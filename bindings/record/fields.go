package record

import (
	"reflect"
	"slices"
	"strings"
)

// field is a tagged field of a struct, or one entry of an array with several names.
type field struct {
	name                  string
	path                  []int
	entry                 int // -1 for the whole field
	index, optional, auto bool
	rows, columns         string
}

func fieldsOf(t reflect.Type) (fields []field) {
	for _, declared := range reflect.VisibleFields(t) {
		tag, isTagged := declared.Tag.Lookup("name")
		if !isTagged {
			continue
		}
		words := strings.Split(tag, ",")
		f := field{path: declared.Index, entry: -1}
		for _, word := range words[1:] {
			switch key, count, _ := strings.Cut(word, "="); key {
			case "index":
				f.index = true
			case "optional":
				f.optional = true
			case "auto":
				f.auto = true
			case "rows":
				f.rows = count
			case "columns":
				f.columns = count
			}
		}
		names := strings.Split(words[0], "+")
		for k, name := range names {
			f.name = name
			if len(names) > 1 {
				f.entry = k
			}
			fields = append(fields, f)
		}
	}
	return fields
}

func (f field) of(parent reflect.Value) reflect.Value {
	if f.entry >= 0 {
		return parent.FieldByIndex(f.path).Index(f.entry)
	}
	return parent.FieldByIndex(f.path)
}

// Fields returns the settable tagged fields of the struct that target points to.
func Fields(target any) map[string]reflect.Value {
	parent, byName := reflect.ValueOf(target).Elem(), map[string]reflect.Value{}
	for _, f := range fieldsOf(parent.Type()) {
		byName[f.name] = f.of(parent)
	}
	return byName
}

type chooser interface{ Choices() []string }

func choicesOf(t reflect.Type) []string {
	if c, chooses := reflect.Zero(t).Interface().(chooser); chooses && t.Kind() == reflect.Int {
		return c.Choices()
	}
	return nil
}

// isFlat says whether a struct's fields can be the columns of a table.
func isFlat(t reflect.Type) bool {
	return t.Kind() == reflect.Struct && !slices.ContainsFunc(fieldsOf(t), func(f field) bool {
		return kindOf(f.of(reflect.New(t).Elem()).Type()) == None
	})
}

// kindOf returns None unless t is a scalar.
func kindOf(t reflect.Type) Kind {
	switch t.Kind() {
	case reflect.Bool:
		return Boolean
	case reflect.Int, reflect.Int32:
		if choicesOf(t) != nil {
			return Text
		}
		return Integer
	case reflect.Uint64:
		return Unsigned
	case reflect.Float64:
		return Double
	case reflect.String:
		return Text
	default:
		return None
	}
}
