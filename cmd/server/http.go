package main

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"os"
	"time"

	"github.com/concord-search/concord/internal/cli/output"
	"github.com/concord-search/concord/internal/serve/mcp"
	"github.com/concord-search/concord/internal/serve/web"
	"github.com/concord-search/concord/internal/source/embedhttp"
)

// grace is how long the requests in flight may go on after an interrupt.
const grace = 5 * time.Second

func token() string { return os.Getenv("CONCORD_TOKEN") }

// listen opens the HTTP port. It returns nil if the server serves no HTTP.
func (s *service) listen() (*net.TCPListener, error) {
	if s.address == "" {
		return nil, nil
	}
	address, err := net.ResolveTCPAddr("tcp", s.address)
	if err != nil {
		return nil, fmt.Errorf("--listen: %w", err)
	} else if !address.IP.IsLoopback() && token() == "" {
		return nil, fmt.Errorf("%s is open to other machines; set CONCORD_TOKEN, or listen on 127.0.0.1", s.address)
	}
	return net.ListenTCP("tcp", address)
}

// apiConfig returns the settings of the API that hold however it is reached.
func (s *service) apiConfig() web.Config {
	return web.Config{
		Paths: output.FromHere(), Scheduler: s.scheduler, LogQueries: s.logQueries, Metrics: s.metrics, Shards: s.shards, Ready: s.checkReady,
		Embedder: embedhttp.FromEnvironment(embedhttp.ForQueries).Embed,
	}
}

func (s *service) serveHTTP(listener *net.TCPListener) {
	config := s.apiConfig()
	config.Token, config.Hosts = token(), s.hosts
	config.Loopback = listener.Addr().(*net.TCPAddr).IP.IsLoopback()
	config.Assistants = mcp.NewHandler
	if s.log != "" {
		config.Requests = s.logger
	}
	server := &http.Server{
		Handler: web.NewHandler(s.source, config), MaxHeaderBytes: 512 << 10, ErrorLog: slog.NewLogLogger(s.logger.Handler(), slog.LevelError),
		ReadHeaderTimeout: 10 * time.Second, ReadTimeout: web.QueryTime, WriteTimeout: 2 * web.QueryTime, IdleTimeout: 2 * time.Minute,
	}
	s.logger.Info("listening on http://" + listener.Addr().String())
	s.tasks = append(s.tasks, func(context.Context) error {
		if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
			return err
		}
		return nil
	}, func(ctx context.Context) error {
		<-ctx.Done()
		waiting, cancel := context.WithTimeout(context.WithoutCancel(ctx), grace)
		defer cancel()
		if server.Shutdown(waiting) != nil {
			return server.Close() // Closing cancels the queries that are still running.
		}
		return nil
	})
}
