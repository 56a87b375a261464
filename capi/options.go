package main

// #include "gowci.h"
import "C"

import (
	"errors"
	"maps"
	"reflect"
	"slices"

	"gowci/bindings"
	"gowci/bindings/calls"
	"gowci/bindings/record"
	"gowci/core"
)

// forever holds what the default options point to.
var forever pins

var defaultOptions = func() (options cOptions) {
	forever.pack(&options, calls.Tree{TreeOptions: core.DefaultTreeOptions()})
	options.size, options.refine = C.sizeof_gowci_options, C.GOWCI_REFINE_DEFAULT
	return options
}()

// applyOptions copies each of the caller's options that the call has a field for.
func applyOptions(given *cOptions, call calls.Call, rows int) (err error) {
	if given == nil {
		return nil
	}
	options, err := read(given, "options", defaultOptions)
	if err != nil {
		return err
	}
	if options.n_tasks < 0 || options.n_tasks > maxShortList {
		return bindings.Misuse("options.n_tasks cannot be %d", options.n_tasks)
	}
	from := maps.Collect(members(reflect.ValueOf(options).Elem()))
	for name, to := range record.Fields(call) {
		value, isOption := from[name]
		switch {
		case !isOption:
		case value.Kind() == reflect.Pointer:
			at := addressIn((*byte)(value.Addr().UnsafePointer()))
			err = errors.Join(err, copyArray(to.Addr().Interface(), at, cInt(from["n_"+name].Int()), rows,
				"options."+name))
		case to.Kind() != reflect.Bool:
			to.Set(value.Convert(to.Type()))
		case value.Int() != C.GOWCI_REFINE_DEFAULT:
			to.SetBool(value.Int() != 0)
		}
	}
	return err
}

// copyArray leaves a target that is not a slice, such as the one g of a search.
func copyArray(target any, at address, count cInt, rows int, name string) (err error) {
	switch target := target.(type) {
	case *[]float64:
		*target, err = view[float64](at, count, maxShortList, name)
		*target = slices.Clone(*target)
	case *[]int32:
		if count <= maxShortList {
			rows = int(count)
		}
		*target, err = optional[int32](at, count, rows, name)
	}
	return err
}

//export goOptionsInit
func goOptionsInit(options *cOptions, report *cError) status {
	return guard(report, func() error {
		return write(options, "options", func(out *cOptions) error {
			*out = defaultOptions
			return nil
		})
	})
}

//export goCheckMemory
func goCheckMemory(rows, columns cInt, extra cDouble, options *cOptions, report *cError) status {
	return guard(report, func() error {
		readEnvironment()
		call := &calls.SigClust{Options: core.DefaultOptions()}
		if err := applyOptions(options, call, int(rows)); err != nil {
			return err
		}
		if call.Tasks > 0 {
			call.Remote = new(taskBoard)
		}
		return core.CheckMemory(int(rows), int(columns), float64(extra), call.Options)
	})
}
