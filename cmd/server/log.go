package main

import (
	"context"
	"log/slog"
	"os"
	"strings"
)

func newLogger(format string) *slog.Logger {
	switch format {
	case "json":
		return slog.New(slog.NewJSONHandler(os.Stderr, nil))
	case "text":
		return slog.New(slog.NewTextHandler(os.Stderr, nil))
	}
	return slog.New(plainHandler{})
}

// A plainHandler prints events as the other commands print their messages, with the value of each field after a colon.
// It ignores WithAttrs and WithGroup, which this command never calls.
type plainHandler struct{}

func (plainHandler) Enabled(context.Context, slog.Level) bool { return true }
func (h plainHandler) WithAttrs([]slog.Attr) slog.Handler     { return h }
func (h plainHandler) WithGroup(string) slog.Handler          { return h }

func (plainHandler) Handle(_ context.Context, r slog.Record) error {
	parts := []string{r.Message}
	for field := range r.Attrs {
		parts = append(parts, field.Value.String())
	}
	command.Say("%s", strings.Join(parts, ": "))
	return nil
}
