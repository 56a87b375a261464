package sigclust

import (
	"context"
	"encoding/json"
	"math"

	"gowci/core/internal/matrix"
	"gowci/core/internal/remote"
	"gowci/core/internal/sigclust/null"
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
func Serve(team *work.Team, request *remote.Received) []null.Draws {
	plan := new(null.Plan)
	if err := json.Unmarshal(request.Plan, plan); err != nil {
		work.Abort(remote.Damaged(err))
	}
	if !isPossible(plan) {
		work.Abort(remote.Damaged("its spectrum is impossible"))
	}
	o := Settings{
		G: plan.Search.G, NSim: request.Count, NComponents: plan.Search.Components, Refine: plan.Search.Refine,
		NThreads: team.Threads(), HasBatches: plan.Batches != nil,
	}
	work.Must(CheckSearch(o.G, o.NComponents))
	team.Reserve(drawBytes(plan.N, plan.Columns(), &o) + 8*nullResultBytes(&o))
	gs := len(o.G)
	draws := null.Draws{Statistics: make([]float64, o.NSim*gs), Sizes: make([]int32, o.NSim*gs)}
	null.NewSimulator(team, plan).Run(draws, request.First, func() {})
	pieces := make([]null.Draws, o.NSim)
	for k := range pieces {
		pieces[k] = null.Draws{Statistics: draws.Statistics[k*gs:][:gs], Sizes: draws.Sizes[k*gs:][:gs]}
	}
	return pieces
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
	return within(plan.N, 3, matrix.MaxCount) && within(plan.Search.RowStarts, 1, plan.N) &&
		within(len(model.Spikes), 0, plan.N-1) && within(model.FloorCount, 0, matrix.MaxCount) &&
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
