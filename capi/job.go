package main

// #include "gowci.h"
import "C"

import (
	"context"
	"runtime/debug"
	"runtime/metrics"
	"time"

	"gowci/core"
)

// job is a call that runs on the library's threads.
type job struct {
	cancel   context.CancelFunc
	done     chan struct{}
	progress core.Progress
	tasks    taskBoard
	pins     pins
	base     int // what the indices in its result count from

	// These are set before done is closed.
	result any
	err    error
}

type computation func(ctx context.Context) (any, error)

func newJob() *job {
	readEnvironment()
	return &job{done: make(chan struct{}), tasks: taskBoard{posted: make(chan struct{}), open: map[handle]*openTask{}}}
}

// launch runs compute, which reads the data if that is not nil.
func (j *job) launch(d *data, out *handle, compute computation) error {
	if err := required(out, "out"); err != nil {
		return err
	}
	*out = 0 // a bad pointer should fault before the job starts
	var ctx context.Context
	ctx, j.cancel = context.WithCancel(context.Background())
	if d != nil {
		if err := d.attach(j); err != nil {
			return err
		}
	}
	go func() {
		defer close(j.done)
		j.err = catch(func() (err error) {
			j.result, err = compute(ctx)
			return err
		})
		if d != nil {
			j.err = d.detach(j, j.err)
		}
	}()
	*out = jobs.add(j)
	return nil
}

func (j *job) stop() {
	j.cancel()
	<-j.done
}

func (j *job) finished() bool {
	select {
	case <-j.done:
		return true
	default:
		return false
	}
}

// goJobWait takes a bounded timeout. entry.c makes longer waits out of short ones.
//
//export goJobWait
func goJobWait(h handle, milliseconds cInt, untilTask cInt32, out *C.gowci_progress, report *cError) status {
	return jobs.use(h, report, func(j *job) error {
		return write(out, "out", func(out *C.gowci_progress) error {
			ready, posted := j.tasks.watch()
			if untilTask == 0 {
				ready, posted = 0, nil
			}
			if ready == 0 && milliseconds > 0 && !j.finished() {
				select {
				case <-j.done:
				case <-posted:
				case <-time.After(time.Duration(milliseconds) * time.Millisecond):
				}
			}
			finished := j.finished()
			done, total := j.progress.Draws()
			ready, _ = j.tasks.watch()
			out.draws_done = cInt(done)
			out.draws_total = cInt(total)
			out.tasks_ready = cInt(ready)
			out.finished = flag(finished)
			return nil
		})
	})
}

func flag(condition bool) cInt32 {
	if condition {
		return 1
	}
	return 0
}

//export goJobCancel
func goJobCancel(h handle, report *cError) status {
	return jobs.use(h, report, func(j *job) error {
		j.cancel()
		return nil
	})
}

//export goJobFree
func goJobFree(h handle, report *cError) status {
	defer trimHeap()
	return jobs.free(h, report, func(j *job) {
		j.stop()
		j.tasks.release()
		j.pins.release()
	})
}

// trimHeap gives a large heap back now. The host may never call again, and an
// idle runtime would keep it for minutes.
func trimHeap() {
	const large = 16 << 20
	samples := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}, {Name: "/memory/classes/heap/free:bytes"}}
	metrics.Read(samples)
	if samples[0].Value.Uint64()+samples[1].Value.Uint64() > large {
		debug.FreeOSMemory()
	}
}
