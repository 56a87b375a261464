package support

import (
	"bytes"
	"encoding/gob"

	"gowci/core/internal/remote"
	"gowci/core/internal/rows"
	"gowci/core/internal/valley"
	"gowci/core/internal/work"
)

// Kind marks the requests that [Serve] takes.
const Kind = "resamples"

// parcel is all that a worker needs. It is the shared part of the tasks.
type parcel struct {
	Plan
	HasMerges bool // since gob takes an empty list for none
	Rows      *rows.Parcel
}

func (p *Plan) spread(team *work.Team, x rows.Rows, indices [][]float64, host *remote.Host) {
	sent := parcel{*p, p.Merges != nil, x.Export(team)}
	var shared bytes.Buffer
	team.Await(func() { work.Must(gob.NewEncoder(&shared).Encode(sent)) })
	job := remote.Work[struct{}]{Kind: Kind, Shared: shared.Bytes(), Steps: Rows(x.Len())}
	isWhole := func(own []float64) bool { return len(own) == p.count() }
	work.Must(remote.Spread(team.Context(), host, job, indices, isWhole))
}

// Serve grows the resamples that a request asks for.
func Serve(team *work.Team, request *remote.Received) (indices [][]float64) {
	var got parcel
	team.Scope(func(team *work.Team) {
		// A small whole number takes two bytes in the parcel, and eight in a slice that grows as it is decoded.
		team.Reserve(8*float64(len(request.Shared)) + 24*float64(request.Count))
		team.Await(func() {
			if err := gob.NewDecoder(bytes.NewReader(request.Shared)).Decode(&got); err != nil {
				work.Abort(remote.Damaged(err))
			}
		})
	})
	if got.HasMerges && got.Merges == nil {
		got.Merges = [][2]int{}
	}
	shape := got.Rows.Shape
	team.Reserve(float64(AtOnce(shape.N, shape.D, team.Threads())) * valley.Bytes(shape, 1))
	indices = make([][]float64, request.Count)
	got.resample(team, got.Rows.Import(team), indices, request.First, nil)
	return indices
}
