package sigclust

import (
	"context"
	"encoding/json"
	"math"

	"gowci/core/internal/null"
	"gowci/core/internal/remote"
	"gowci/core/internal/resources"
	"gowci/core/internal/study"
	"gowci/core/internal/work"
)

// Kind marks the requests that [Serve] takes.
const Kind = "draws"

// drawElsewhere fills out with draws from number first on. Each piece is one draw.
func drawElsewhere(ctx context.Context, host *remote.Host, plan *null.Plan, out null.Draws, first int) error {
	gs := len(plan.Search.G)
	pieces := make([]null.Draws, len(out.Statistics)/gs)
	isWhole := func(draw null.Draws) bool { return len(draw.Statistics) == gs && len(draw.Sizes) == gs }
	job := remote.Work[*null.Plan]{Kind: Kind, Plan: plan, First: first, Steps: 1}
	if err := remote.Spread(ctx, host, job, pieces, isWhole); err != nil {
		return err
	}
	for k, draw := range pieces {
		copy(out.Statistics[k*gs:], draw.Statistics)
		copy(out.Sizes[k*gs:], draw.Sizes)
	}
	return nil
}

// Serve makes the draws that a request asks for.
func Serve(ctx context.Context, request *remote.Received, threads int) (reply []byte, err error) {
	plan := new(null.Plan)
	if err := json.Unmarshal(request.Plan, plan); err != nil {
		return nil, remote.Damaged(err)
	}
	if !isPossible(plan) {
		return nil, remote.Damaged("its spectrum is impossible")
	}
	o := Settings{
		G: plan.Search.G, NSim: request.Count, NComponents: plan.Search.Components, Refine: plan.Search.Refine,
		NThreads: threads, HasBatches: plan.Batches != nil,
	}
	if err := study.CheckSearch(o.G, o.NComponents, threads); err != nil {
		return nil, err
	}
	if plan.Rotation {
		o.Null = NullRotation
	}
	need := drawBytes(plan.N, plan.Columns(), &o) + 8*nullResultBytes(&o)
	err = resources.Run(ctx, threads, need, func(team *work.Team) {
		gs := len(o.G)
		draws := null.Draws{Statistics: make([]float64, o.NSim*gs), Sizes: make([]int32, o.NSim*gs)}
		null.NewSimulator(team, plan).Run(draws, request.First, func() {})
		pieces := make([]null.Draws, o.NSim)
		for k := range pieces {
			pieces[k] = null.Draws{Statistics: draws.Statistics[k*gs:][:gs], Sizes: draws.Sizes[k*gs:][:gs]}
		}
		var failure error
		reply, failure = remote.Reply(request, pieces)
		work.Must(failure)
	})
	return reply, err
}

// isPossible accepts only what drawElsewhere could have sent.
func isPossible(plan *null.Plan) bool {
	model := plan.Model
	within := func(x, low, high int) bool { return x >= low && x <= high }
	previous, descending := math.MaxFloat64, true
	for _, spike := range model.Spikes {
		descending = descending && spike <= previous && spike > model.Floor
		previous = spike
	}
	return within(plan.N, 3, study.MaxCount) && within(plan.Search.RowStarts, 1, plan.N) &&
		within(len(model.Spikes), 0, plan.N-1) && within(model.FloorCount, 0, study.MaxCount) &&
		model.Floor >= 0 && descending && model.Total() > 0 && model.Total() <= math.MaxFloat64 &&
		(!plan.Rotation || model.FloorCount == 0) && batchesFit(plan)
}

func batchesFit(plan *null.Plan) bool {
	rows := 0
	for _, size := range plan.Batches {
		if size < 1 || size > plan.N {
			return false
		}
		rows += size
	}
	freedom := plan.N - len(plan.Batches)
	return plan.Batches == nil || rows == plan.N && len(plan.Model.Spikes) <= freedom && freedom > 0
}
