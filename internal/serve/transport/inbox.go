package transport

import (
	"context"
	"errors"
	"time"

	"github.com/nats-io/nats.go"
)

var (
	errNobody = errors.New("none is connected to NATS")
	errSilent = errors.New("none answers")
)

// An inbox receives the replies to one greeting or conversation, however late they come.
type inbox struct {
	connection   *nats.Conn
	subscription *nats.Subscription
	replies      chan *nats.Msg
}

func newInbox(connection *nats.Conn) (_ *inbox, err error) {
	const room = 16 // This holds the replies to a step and to all its repeats.
	in := &inbox{connection: connection, replies: make(chan *nats.Msg, room)}
	in.subscription, err = connection.ChanSubscribe(connection.NewInbox(), in.replies)
	return in, err
}

func (in *inbox) close() { _ = in.subscription.Unsubscribe() } // Unsubscribe fails only if the connection is closed.

// roundTrip sends a call at intervals until its reply comes, or patience runs out.
func (in *inbox) roundTrip(ctx context.Context, subject string, call message, interval, patience time.Duration) (message, error) {
	repeat, giveUp := time.NewTimer(0), time.NewTimer(patience)
	defer repeat.Stop()
	defer giveUp.Stop()
	encoded := call.encode()
	failure := errSilent
	send := func() error {
		repeat.Reset(interval)
		if !in.connection.IsConnected() {
			return errors.New("NATS cannot be reached")
		}
		return in.connection.PublishRequest(subject, in.subscription.Subject, encoded)
	}
	err := send()
	for err == nil {
		select {
		case <-ctx.Done():
			err = ctx.Err()
		case <-giveUp.C:
			err = failure
		case <-repeat.C:
			err = send()
		case received := <-in.replies:
			if received.Header.Get("Status") == "503" { // NATS itself says that nobody listens.
				return message{}, errNobody
			}
			// In an upgrade, the next repeat of a greeting may reach a server of our own version.
			if reply, err := decode(received.Data); err != nil {
				failure = err
			} else if reply.step == call.step {
				return reply, nil
			}
		}
	}
	return message{}, err
}
