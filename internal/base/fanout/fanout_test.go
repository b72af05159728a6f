package fanout

import (
	"context"
	"errors"
	"runtime"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
)

func TestOrderedKeepsTaskOrder(t *testing.T) {
	for _, workers := range []int{1, 2, 7} {
		var got, want []int
		for task := range 300 {
			want = append(want, slices.Repeat([]int{task}, task%4)...)
		}
		err := Ordered(t.Context(), workers, 300, func(_, task int, send func(int) error) error {
			for range task % 4 {
				runtime.Gosched()
				if err := send(task); err != nil {
					return err
				}
			}
			return nil
		}, func(task int) error { got = append(got, task); return nil })
		if err != nil || !slices.Equal(got, want) {
			t.Errorf("%d workers: %v, %v", workers, got, err)
		}
	}
}

func TestOrderedStopsWithItsConsumer(t *testing.T) {
	var begun atomic.Int64
	enough := errors.New("enough")
	err := Ordered(t.Context(), 3, 1e6, func(_, task int, send func(int) error) error {
		begun.Add(1)
		return send(task)
	}, func(int) error { return enough })
	if !errors.Is(err, enough) || begun.Load() > 3*tasksAhead+1 {
		t.Errorf("err = %v after %d tasks", err, begun.Load())
	}
}

func TestPanicsAndCancellationBecomeErrors(t *testing.T) {
	pools := map[string]func(context.Context, func() error) error{
		"Each": func(ctx context.Context, run func() error) error {
			return Each(ctx, 2, 1e6, func(_, _ int) error { return run() })
		},
		"Ordered": func(ctx context.Context, run func() error) error {
			return Ordered(ctx, 2, 1e6, func(_, _ int, _ func(int) error) error { return run() }, nil)
		},
	}
	for name, pool := range pools {
		if err := pool(t.Context(), func() error { panic("boom") }); err == nil || !strings.Contains(err.Error(), "boom") {
			t.Errorf("%s after a panic: %v", name, err)
		}
		ctx, cancel := context.WithCancel(t.Context())
		if err := pool(ctx, func() error { cancel(); return nil }); !errors.Is(err, context.Canceled) {
			t.Errorf("%s after cancellation: %v", name, err)
		}
	}
}
