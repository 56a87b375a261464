package core

import (
	"context"

	"gowci/core/internal/fault"
	"gowci/core/internal/remote"
	"gowci/core/internal/sigclust"
	"gowci/core/internal/support"
	"gowci/core/internal/work"
)

// Remote has other processes make null draws, or grow resampled trees.
type Remote interface {
	// Tasks is the most tasks that a batch of work is cut into.
	Tasks() int
	// Run returns once every task has been completed, or with an error.
	Run(ctx context.Context, tasks []*Task) error
}

// Task is a part of the work, for another process to do with [RunTask].
type Task struct {
	// Request holds the options and a range of draws or resamples, and never the data.
	Request []byte
	// Shared holds the data of resamples, and is empty for draws. It is the same in all tasks of one
	// [Remote.Run], so send it to each worker once.
	Shared []byte

	task *remote.Task
}

// Complete takes the reply to the task's request. It may be called from any
// goroutine, and again if a worker was repeated.
func (t *Task) Complete(encoded []byte) error {
	if t.task == nil {
		return fault.Invalid("a worker's reply belongs to another task")
	}
	return t.task.Complete(encoded)
}

// RunTask takes a [Task]'s Request followed by its Shared, and returns the reply. Threads is
// 0 for every core.
func RunTask(ctx context.Context, encoded []byte, threads int) (answer []byte, err error) {
	err = work.RunWithin(ctx, threads, 0, func(team *work.Team) {
		request, err := remote.Receive(encoded, Version)
		work.Must(err)
		if request.Kind == support.Kind {
			answer, err = remote.Reply(request, support.Serve(team, request))
		} else {
			answer, err = remote.Reply(request, sigclust.Serve(team, request))
		}
		work.Must(err)
	})
	return answer, err
}

// hostOf returns nil if there is no remote.
func hostOf(r Remote, progress *Progress) *remote.Host {
	if r == nil {
		return nil
	}
	run := func(ctx context.Context, tasks []*remote.Task) error {
		public := make([]*Task, len(tasks))
		for k, task := range tasks {
			public[k] = &Task{task.Request, task.Shared, task}
		}
		return r.Run(ctx, public)
	}
	return &remote.Host{Version: Version, Tasks: r.Tasks(), Run: run, Progress: progress.counter()}
}
