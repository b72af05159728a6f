package update

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/format/segment"
	"github.com/concord-search/concord/internal/source/charset"
)

// puts is an update that a program makes one text at a time. Each text goes straight to a
// segment, so memory holds only the names.
type puts struct {
	*update
	// cancel ends the update's context, which outlives those of the calls that add to it.
	cancel context.CancelFunc
	out    *output
	// latest maps each name that was put or deleted to its place in out.documents, or to the constant deleted.
	latest map[string]int
	buffer []byte
	err    error // If writing fails, earlier texts are lost and Commit must say so.
}

const deleted = -1

// Put adds a text under a name, or replaces the document of that name, at the next Commit.
// If text cannot be read, the call has no effect.
func (w *Writer) Put(ctx context.Context, name string, text io.Reader) error {
	if text == nil {
		return fmt.Errorf("the text for %q is nil", name)
	}
	p, err := w.resumePuts(ctx, name)
	if err != nil {
		return err
	}
	var readErr error
	for readErr == nil && p.err == nil {
		var n int
		n, readErr = text.Read(p.buffer)
		readErr = cmp.Or(readErr, ctx.Err())
		_, p.err = p.out.Write(p.buffer[:n])
	}
	whole := readErr == io.EOF //nolint:errorlint // a Reader ends with io.EOF itself, and one that wraps it has failed
	if p.err == nil {
		record := segment.Record{Origin: segment.Origin{Path: name}, Put: true}
		record.Encoding = charset.UTF8
		p.err = p.out.endDocument(&record, whole)
	}
	switch {
	case p.err != nil:
		return p.err
	case !whole:
		return fmt.Errorf("reading the text for %q: %w", name, readErr)
	}
	p.latest[name] = len(p.out.documents) - 1
	return nil
}

// Delete takes out the text that was put under a name, if there is one, at the next Commit.
func (w *Writer) Delete(ctx context.Context, name string) error {
	p, err := w.resumePuts(ctx, name)
	if err != nil {
		return err
	}
	if _, pending := p.latest[name]; !pending {
		if err := p.isolate(name); err != nil {
			return err
		}
		if d := p.find(name); d != nil && !d.put {
			return fmt.Errorf("%s is a file, which a refresh would bring back; use Remove", name)
		}
	}
	p.latest[name] = deleted
	return nil
}

// Commit stores what has been put and deleted. If it fails, all of that is discarded, except
// that a context which has already ended changes nothing.
func (w *Writer) Commit(ctx context.Context) error {
	p := w.pending
	if err := ctx.Err(); err != nil {
		return err
	}
	if p == nil {
		_, _, err := w.base() // This fails if the Writer is closed.
		return err
	}
	w.pending = nil
	defer context.AfterFunc(ctx, p.cancel)()
	err := p.apply()
	if err == nil {
		err = p.commit()
	}
	p.cancel()
	w.endChange()
	return causeOf(ctx, err)
}

// causeOf returns the error of ctx in place of err, if err came from ctx ending.
func causeOf(ctx context.Context, err error) error {
	if errors.Is(err, context.Canceled) {
		return cmp.Or(ctx.Err(), err)
	}
	return err
}

// resumePuts returns the pending update, and begins one if there is none.
func (w *Writer) resumePuts(ctx context.Context, name string) (*puts, error) {
	switch {
	case name == "":
		return nil, errors.New("the name of a text is empty")
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case w.pending != nil:
		return w.pending, w.pending.err
	}
	own, cancel := context.WithCancel(context.WithoutCancel(ctx))
	p := &puts{update: newUpdate(own, w, api.Options{}), cancel: cancel, latest: map[string]int{}, buffer: make([]byte, 32<<10)}
	detach := context.AfterFunc(ctx, cancel)
	err := p.load()
	if !detach() {
		err = ctx.Err()
	}
	if err == nil && len(p.report.Repaired) > 0 {
		// A repair needs the files and an extractor, and has a report to give.
		err = fmt.Errorf("the index needs an Update to repair it: %w", p.report.Repaired[0])
	}
	if err != nil {
		cancel()
		w.endChange()
		return nil, err
	}
	p.out = p.newOutput(p.words)
	w.pending = p
	return p, nil
}

// apply makes the last text of each name live, and drops all that it replaces.
func (p *puts) apply() error {
	defer p.out.analyzer.Wait()
	if p.err != nil {
		return p.err
	}
	if err := p.out.seal(); err != nil {
		return err
	}
	for name := range p.latest {
		if err := p.isolate(name); err != nil {
			return err
		}
	}
	p.drop(func(d *document) bool {
		_, replaced := p.latest[d.Path]
		return replaced
	})
	for i, d := range p.out.documents {
		if p.latest[d.Path] == i {
			p.live = append(p.live, d)
		} else {
			p.gone = append(p.gone, d)
		}
	}
	return nil
}

// stop abandons the update. The store removes its files.
func (p *puts) stop() {
	p.cancel()
	p.out.analyzer.Wait()
}
