// Server serves a Concord index as a web page and a JSON API.
// See server --help and docs/server.md.
package main

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"os"
	"os/signal"
	"runtime/debug"
	"syscall"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/concord-search/concord/internal/cli"
	"github.com/concord-search/concord/internal/output"
	"github.com/concord-search/concord/internal/web"
)

const command cli.Command = "server"

const intro = `Examples:
  server                     then open http://127.0.0.1:7700
  curl 'http://127.0.0.1:7700/api/count?q=natasha&loose=true'
  CONCORD_TOKEN=secret server --listen :7700

Usage: server [flags]

It follows the index as indexer refreshes it. Any address but loopback needs a token in
$CONCORD_TOKEN, which clients send as a bearer token or as a password.
`

// grace is how long the requests in flight may go on after an interrupt.
const grace = 5 * time.Second

func main() {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(400) // the live heap is tiny, and every query leaves its buffers behind
	}
	os.Exit(command.Run(func(args []string) (int, error) { return 0, run(args) }))
}

func run(args []string) (err error) {
	flags, dir, listen := cli.NewFlags(command, intro, args), "", "127.0.0.1:7700"
	flags.Heading("Flags")
	flags.Text(&dir, "--index DIR", cli.IndexHelp)
	flags.Text(&listen, "--listen ADDR", "host and port (default "+listen+")")
	if operands, err := flags.Parse(os.Stdout); err != nil {
		return err
	} else if len(operands) > 0 {
		return fmt.Errorf("unexpected argument %q; name an index with --index", operands[0])
	}
	address, err := net.ResolveTCPAddr("tcp", listen)
	if err != nil {
		return fmt.Errorf("--listen: %w", err)
	}
	config := web.Config{Token: os.Getenv("CONCORD_TOKEN"), Loopback: address.IP.IsLoopback(), Paths: output.FromHere()}
	if !config.Loopback && config.Token == "" {
		return fmt.Errorf("%s is open to other machines; set CONCORD_TOKEN, or listen on 127.0.0.1", listen)
	}
	live, err := web.OpenLive(cli.IndexDir(dir))
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, live.Close()) }()
	listener, err := net.ListenTCP("tcp", address)
	if err != nil {
		return err
	}
	return serve(listener, live, config)
}

func serve(listener net.Listener, live *web.Live, config web.Config) error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	command.Say("listening on http://%s", listener.Addr())
	server := &http.Server{
		Handler: web.NewHandler(live, config), MaxHeaderBytes: 512 << 10,
		ReadHeaderTimeout: 10 * time.Second, ReadTimeout: web.QueryTime, WriteTimeout: 2 * web.QueryTime, IdleTimeout: 2 * time.Minute,
	}
	group, ctx := errgroup.WithContext(ctx)
	group.Go(func() error {
		if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
			return err
		}
		return nil
	})
	group.Go(func() error {
		live.Follow(ctx, func(err error) { command.Say("still serving the last good index: %s", cli.Explain(err)) })
		return nil
	})
	group.Go(func() error {
		<-ctx.Done()
		stop() // a second interrupt does not wait
		waiting, cancel := context.WithTimeout(context.WithoutCancel(ctx), grace)
		defer cancel()
		if server.Shutdown(waiting) != nil {
			return server.Close() // which cancels the queries that are left
		}
		return nil
	})
	return group.Wait()
}
