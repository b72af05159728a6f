package main

import (
	"cmp"
	"context"
	"errors"
	"os"

	"github.com/concord-search/concord/internal/serve/mcp"
	"github.com/concord-search/concord/internal/serve/web"
)

// errClientLeft ends the other tasks once standard input has ended. It is no failure.
var errClientLeft = errors.New("the client has left")

// serveStdio speaks the Model Context Protocol on standard input and output.
func (s *service) serveStdio() {
	api := web.NewAPI(s.source, s.apiConfig())
	s.tasks = append(s.tasks, func(ctx context.Context) error {
		return cmp.Or(mcp.Serve(ctx, api, os.Stdin, os.Stdout), errClientLeft)
	})
}
