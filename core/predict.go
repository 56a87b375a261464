package core

import (
	"context"

	"gowci/core/internal/fault"
	"gowci/core/internal/predict"
)

// Predict sends the rows of x down the tree that c came from. Unless options.Reject is set, every
// row reaches a cluster, however unlike them all it is.
//
// Columns are matched by name if both have names, and others are then passed over. For a
// tree of precomputed distances, x holds each new row's distance to every row of that tree.
func Predict(ctx context.Context, c *Classifier, x Matrix, options PredictOptions) (*Prediction, error) {
	if c == nil {
		return nil, fault.Invalid("this tree or estimator was saved without the rules that predict needs, by an " +
			"earlier version of gowci; grow it again, or fit it again")
	}
	return predict.Place(ctx, c, x, options)
}
