package support

import (
	"bytes"
	"context"
	"encoding/gob"

	"gowci/core/internal/linalg"
	"gowci/core/internal/reduce"
	"gowci/core/internal/remote"
	"gowci/core/internal/resources"
	"gowci/core/internal/truncated"
	"gowci/core/internal/valley"
	"gowci/core/internal/work"
)

// Kind marks the requests that [Serve] takes.
const Kind = "resamples"

// parcel is all that a worker needs. It is the shared part of the tasks.
type parcel struct {
	Plan
	HasMerges bool // since gob takes an empty list for none
	Columns   int
	Values    []float64           // row by row
	Large     *truncated.Portable // in their place
}

// parcelCopies allows for the parcel, its encoding, and the host's copy of that.
const parcelCopies = 5

func (p *Plan) spread(team *work.Team, x reduce.Source, indices [][]float64, host *remote.Host) {
	n, d := x.Dims()
	sent, large := parcel{Plan: *p, HasMerges: p.Merges != nil, Columns: d}, valley.Large(x)
	entries := float64(n) * float64(d)
	if large != nil {
		entries = large.Stored()
	}
	team.Reserve(parcelCopies * (8*entries + 32*float64(n)))
	if large != nil {
		sent.Large = large.Export(team)
	} else {
		sent.Values = make([]float64, n*d)
		team.Each(n, func(_, i int) { x.ReadTile(sent.Values[i*d:], d, i, 0, 1, d) })
	}
	var shared bytes.Buffer
	team.Await(func() { work.Must(gob.NewEncoder(&shared).Encode(sent)) })
	job := remote.Work[struct{}]{Kind: Kind, Shared: shared.Bytes(), Steps: Rows(n)}
	work.Must(remote.Spread(team.Context(), host, job, indices, func(own []float64) bool {
		return len(own) == p.count()
	}))
}

// Serve grows the resamples that a request asks for.
func Serve(ctx context.Context, request *remote.Received, threads int) (reply []byte, err error) {
	// A small whole number takes two bytes in the parcel, and eight in a slice that grows as it is decoded.
	decoding := 8*float64(len(request.Shared)) + 24*float64(request.Count)
	var got parcel
	err = resources.Run(ctx, threads, decoding, func(team *work.Team) {
		team.Await(func() {
			if err := gob.NewDecoder(bytes.NewReader(request.Shared)).Decode(&got); err != nil {
				work.Abort(remote.Damaged(err))
			}
		})
	})
	if err != nil {
		return nil, err
	}
	if got.HasMerges && got.Merges == nil {
		got.Merges = [][2]int{}
	}
	n, d := len(got.Clusters), got.Columns
	need := float64(AtOnce(n, d, resources.Threads(threads)))*valley.Bytes(n, d) + 8*float64(len(got.Values))
	if got.Large != nil {
		need = valley.Bytes(n, truncated.Width)
	}
	err = resources.Run(ctx, threads, need, func(team *work.Team) {
		indices := make([][]float64, request.Count)
		got.resample(team, valley.Prepare(team, got.rows(team), got.Batches), indices, request.First, nil)
		var failure error
		reply, failure = remote.Reply(request, indices)
		work.Must(failure)
	})
	return reply, err
}

func (p *parcel) rows(team *work.Team) reduce.Source {
	if p.Large != nil {
		return p.Large.Import(team)
	}
	x := linalg.NewDense[float64](team, len(p.Clusters), p.Columns)
	team.Each(x.N, func(_, i int) { copy(x.Row(i), p.Values[i*x.D:][:x.D]) })
	return &x
}
