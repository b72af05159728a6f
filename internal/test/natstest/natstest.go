// Package natstest runs a NATS server inside a test, on loopback.
package natstest

import (
	"net"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"

	"github.com/concord-search/concord/internal/test/testkit"
)

// A Server lasts until its test ends.
type Server struct {
	testing.TB
	options server.Options
	running *server.Server
}

// Start starts a server. Of the options it sets the address, and any directory for JetStream.
func Start(tb testing.TB, options server.Options) *Server {
	options.Host, options.Port, options.NoSigs = "127.0.0.1", server.RANDOM_PORT, true
	if options.JetStream {
		options.StoreDir = tb.TempDir()
	}
	s := &Server{TB: tb, options: options}
	s.Resume()
	s.options.Port = s.running.Addr().(*net.TCPAddr).Port
	tb.Cleanup(s.Stop)
	return s
}

// Stop closes every connection, and stops listening.
func (s *Server) Stop() {
	s.running.Shutdown()
	s.running.WaitForShutdown()
}

// Resume starts the server again, at the same address.
func (s *Server) Resume() {
	var err error
	s.running, err = server.NewServer(s.options.Clone())
	testkit.Must(s, err)
	s.running.Start()
	if !s.running.ReadyForConnections(time.Minute) {
		s.Fatal("NATS did not start")
	}
}

// Reload changes the options of the running server, as an edit of its configuration does.
func (s *Server) Reload(edit func(*server.Options)) {
	edit(&s.options)
	testkit.Must(s, s.running.ReloadOptions(s.options.Clone()))
}

// URL returns where the server listens.
func (s *Server) URL() string { return s.running.ClientURL() }

// Connect returns a connection that comes back after Resume.
func (s *Server) Connect() *nats.Conn {
	connection, err := nats.Connect(s.URL(), nats.MaxReconnects(-1), nats.ReconnectWait(10*time.Millisecond), nats.ReconnectBufSize(-1))
	testkit.Must(s, err)
	s.Cleanup(connection.Close)
	return connection
}
