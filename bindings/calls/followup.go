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

type keyColumns struct{}

func (keyColumns) Run(ctx context.Context, s Setting) (any, error) {
	if s.X == nil {
		return nil, invalid("X is nil")
	}
	columns, err := rows.KeyColumns(ctx, s.X)
	return struct {
		Columns []int32 `name:"columns,index"`
	}{columns}, err
}

type linkage struct{ present.LinkageRequest }

func (l *linkage) Run(context.Context, Setting) (any, error) {
	const perRow = 200
	if err := core.CheckBytes(perRow * float64(len(l.Labels))); err != nil {
		return nil, err
	}
	return l.Linkage()
}
