package main

// #include "gowci.h"
import "C"

import (
	"gowci/bindings/calls"
	"gowci/core"
)

//export goPairsStart
func goPairsStart(h handle, labels address, count cInt, options *cOptions, out *handle, report *cError) status {
	return start("pairs", h, options, out, report, func(call *calls.Pairs, rows int) (err error) {
		call.Labels, err = optional[int32](labels, count, rows, "labels")
		return err
	})
}

//export goPairsGet
func goPairsGet(h handle, out *C.gowci_pairs_result, report *cError) status {
	return getStruct[*core.PairsResult](h, out, report)
}
