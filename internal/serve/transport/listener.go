package transport

import (
	"cmp"
	"errors"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go"
)

const (
	queue = "replicas"

	// retryEvery is how often a denied subscription is tried again.
	retryEvery = 2 * time.Second
)

// A listener keeps a server's subscriptions, and knows what NATS denies it.
//
// NATS denies a subscription or a reply only after the call has succeeded, with an error to the whole
// connection. It does the same when its permissions are reloaded, and restores nothing when they are mended.
// So a denial stands until the same thing has been tried again, and no new denial has followed.
type listener struct {
	connection *nats.Conn
	receive    nats.MsgHandler
	lastReply  atomic.Pointer[time.Time]
	closed     chan struct{}
	closing    sync.Once
	retrying   sync.WaitGroup

	mu            sync.Mutex
	subscriptions []*subscription
	replyDenial   denial
}

type subscription struct {
	subject, queue string
	current        *nats.Subscription
	tried          time.Time
	denial         denial
}

type denial struct {
	err error // It is nil if nothing is denied.
	at  time.Time
}

func newListener(connection *nats.Conn, service, own string, receive nats.MsgHandler) *listener {
	return &listener{
		connection: connection, receive: receive, closed: make(chan struct{}),
		subscriptions: []*subscription{{subject: own}, {subject: service, queue: queue}},
	}
}

// start subscribes. When it returns, any denial of the subscriptions is known, unless NATS cannot be reached.
func (l *listener) start() error {
	others := l.connection.ErrorHandler()
	l.connection.SetErrorHandler(func(connection *nats.Conn, about *nats.Subscription, err error) {
		l.note(err)
		if others != nil {
			others(connection, about, err)
		}
	})
	l.mu.Lock()
	err := errors.Join(l.subscribe(l.subscriptions[0]), l.subscribe(l.subscriptions[1]))
	l.mu.Unlock()
	if err != nil {
		return err
	}
	_ = l.connection.Flush()         // If NATS has gone, the subscriptions are sent when it is back.
	l.note(l.connection.LastError()) // The error handler may not have been called yet.
	l.retrying.Go(func() {
		for ticks := time.Tick(retryEvery); ; {
			select {
			case <-l.closed:
				return
			case <-ticks:
				l.retry()
			}
		}
	})
	return nil
}

func (l *listener) subscribe(s *subscription) (err error) {
	_ = s.current.Unsubscribe() // It fails only if there is no subscription.
	s.tried = time.Now()
	s.current, err = l.connection.QueueSubscribe(s.subject, s.queue, l.receive)
	return err
}

// note records an error of the connection if it is a denial. Only the error's text says what was denied.
func (l *listener) note(err error) {
	isFull := errors.Is(err, nats.ErrMaxSubscriptionsExceeded) // This error names no subject.
	if !isFull && !errors.Is(err, nats.ErrPermissionViolation) {
		return
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	for _, s := range l.subscriptions {
		if isFull || strings.Contains(err.Error(), "Subscription to "+strconv.Quote(s.subject)) {
			s.denial = denial{err, time.Now()}
		}
	}
	if strings.Contains(err.Error(), `Publish to "`+nats.InboxPrefix) {
		l.replyDenial = denial{err, time.Now()}
	}
}

func (l *listener) noteReply() { l.lastReply.Store(new(time.Now())) }

// retry drops the denials that have not been repeated, and subscribes again where they have.
func (l *listener) retry() {
	reply := l.lastReply.Load()
	// The lack of a denial proves something only once NATS has answered all that was sent.
	if l.denial() == nil || l.connection.FlushTimeout(retryEvery) != nil {
		return
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	for _, s := range l.subscriptions {
		if s.denial.err == nil {
			continue
		} else if s.denial.at.Before(s.tried) {
			s.denial = denial{}
		} else if err := l.subscribe(s); err != nil {
			s.denial = denial{err, time.Now()}
		}
	}
	// A reply cannot be sent as a test, since NATS may allow only those that answer a call.
	if reply != nil && reply.After(l.replyDenial.at) {
		l.replyDenial = denial{}
	}
}

func (l *listener) denial() (err error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	for _, s := range l.subscriptions {
		err = cmp.Or(s.denial.err, err)
	}
	return cmp.Or(err, l.replyDenial.err)
}

func (l *listener) close() {
	l.closing.Do(func() { close(l.closed) })
	l.retrying.Wait()
	for _, s := range slices.Backward(l.subscriptions) {
		_ = s.current.Unsubscribe() // It fails only if there is no subscription.
	}
}
