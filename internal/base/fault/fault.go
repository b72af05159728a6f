// Package fault lets a test fail any one file operation of an update.
//
// Code that touches a file asks [At] first. Outside tests no hook is set, and asking
// costs one atomic load. A hook covers one folder, so tests can run side by side.
package fault

import (
	"io/fs"
	"path/filepath"
	"sync"
	"sync/atomic"
)

// A Step is a kind of file operation.
type Step string

// The steps that can be made to fail.
const (
	Open   Step = "open" // It covers listing a folder and reading a file's stamp too.
	Read   Step = "read"
	Write  Step = "write"
	Sync   Step = "sync"
	Rename Step = "rename"
)

// A Hook returns the error with which a step fails, or nil to let it go ahead.
// It may be called from several goroutines at once.
type Hook func(step Step, path string) error

var (
	active atomic.Int32
	hooks  sync.Map // It maps a folder's path to its Hook.
)

// Inject makes [At] call hook for every step on a path under dir, until remove is called.
func Inject(dir string, hook Hook) (remove func()) {
	hooks.Store(dir, hook)
	active.Add(1)
	return func() {
		hooks.Delete(dir)
		active.Add(-1)
	}
}

// At returns the error that a test has planned for a step, or nil.
func At(step Step, path string) error {
	if active.Load() == 0 {
		return nil
	}
	for dir := path; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		value, _ := hooks.Load(dir)
		if hook, ok := value.(Hook); ok {
			if err := hook(step, path); err != nil {
				return &fs.PathError{Op: string(step), Path: path, Err: err}
			}
		}
	}
	return nil
}

// Do calls operation, unless a test has planned that its step fails.
func Do(step Step, path string, operation func() error) error {
	if err := At(step, path); err != nil {
		return err
	}
	return operation()
}
