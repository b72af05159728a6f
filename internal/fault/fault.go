// Package fault lets a test fail any one step of writing an index. The hook
// travels in a context, so tests that use it can run side by side.
package fault

import "context"

type key struct{}

// With returns a context under which hook is asked before each step. The hook may
// be called from several goroutines at once.
func With(ctx context.Context, hook func(step string) error) context.Context {
	return context.WithValue(ctx, key{}, hook)
}

// Do runs a step, unless the hook in ctx fails it.
func Do(ctx context.Context, step string, run func() error) error {
	if hook, ok := ctx.Value(key{}).(func(string) error); ok {
		if err := hook(step); err != nil {
			return err
		}
	}
	return run()
}
