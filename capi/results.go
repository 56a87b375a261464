package main

// #include "gowci.h"
import "C"

import (
	"gowci/bindings"
	"gowci/bindings/calls"
	"gowci/core"
)

// get calls present with the result of a job, which entry.c has waited for.
func get[Result any](h handle, report *cError, present func(*pins, Result) error) status {
	return jobs.use(h, report, func(j *job) error {
		<-j.done
		if j.err != nil {
			return j.err
		}
		result, matches := j.result.(Result)
		if !matches {
			return bindings.Misuse("job %d has another kind of result; use the *_get that matches its *_start", h)
		}
		return present(&j.pins, result)
	})
}

func deliver[Struct any](p *pins, out *Struct, result any) error {
	return write(out, "out", func(value *Struct) error {
		p.pack(value, result)
		return nil
	})
}

func getStruct[Result, Struct any](h handle, out *Struct, report *cError) status {
	return get(h, report, func(p *pins, result Result) error { return deliver(p, out, result) })
}

//export goWCIGet
func goWCIGet(h handle, out *cDouble, report *cError) status {
	return get(h, report, func(_ *pins, index calls.IndexResult) (err error) {
		if err = required(out, "out"); err == nil {
			*out = cDouble(index.Statistic)
		}
		return err
	})
}

//export goClusterGet
func goClusterGet(h handle, out *C.gowci_cluster_result, report *cError) status {
	return getStruct[*core.ClusterResult](h, out, report)
}

//export goSigClustGet
func goSigClustGet(h handle, labeling cInt, out *cTestValue, report *cError) status {
	return get(h, report, func(p *pins, results []*core.Result) error {
		if labeling < 0 || int(labeling) >= len(results) {
			return bindings.Misuse("there is no labeling %d among %d", labeling, len(results))
		}
		return deliver(p, out, results[labeling])
	})
}

//export goTreeGet
func goTreeGet(h handle, out *cTreeValue, report *cError) status {
	return getStruct[*core.TreeResult](h, out, report)
}

//export goValleyGet
func goValleyGet(h handle, out *C.gowci_valley_result, report *cError) status {
	return getStruct[*core.ValleyResult](h, out, report)
}

//export goValleyTreeGet
func goValleyTreeGet(h handle, out *C.gowci_valley_tree_result, report *cError) status {
	return getStruct[*core.ValleyTreeResult](h, out, report)
}
