package main

// #include "gowci.h"
import "C"

import (
	"errors"
	"sync"
	"unsafe"

	"gowci/bindings"
	"gowci/bindings/foreign"
	"gowci/bindings/record"
	"gowci/core"
)

// data is a caller's matrix and the jobs that are reading it.
type data struct {
	matrix core.Matrix
	table  *bindings.Table // nil for a buffer

	mutex      sync.Mutex
	columnName func(column int) string
	readers    map[*job]bool // nil once freed
	pins       pins
}

func addData(matrix core.Matrix, table *bindings.Table) handle {
	readEnvironment()
	d := &data{matrix: matrix, table: table, readers: map[*job]bool{}}
	if table != nil {
		d.columnName = table.FeatureName
	}
	return dataSets.add(d)
}

func (d *data) rows() int {
	rows, _ := d.matrix.Dims()
	return rows
}

// attach registers a job that is about to read the data.
func (d *data) attach(j *job) error {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	if d.readers == nil {
		return bindings.Misuse("the data was already freed")
	}
	d.readers[j] = true
	return nil
}

// detach ends a job's reading, and names the column in its error.
func (d *data) detach(j *job, err error) error {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	delete(d.readers, j)
	return withColumnName(err, d.columnName)
}

func (d *data) release() {
	d.mutex.Lock()
	readers := d.readers
	d.readers = nil
	d.mutex.Unlock()
	for j := range readers {
		j.stop()
	}
	d.pins.release()
	if d.table != nil {
		d.table.Close()
	}
}

//export goDataFromBuffer
func goDataFromBuffer(
	values address, rows, columns, rowStride, columnStride cInt, isSingle cInt32, out *handle, report *cError,
) status {
	return guard(report, func() error {
		wrap := bindings.Buffer
		if isSingle != 0 {
			wrap = bindings.Buffer32
		}
		corner := unsafe.Pointer(foreign.Pointer[byte](values).Get())
		matrix, err := wrap(corner, int(rows), int(columns), int(rowStride), int(columnStride))
		if err = errors.Join(err, required(out, "out")); err == nil {
			*out = addData(matrix, nil)
		}
		return err
	})
}

//export goDataNameColumns
func goDataNameColumns(h handle, names address, count cInt, report *cError) status {
	return dataSets.use(h, report, func(d *data) error {
		_, columns := d.matrix.Dims()
		if int(count) != columns {
			return bindings.Misuse("there are %d names for %d columns", count, columns)
		}
		texts, err := copyStrings(names, count, columns, "names")
		for column := 0; column < len(texts) && err == nil; column++ {
			err = bindings.CheckColumn(d.matrix, column, texts[column])
		}
		if err == nil {
			d.mutex.Lock()
			defer d.mutex.Unlock()
			d.columnName = func(column int) string { return texts[column] }
		}
		return err
	})
}

// entry.c drives Arrow streams, so that producers run on the host's own stack.
// It begins a table, appends each batch and finishes it, or frees it on an error.

//export goTableBegin
func goTableBegin(schema unsafe.Pointer, labelColumn address, out *handle, report *cError) status {
	return guard(report, func() error {
		label := copyString(labelColumn)
		table, err := bindings.NewTable(schema, &label)
		if err == nil {
			*out = addData(table, table)
		}
		return err
	})
}

//export goTableBeginExcept
func goTableBeginExcept(schema unsafe.Pointer, columns address, count cInt, out *handle, report *cError) status {
	return guard(report, func() error {
		names, err := copyStrings(columns, count, maxShortList, "columns")
		if err != nil {
			return err
		}
		table, err := bindings.NewTableExcept(schema, names)
		if err == nil {
			*out = addData(table, table)
		}
		return err
	})
}

//export goTableAppend
func goTableAppend(h handle, array unsafe.Pointer, report *cError) status {
	return dataSets.use(h, report, func(d *data) error { return d.table.Append(array) })
}

//export goTableFinish
func goTableFinish(h handle, report *cError) status {
	return dataSets.use(h, report, func(d *data) error { return d.table.Finish() })
}

//export goDataDescribe
func goDataDescribe(h handle, out *C.gowci_data_info, report *cError) status {
	return dataSets.use(h, report, func(d *data) error {
		return write(out, "out", func(info *C.gowci_data_info) error {
			rows, columns := d.matrix.Dims()
			info.n_rows, info.n_columns = cInt(rows), cInt(columns)
			if d.table != nil && d.table.Labels != nil {
				labels := d.table.Labels
				levels := collect(labels.Levels, func(level string) *string { return &level })
				info.labels, info.levels = lend[cInt32](&d.pins, labels.Codes), d.pins.texts(levels)
				info.n_levels, info.level_type = cInt(len(levels)), cInt32(labels.Type)
			}
			return nil
		})
	})
}

//export goTableContents
func goTableContents(h handle, out **cValue, report *cError) status {
	return dataSets.use(h, report, func(d *data) error {
		if err := required(out, "out"); err != nil {
			return err
		} else if d.table == nil {
			return bindings.Misuse("the data did not come from Arrow")
		}
		hand(out, lend[cValue](&d.pins, []cValue{d.pins.value(record.Encode(d.table.Contents(), 0))}))
		return nil
	})
}

//export goDataFree
func goDataFree(h handle, report *cError) status { return dataSets.free(h, report, (*data).release) }
