package main

// #include "gowci.h"
import "C"

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"sync"

	"gowci/bindings"
	"gowci/core"
)

// taskBoard is a [core.Remote] that the host polls.
type taskBoard struct {
	most int

	mutex  sync.Mutex
	ready  []*core.Task
	posted chan struct{} // closed and replaced when tasks become ready
	open   map[handle]*openTask
	batch  chan struct{} // receives once for each task completed
}

type openTask struct {
	*core.Task
	pins pins
}

func (b *taskBoard) Tasks() int { return b.most }

func (b *taskBoard) Run(ctx context.Context, tasks []*core.Task) error {
	completed := make(chan struct{}, len(tasks))
	b.mutex.Lock()
	b.ready, b.batch = tasks, completed
	close(b.posted)
	b.posted = make(chan struct{})
	b.mutex.Unlock()
	for range tasks {
		select {
		case <-completed:
		case <-ctx.Done():
			b.mutex.Lock()
			defer b.mutex.Unlock()
			b.ready = nil
			return ctx.Err()
		}
	}
	return nil
}

func (b *taskBoard) watch() (ready int, posted <-chan struct{}) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	return len(b.ready), b.posted
}

// release lets go of the requests that were never answered.
func (b *taskBoard) release() {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	for _, task := range b.open {
		task.pins.release()
	}
	b.open = nil
}

//export goTaskNext
func goTaskNext(h handle, out *C.gowci_task, report *cError) status {
	return jobs.use(h, report, func(j *job) error {
		return write(out, "out", func(out *C.gowci_task) error {
			b := &j.tasks
			b.mutex.Lock()
			defer b.mutex.Unlock()
			if len(b.ready) > 0 {
				task, id := &openTask{Task: b.ready[0]}, handle(lastHandle.Add(1))
				b.ready, b.open[id] = b.ready[1:], task
				out.id = id
				out.request = lend[C.uint8_t](&task.pins, task.Request)
				out.request_size = cInt(len(task.Request))
				out.shared, out.shared_size = lend[C.uint8_t](&task.pins, task.Shared), cInt(len(task.Shared))
			}
			return nil
		})
	})
}

//export goTaskComplete
func goTaskComplete(h, id handle, reply address, size cInt, report *cError) status {
	return jobs.use(h, report, func(j *job) error {
		encoded, err := view[byte](reply, size, math.MaxInt32, "reply")
		if err != nil {
			return err
		}
		b := &j.tasks
		b.mutex.Lock()
		defer b.mutex.Unlock()
		task, isOpen := b.open[id]
		if !isOpen {
			return bindings.Misuse("%d is not an open task of this job", id)
		}
		if err := task.Complete(encoded); err != nil {
			return err
		}
		delete(b.open, id)
		task.pins.release()
		b.batch <- struct{}{}
		return nil
	})
}

//export goDrawsStart
func goDrawsStart(request address, size, threads cInt, out *handle, report *cError) status {
	return guard(report, func() error {
		encoded, err := view[byte](request, size, mostStored, "request")
		if err = cmp.Or(err, core.CheckBytes(float64(len(encoded)))); err != nil {
			return err
		}
		encoded = slices.Clone(encoded)
		return newJob().launch(nil, out, func(ctx context.Context) (any, error) {
			return core.RunTask(ctx, encoded, int(threads))
		})
	})
}

//export goDrawsGet
func goDrawsGet(h handle, reply **C.uint8_t, size *cInt, report *cError) status {
	return get(h, report, func(p *pins, encoded []byte) (err error) {
		if err = errors.Join(required(reply, "reply"), required(size, "reply_size")); err == nil {
			hand(reply, lend[C.uint8_t](p, encoded))
			*size = cInt(len(encoded))
		}
		return err
	})
}
