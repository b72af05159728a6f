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

var errMalformed = errors.New("a shard's response is malformed")

// merge sends one request to some replicas, and calls use with their items in the order of key and then path. It holds
// one page of each response. If use returns result.ErrEnough, merge stops with no error.
func merge(ctx context.Context, replicas []*replica, q request, use func(*response) error) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	var responses []*response
	for _, r := range replicas {
		resp, err := r.open(ctx, q)
		if err != nil {
			return err
		}
		defer resp.pages.Close()
		responses = append(responses, resp)
	}
	waiting, err := begin(responses, cancel)
	for err == nil && len(waiting) > 0 {
		resp := waiting[len(waiting)-1]
		waiting = waiting[:len(waiting)-1]
		err = use(resp)
		var more bool
		if err == nil {
			more, err = resp.next()
		}
		if more {
			waiting = enqueue(waiting, resp)
		}
	}
	return result.UnlessEnough(err)
}

// begin waits for the first items of all the responses at once, and queues those that have one.
func begin(responses []*response, cancel func()) (waiting []*response, err error) {
	var group sync.WaitGroup
	var mu sync.Mutex
	for _, resp := range responses {
		group.Go(func() {
			more, failure := resp.next()
			mu.Lock()
			defer mu.Unlock()
			if more && resp.document == nil {
				failure = errMalformed
			}
			if failure != nil {
				err = cmp.Or(err, failure)
				cancel()
			} else if more {
				waiting = enqueue(waiting, resp)
			}
		})
	}
	group.Wait()
	return waiting, err
}

// enqueue inserts a response into the queue, which is sorted so that the response with the next item is last. A
// response mostly returns to the end, which moves nothing.
func enqueue(waiting []*response, resp *response) []*response {
	at, _ := slices.BinarySearchFunc(waiting, resp, func(x, y *response) int {
		return cmp.Or(bytes.Compare(y.Key, x.Key), strings.Compare(y.document.Path, x.document.Path), strings.Compare(y.replica.name, x.replica.name))
	})
	return slices.Insert(waiting, at, resp)
}
