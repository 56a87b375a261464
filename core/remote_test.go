package core_test

import (
	"bytes"
	"context"
	"slices"
	"testing"

	"gowci/core"
)

// remote runs tasks through a function.
type remote func(ctx context.Context, tasks []*core.Task) error

func (remote) Tasks() int                                          { return 7 }
func (r remote) Run(ctx context.Context, tasks []*core.Task) error { return r(ctx, tasks) }

func runBackwards(ctx context.Context, tasks []*core.Task) error {
	for _, task := range slices.Backward(tasks) {
		if err := task.Complete(must(core.RunTask(ctx, task.Request, 1))); err != nil {
			return err
		}
	}
	return nil
}

func TestRemoteDrawsEqualLocalOnes(t *testing.T) {
	x := gaussian(seeded(1), 20, 70, spiked)
	for _, null := range allNulls {
		progress := new(core.Progress)
		local := sigclust(t, x, nil, func(o *core.Options) { o.Null, o.Refine = null, true })
		got := sigclust(t, x, nil, func(o *core.Options) {
			o.Null, o.Refine, o.Remote, o.Progress = null, true, remote(runBackwards), progress
		})
		if done, total := progress.Draws(); !same(got, local) || done != 100 || total != 100 {
			t.Errorf("null %d: the results differ, or progress is %d of %d", null, done, total)
		}
	}
}

func TestWrongRepliesAndRequestsAreRefused(t *testing.T) {
	options := core.DefaultOptions()
	options.Remote = remote(func(ctx context.Context, tasks []*core.Task) error {
		request := tasks[0].Request
		wantError(t, tasks[1].Complete(must(core.RunTask(ctx, request, 1))), core.ErrorValue, "another task")
		wantError(t, tasks[1].Complete([]byte("{")), core.ErrorValue, "damaged")
		_, err := core.RunTask(ctx, bytes.Replace(request, []byte(core.Version), []byte("0.0.0"), 1), 1)
		wantError(t, err, core.ErrorValue, "same release")
		_, err = core.RunTask(ctx, bytes.Replace(request, []byte(`"N":9`), []byte(`"N":-9`), 1), 1)
		wantError(t, err, core.ErrorValue, "impossible")
		return nil
	})
	_, err := core.SigClust(t.Context(), gaussian(seeded(2), 9, 3, flat), nil, options)
	wantError(t, err, core.ErrorValue, "before every task")
}
