package main

import "C"

import (
	"context"
	"errors"

	"gowci/bindings/calls"
	"gowci/core"
)

// launchCall starts a job for the call. The data may be nil.
func launchCall(call calls.Call, d *data, base int, out *handle) error {
	j := newJob()
	setting := calls.Setting{Base: base, Progress: &j.progress, Remote: func(tasks int) core.Remote {
		j.tasks.most = tasks
		return &j.tasks
	}}
	j.base = base
	if d != nil {
		d.mutex.Lock()
		setting.X, setting.ColumnName = d.matrix, d.columnName
		d.mutex.Unlock()
	}
	return j.launch(d, out, func(ctx context.Context) (any, error) { return call.Run(ctx, setting) })
}

// start launches the named call with the caller's options. Prepare copies its other arguments.
func start[Call calls.Call](
	name string, h handle, options *cOptions, out *handle, report *cError, prepare func(call Call, rows int) error,
) status {
	return dataSets.use(h, report, func(d *data) error {
		call, err := calls.New(name)
		if err == nil {
			err = errors.Join(applyOptions(options, call, d.rows()), prepare(call.(Call), d.rows()))
		}
		if err != nil {
			return err
		}
		return launchCall(call, d, 0, out)
	})
}

//export goWCIStart
func goWCIStart(
	h handle, labels address, count cInt, g cDouble, options *cOptions, out *handle, report *cError,
) status {
	return start("wci", h, options, out, report, func(call *calls.Index, rows int) (err error) {
		call.G = float64(g)
		call.Labels, err = optional[int32](labels, count, rows, "labels")
		return err
	})
}

//export goClusterStart
func goClusterStart(h handle, g cDouble, options *cOptions, out *handle, report *cError) status {
	return start("cluster", h, options, out, report, func(call *calls.Cluster, _ int) error {
		call.G = float64(g)
		return nil
	})
}

//export goCompareStart
func goCompareStart(
	h handle, labels address, counts address, names address, count cInt, options *cOptions, out *handle, report *cError,
) status {
	return start("sigclust", h, options, out, report, func(call *calls.SigClust, rows int) (err error) {
		call.Labelings, err = readLabelings(labels, counts, names, count, rows)
		return err
	})
}

func readLabelings(labels address, counts address, names address, count cInt, rows int) ([]core.Labeling, error) {
	pointers, badLabels := view[address](labels, count, maxShortList, "labelings")
	lengths, badLengths := view[cInt](counts, count, maxShortList, "n_labels")
	err := errors.Join(badLabels, badLengths)
	if err != nil {
		return nil, err
	}
	texts := make([]string, count)
	if names != 0 {
		texts, err = copyStrings(names, count, maxShortList, "names")
	}
	labelings := make([]core.Labeling, count)
	for k := 0; k < len(labelings) && err == nil; k++ {
		labelings[k].Name = texts[k]
		if pointers[k] != 0 {
			labelings[k].Labels, err = optional[int32](pointers[k], lengths[k], rows, "labels")
		}
	}
	return labelings, err
}

//export goTreeStart
func goTreeStart(
	h handle, labels address, labelCount cInt, merges address, mergeCount cInt, options *cOptions, out *handle,
	report *cError,
) status {
	return start("tree", h, options, out, report, func(call *calls.Tree, rows int) (err error) {
		call.Labels, call.Merges, err = readTree(labels, labelCount, merges, mergeCount, rows)
		return err
	})
}

func readTree(labels address, labelCount cInt, merges address, mergeCount cInt, rows int) ([]int32, [][2]int, error) {
	copiedLabels, badLabels := optional[int32](labels, labelCount, rows, "labels")
	// A tree over clusters has fewer merges than one over the rows.
	copiedMerges, badMerges := optional[[2]int](merges, mergeCount, min(int(mergeCount), rows-1), "merges")
	return copiedLabels, copiedMerges, errors.Join(badLabels, badMerges)
}

//export goValleyStart
func goValleyStart(h handle, labels address, count cInt, options *cOptions, out *handle, report *cError) status {
	return start("valley", h, options, out, report, func(call *calls.Valley, rows int) (err error) {
		call.Labels, err = optional[int32](labels, count, rows, "labels")
		return err
	})
}

//export goValleyTreeStart
func goValleyTreeStart(
	h handle, labels address, labelCount cInt, merges address, mergeCount cInt, options *cOptions, out *handle,
	report *cError,
) status {
	return start("valley_tree", h, options, out, report, func(call *calls.ValleyTree, rows int) (err error) {
		call.NResamples = 0 // the typed result has no field for support
		call.Labels, call.Merges, err = readTree(labels, labelCount, merges, mergeCount, rows)
		return err
	})
}
