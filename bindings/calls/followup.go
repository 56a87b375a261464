package calls

import (
	"context"

	"gowci/bindings/rows"
	"gowci/core"
	"gowci/core/present"
)

// Markers is [core.Markers].
type Markers struct {
	core.MarkerOptions
	Labels []int32 `name:"labels,index,optional"`
}

// Run implements [Call].
func (c *Markers) Run(ctx context.Context, s Setting) (any, error) {
	c.Base, c.ColumnName = s.Base, s.ColumnName
	return core.Markers(ctx, s.X, c.Labels, c.MarkerOptions)
}

// Predict is [core.Predict].
type Predict struct {
	core.PredictOptions
	Classifier *core.Classifier `name:"classifier"`
}

// Run implements [Call].
func (c *Predict) Run(ctx context.Context, s Setting) (any, error) {
	c.Base, c.ColumnName = s.Base, s.ColumnName
	return core.Predict(ctx, c.Classifier, s.X, c.PredictOptions)
}

type matchRows struct{ rows.Request }

func (m *matchRows) Run(_ context.Context, s Setting) (any, error) {
	m.Base = s.Base
	return m.Match()
}

type linkage struct{ present.LinkageRequest }

func (l *linkage) Run(context.Context, Setting) (any, error) { return l.Linkage() }
