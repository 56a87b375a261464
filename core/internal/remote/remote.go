// Package remote cuts numbered pieces of work, such as null draws, into tasks for other processes.
package remote

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/json"
	"math"
	"slices"
	"sync"

	"gowci/core/internal/fault"
	"gowci/core/internal/work"
)

// Host carries tasks to the workers and their replies back.
type Host struct {
	Version  string // of gowci, which a worker must have too
	Tasks    int    // the most at once
	Run      func(ctx context.Context, tasks []*Task) error
	Progress *work.Progress
}

// Task is a range of the pieces. A worker gets its Request followed by Shared.
type Task struct {
	Request, Shared []byte

	mutex  sync.Mutex
	isDone bool
	accept func(reply []byte) error
}

// Complete takes a worker's reply. It may be called from any goroutine, and more than once.
func (t *Task) Complete(reply []byte) error {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	return t.accept(reply)
}

func (t *Task) isOpen() bool {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	return !t.isDone
}

// Request asks for Count pieces, from number First on.
type Request[Plan any] struct {
	Version, Kind string
	First, Count  int
	Plan          Plan
	SharedDigest  [sha256.Size]byte
}

type reply[Piece any] struct {
	Request [sha256.Size]byte // the digest, so that replies cannot be mixed up
	Pieces  []Piece
}

// Work describes what [Spread] is to get done.
type Work[Plan any] struct {
	Kind   string
	Plan   Plan
	Shared []byte // what is too large to repeat in each request
	First  int
	Steps  int // of progress, for each piece
}

// Spread fills pieces with what the workers make.
func Spread[Plan, Piece any](
	ctx context.Context, host *Host, w Work[Plan], pieces []Piece, isWhole func(Piece) bool,
) error {
	tasks, digest := make([]*Task, max(1, min(len(pieces), host.Tasks))), sha256.Sum256(w.Shared)
	for k := range tasks {
		from, to := k*len(pieces)/len(tasks), (k+1)*len(pieces)/len(tasks)
		encoded, err := json.Marshal(Request[Plan]{host.Version, w.Kind, w.First + from, to - from, w.Plan, digest})
		if err != nil {
			return err
		}
		task := &Task{Request: append(encoded, '\n'), Shared: w.Shared}
		task.accept = func(answer []byte) error {
			var r reply[Piece]
			if err := json.Unmarshal(answer, &r); err != nil {
				return fault.Invalid("a worker's reply is damaged: %v", err)
			}
			isDamaged := func(piece Piece) bool { return !isWhole(piece) }
			if r.Request != sha256.Sum256(encoded) || len(r.Pieces) != to-from ||
				slices.ContainsFunc(r.Pieces, isDamaged) {
				return fault.Invalid("a worker's reply belongs to another task")
			}
			if !task.isDone {
				copy(pieces[from:], r.Pieces)
				task.isDone = true
				host.Progress.Advance(w.Steps * (to - from))
			}
			return nil
		}
		tasks[k] = task
	}
	if err := host.Run(ctx, tasks); err != nil {
		return err
	}
	if slices.ContainsFunc(tasks, (*Task).isOpen) {
		return fault.Invalid("the remote returned before every task was completed")
	}
	return nil
}

// Received is a task as its worker sees it.
type Received struct {
	Request[json.RawMessage]
	Shared []byte
	digest [sha256.Size]byte
}

// Receive checks what a worker was sent.
func Receive(message []byte, version string) (*Received, error) {
	encoded, shared, _ := bytes.Cut(message, []byte{'\n'})
	r := &Received{Shared: shared, digest: sha256.Sum256(encoded)}
	if err := json.Unmarshal(encoded, &r.Request); err != nil {
		return nil, Damaged(err)
	}
	switch {
	case r.Version != version:
		return nil, fault.Invalid("the request comes from gowci %q, but this worker has %q; "+
			"install the same release on both", r.Version, version)
	case r.First < 0 || r.Count < 1 || max(r.First, r.Count) > math.MaxInt32:
		return nil, Damaged("its range is impossible")
	case r.SharedDigest != sha256.Sum256(shared):
		return nil, Damaged("it must be followed by its task's shared bytes, and nothing else")
	}
	return r, nil
}

// Damaged is the error for a request that no host could have sent.
func Damaged(cause any) error { return fault.Invalid("the request for a worker is damaged: %v", cause) }

// Reply encodes the pieces that a worker made.
func Reply[Piece any](r *Received, pieces []Piece) ([]byte, error) {
	return json.Marshal(reply[Piece]{r.digest, pieces})
}
