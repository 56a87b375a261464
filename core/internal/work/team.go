// Package work runs a call: its threads, its cancellation, its large buffers and
// its panics.
//
// Cancellation and failure unwind as panics that [Run] turns back into errors,
// which keeps error plumbing out of the numerical loops.
package work

import (
	"context"
	"runtime/debug"
	"sync"
	"sync/atomic"

	"gowci/core/internal/fault"
	"gowci/core/internal/limits"
)

// Team is the threads and memory of one call.
type Team struct {
	ctx     context.Context
	done    <-chan struct{}
	cancel  context.CancelCauseFunc
	threads int
	arena   *arena
	room    *limits.Reservation
}

type aborted struct{ err error }

// Run calls body with a team of the given size. It returns only when every
// goroutine has stopped and every buffer from [Alloc] is released.
func Run(ctx context.Context, threads int, body func(*Team)) (err error) {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	team := &Team{ctx: ctx, done: ctx.Done(), cancel: cancel, threads: threads, room: new(limits.Reservation)}
	return catch(func() {
		team.Poll()
		team.Scope(body)
	})
}

// RunWithin is [Run] for a request of threads, if the memory that body needs is there.
func RunWithin(ctx context.Context, threads int, need float64, body func(*Team)) error {
	if err := limits.CheckThreads(threads); err != nil {
		return err
	}
	return Run(ctx, limits.Threads(threads), func(team *Team) {
		team.Reserve(need)
		body(team)
	})
}

func catch(body func()) (err error) {
	// A host's bad pointer or truncated memory map must not kill it.
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case aborted:
			err = cause.err
		default:
			err = fault.New(fault.Internal, "internal error in gowci: %v\n%s", cause, debug.Stack())
		}
	}()
	body()
	return nil
}

// Abort ends the call with err.
func Abort(err error) { panic(aborted{err}) }

// Must ends the call with err, unless that is nil.
func Must(err error) {
	if err != nil {
		Abort(err)
	}
}

// Poll ends the call if it was cancelled. Loops call it every few milliseconds.
func (t *Team) Poll() {
	select {
	case <-t.done:
		Abort(context.Cause(t.ctx))
	default:
	}
}

// Context ends when the call is cancelled.
func (t *Team) Context() context.Context { return t.ctx }

// Threads is the size of the team. Workers are numbered below it.
func (t *Team) Threads() int { return t.threads }

// Solo returns the team for use inside one of its workers.
func (t *Team) Solo() *Team {
	solo := *t
	solo.threads = 1
	return &solo
}

// Scope calls body, and then releases what body took with [Alloc].
func (t *Team) Scope(body func(*Team)) {
	inner := *t
	inner.arena = new(arena)
	defer inner.arena.release()
	body(&inner)
}

// Open returns a team whose buffers last as long as this one's, unless release ends them sooner.
func (t *Team) Open() (inner *Team, release func()) {
	opened := *t
	opened.arena = new(arena)
	t.arena.mutex.Lock()
	defer t.arena.mutex.Unlock()
	t.arena.inner = append(t.arena.inner, opened.arena)
	return &opened, opened.arena.release
}

// Each calls task for every i below count, spread over the team.
func (t *Team) Each(count int, task func(worker, i int)) {
	var next atomic.Int64
	var group sync.WaitGroup
	drain := func(worker int) {
		err := catch(func() {
			for i := next.Add(1) - 1; i < int64(count); i = next.Add(1) - 1 {
				t.Poll()
				task(worker, int(i))
			}
		})
		if err != nil {
			t.cancel(err)
		}
	}
	for worker := 1; worker < min(t.threads, count); worker++ {
		group.Go(func() { drain(worker) })
	}
	drain(0)
	group.Wait()
	t.Poll()
}

// Await runs a routine that cannot poll, such as a library's, and gives up on it
// if the call is cancelled. The routine may then outlive the call, so it must
// not touch memory from [Alloc].
func (t *Team) Await(routine func()) {
	finished := make(chan error, 1)
	go func() { finished <- catch(routine) }()
	select {
	case err := <-finished:
		Must(err)
	case <-t.done:
		t.Poll()
	}
}
