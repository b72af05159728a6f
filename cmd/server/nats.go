package main

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promauto"

	"github.com/concord-search/concord/internal/serve/transport"
)

// connect connects to NATS, and fails at once if it cannot. A connection that is lost later is retried for ever.
func (s *service) connect() error {
	options, err := credentials()
	if err != nil {
		return err
	}
	s.connection, err = nats.Connect(s.nats, append(options,
		nats.Name("concord "+s.shard), nats.MaxReconnects(-1), nats.ReconnectWait(200*time.Millisecond), nats.IgnoreAuthErrorAbort(),
		nats.PingInterval(5*time.Second), nats.NoCallbacksAfterClientClose(),
		nats.ReconnectBufSize(-1), // A message that waited for a reconnection would come too late.
		nats.DisconnectErrHandler(func(_ *nats.Conn, err error) { s.logger.Warn("lost NATS", "error", err) }),
		nats.ReconnectHandler(func(*nats.Conn) { s.logger.Info("NATS is back") }),
		nats.ErrorHandler(s.newErrorLogger()),
	)...)
	if err != nil {
		return fmt.Errorf("cannot connect to NATS at %s: %w", s.nats, err)
	}
	s.closers = append(s.closers, func() error {
		s.connection.Close()
		return nil
	})
	promauto.With(s.metrics).NewGaugeFunc(prometheus.GaugeOpts{Name: "concord_nats_connected", Help: "1 while NATS can be reached."}, func() float64 {
		if s.connection.IsConnected() {
			return 1
		}
		return 0
	})
	if limit := s.connection.MaxPayload(); limit < transport.MinPayload {
		return fmt.Errorf("NATS has a max_payload of %d bytes; raise it to at least %d", limit, transport.MinPayload)
	}
	return nil
}

// newErrorLogger returns a handler that logs each error at most once a minute, since what NATS denies is retried again
// and again. The NATS client calls the handler from one goroutine.
func (s *service) newErrorLogger() nats.ErrHandler {
	logged := map[string]time.Time{}
	return func(_ *nats.Conn, _ *nats.Subscription, err error) {
		maps.DeleteFunc(logged, func(_ string, at time.Time) bool { return time.Since(at) > time.Minute })
		if _, isRepeat := logged[err.Error()]; !isRepeat {
			logged[err.Error()] = time.Now()
			s.logger.Warn("NATS reports an error", "error", err)
		}
	}
}

// credentials reads the same environment variables as the nats command.
func credentials() (options []nats.Option, _ error) {
	if path := os.Getenv("NATS_CREDS"); path != "" {
		options = append(options, nats.UserCredentials(path))
	}
	if path := os.Getenv("NATS_NKEY"); path != "" {
		option, err := nats.NkeyOptionFromSeed(path)
		if err != nil {
			return nil, fmt.Errorf("$NATS_NKEY: %w", err)
		}
		options = append(options, option)
	}
	if path := os.Getenv("NATS_CA"); path != "" {
		options = append(options, nats.RootCAs(path))
	}
	if certificate, key := os.Getenv("NATS_CERT"), os.Getenv("NATS_KEY"); certificate != "" || key != "" {
		options = append(options, nats.ClientCert(certificate, key))
	}
	return append(options, nats.UserInfo(os.Getenv("NATS_USER"), os.Getenv("NATS_PASSWORD")), nats.Token(os.Getenv("NATS_TOKEN"))), nil
}

// checkReady returns what keeps the server from its work over NATS, or nil.
func (s *service) checkReady() error {
	if s.connection != nil && !s.connection.IsConnected() {
		return errors.New("NATS cannot be reached")
	} else if s.replica != nil {
		return s.replica.Ready()
	}
	return nil
}
