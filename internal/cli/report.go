package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"
	"syscall"

	"golang.org/x/term"

	"github.com/concord-search/concord/internal/cli/output"
	"github.com/concord-search/concord/store"
)

// Failure is the exit status after an error.
const Failure = 2

// A Command is the name that begins each message on stderr.
type Command string

// Say prints one line on stderr, with its control characters escaped.
func (c Command) Say(format string, args ...any) {
	fmt.Fprintf(os.Stderr, "%s: %s\n", c, output.Printable(fmt.Sprintf(format, args...)))
}

// Run calls run with the command line, reports its error, and returns the exit status.
func (c Command) Run(run func(args []string) (status int, err error)) (status int) {
	defer func() {
		if cause := recover(); cause != nil {
			c.Say("internal error: %v", cause)
			status = Failure
		}
	}()
	status, err := run(os.Args[1:])
	switch {
	case err == nil:
		return status
	case errors.Is(err, ErrDone), errors.Is(err, syscall.EPIPE):
		return 0
	}
	c.Say("%s", Explain(err))
	return Failure
}

// Explain returns the first cause of err, and the remedy if there is one.
func Explain(err error) string {
	message := err.Error()
	if joined, ok := errors.AsType[joinedError](err); ok { // The later errors are mostly consequences of the first.
		message = strings.Replace(message, joined.Error(), firstOf(joined).Error(), 1)
	}
	_, damaged := errors.AsType[*store.DamagedError](err)
	switch {
	case damaged:
		return message + "; run indexer to repair it from the sources"
	case errors.Is(err, store.ErrNotFound):
		return message + "; build one with: indexer PATH..."
	case errors.Is(err, store.ErrForeign):
		return message + "; give --index a new or empty directory"
	case errors.Is(err, store.ErrLocked):
		return message + "; wait for it or stop it"
	case errors.Is(err, store.ErrNewerFormat):
		return message + "; upgrade Concord"
	case errors.Is(err, syscall.ENOSPC):
		return message + "; free some space and run it again"
	case errors.Is(err, context.Canceled):
		return "interrupted"
	}
	return message
}

type joinedError interface {
	error
	Unwrap() []error
}

func firstOf(joined joinedError) error {
	first := joined.Unwrap()[0]
	if inner, ok := errors.AsType[joinedError](first); ok && inner.Error() == first.Error() {
		return firstOf(inner)
	}
	return first
}

// IsTerminal reports whether a person is reading file.
func IsTerminal(file *os.File) bool { return term.IsTerminal(int(file.Fd())) }
