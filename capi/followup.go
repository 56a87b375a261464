package main

// #include "gowci.h"
import "C"

import (
	"errors"
	"math"

	"gowci/bindings/calls"
	"gowci/core"
)

//export goMarkersStart
func goMarkersStart(
	h handle, labels address, count, n cInt, direction cInt32, options *cOptions, out *handle, report *cError,
) status {
	return start("markers", h, options, out, report, func(call *calls.Markers, rows int) (err error) {
		call.N, call.Direction = int(n), core.Direction(direction)
		call.Labels, err = optional[int32](labels, count, rows, "labels")
		return err
	})
}

//export goMarkersGet
func goMarkersGet(h handle, out *C.gowci_markers_result, report *cError) status {
	return getStruct[*core.MarkerResult](h, out, report)
}

//export goPredictStart
func goPredictStart(h handle, given *C.gowci_classifier, options *cOptions, out *handle, report *cError) status {
	return start("predict", h, options, out, report, func(call *calls.Predict, _ int) error {
		from, err := read(given, "classifier", C.gowci_classifier{})
		if err != nil {
			return err
		}
		c := &core.Classifier{Metric: core.Metric(from.metric), NFeatures: int(from.n_features)}
		failures := make([]error, 5)
		c.Weights, failures[0] = optional[float64](addressIn(&from.weights), from.n_weights, int(from.n_weights),
			"classifier.weights")
		c.Cuts, failures[1] = optional[float64](addressIn(&from.cuts), from.n_cuts, int(from.n_cuts), "classifier.cuts")
		c.Children, failures[2] = optional[int32](addressIn(&from.children), from.n_children, int(from.n_children),
			"classifier.children")
		c.FeatureNames, failures[3] = copyStrings(addressIn(&from.feature_names), from.n_feature_names, math.MaxInt32,
			"classifier.feature_names")
		c.BatchNames, failures[4] = copyStrings(addressIn(&from.batch_names), from.n_batch_names, math.MaxInt32,
			"classifier.batch_names")
		call.Classifier = c
		return errors.Join(failures...)
	})
}

//export goPredictGet
func goPredictGet(h handle, out *C.gowci_prediction, report *cError) status {
	return getStruct[*core.Prediction](h, out, report)
}
