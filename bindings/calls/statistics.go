package calls

import (
	"cmp"
	"context"

	"gowci/core"
)

// prepare tells the core what the host knows of the data.
func (s Setting) prepare(design *core.Design) { design.Base, design.ColumnName = s.Base, s.ColumnName }

// Index is [core.Index].
type Index struct {
	core.IndexOptions
	Labels []int32 `name:"labels,index,optional"`
}

// IndexResult is what [Index] gives.
type IndexResult struct {
	Statistic float64        `name:"statistic"`
	Warnings  []core.Warning `name:"warnings"`
}

// Run implements [Call].
func (c *Index) Run(ctx context.Context, s Setting) (any, error) {
	s.prepare(&c.Design)
	index, warnings, err := core.Index(ctx, s.X, c.Labels, c.IndexOptions)
	return IndexResult{index, warnings}, err
}

// Cluster is [core.Cluster].
type Cluster struct{ core.ClusterOptions }

// Run implements [Call].
func (c *Cluster) Run(ctx context.Context, s Setting) (any, error) {
	s.prepare(&c.Design)
	return core.Cluster(ctx, s.X, c.ClusterOptions)
}

type wishbone struct{ core.WishboneOptions }

func (c *wishbone) Run(ctx context.Context, _ Setting) (any, error) {
	return core.Wishbone(ctx, c.WishboneOptions)
}

// Sharing says how the host shares out a call's draws or resamples. With neither field, they are made here.
type Sharing struct {
	Tasks   int `name:"n_tasks,optional"`
	Workers int `name:"n_workers,optional"` // leaves the number of tasks to the library
}

func (h Sharing) prepare(o *core.Options, s Setting) {
	// Several short tasks for each worker even out the load and keep the progress moving,
	// and a task that has started cannot be recalled.
	const leastEach, drawsPerTask, mostTasks = 4, 500, 4096
	tasks := h.Tasks
	if workers := min(h.Workers, mostTasks); workers > 0 {
		tasks = workers * max(1, min(max(leastEach, o.NSim/drawsPerTask/workers), mostTasks/workers))
	}
	s.prepare(&o.Design)
	o.Progress = s.Progress
	if tasks > 0 {
		o.Remote = s.Remote(tasks)
	}
}

// SigClust is [core.Compare].
type SigClust struct {
	core.Options
	Sharing
	Labelings []core.Labeling `name:"labelings,optional"`
}

// Run implements [Call].
func (c *SigClust) Run(ctx context.Context, s Setting) (any, error) {
	c.prepare(&c.Options, s)
	return core.Compare(ctx, s.X, c.Labelings, c.Options)
}

// Tree is [core.Tree].
type Tree struct {
	core.TreeOptions
	Sharing
}

// Run implements [Call].
func (c *Tree) Run(ctx context.Context, s Setting) (any, error) {
	c.prepare(&c.Options, s)
	return core.Tree(ctx, s.X, c.TreeOptions)
}

// Valley is [core.ValleyTest].
type Valley struct {
	core.ValleyOptions
	Labels []int32 `name:"labels,index,optional"`
}

// Run implements [Call].
func (c *Valley) Run(ctx context.Context, s Setting) (any, error) {
	s.prepare(&c.Design)
	return core.ValleyTest(ctx, s.X, c.Labels, c.ValleyOptions)
}

// ValleyTree is [core.ValleyTree].
type ValleyTree struct {
	core.ValleyTreeOptions
	Sharing
}

// Run implements [Call].
func (c *ValleyTree) Run(ctx context.Context, s Setting) (any, error) {
	s.prepare(&c.Design)
	c.Progress = s.Progress
	if tasks := cmp.Or(c.Workers, c.Tasks); tasks > 0 { // one for each worker, since a task may have to carry the data
		c.Remote = s.Remote(tasks)
	}
	return core.ValleyTree(ctx, s.X, c.ValleyTreeOptions)
}

// Pairs is [core.CompareClusters].
type Pairs struct {
	core.PairsOptions
	Labels []int32 `name:"labels,index,optional"`
}

// Run implements [Call].
func (c *Pairs) Run(ctx context.Context, s Setting) (any, error) {
	s.prepare(&c.Design)
	c.Progress = s.Progress
	return core.CompareClusters(ctx, s.X, c.Labels, c.PairsOptions)
}
