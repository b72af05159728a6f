package cluster

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"
	"sync"

	"github.com/concord-search/concord/internal/engine/result"
)

var errMalformed = errors.New("a shard's answer is malformed")

// merge asks some replicas one question, and calls use with their items in the order of key and then path.
// It holds a page of each answer. If use returns result.ErrEnough, it stops with no error.
func merge(ctx context.Context, replicas []*replica, q question, use func(*answer) error) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	var answers []*answer
	for _, r := range replicas {
		a, err := r.open(ctx, q)
		if err != nil {
			return err
		}
		defer a.pages.Close()
		answers = append(answers, a)
	}
	waiting, err := begin(answers, cancel)
	for err == nil && len(waiting) > 0 {
		a := waiting[len(waiting)-1]
		waiting, err = waiting[:len(waiting)-1], use(a)
		var more bool
		if err == nil {
			more, err = a.next()
		}
		if more {
			waiting = enqueue(waiting, a)
		}
	}
	return result.UnlessEnough(err)
}

// begin waits for the first items of all the answers at once, and queues those that have one.
func begin(answers []*answer, cancel func()) (waiting []*answer, err error) {
	var group sync.WaitGroup
	var mu sync.Mutex
	for _, a := range answers {
		group.Go(func() {
			more, failure := a.next()
			mu.Lock()
			defer mu.Unlock()
			if more && a.document == nil {
				failure = errMalformed
			}
			if failure != nil {
				err = cmp.Or(err, failure)
				cancel()
			} else if more {
				waiting = enqueue(waiting, a)
			}
		})
	}
	group.Wait()
	return waiting, err
}

// enqueue keeps answers in the order of their items, the first last. Mostly one goes back where it was.
func enqueue(waiting []*answer, a *answer) []*answer {
	at, _ := slices.BinarySearchFunc(waiting, a, func(x, y *answer) int {
		return cmp.Or(bytes.Compare(y.Key, x.Key), strings.Compare(y.document.Path, x.document.Path), strings.Compare(y.replica.name, x.replica.name))
	})
	return slices.Insert(waiting, at, a)
}
