package direct

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/concord-search/concord/internal/fanout"
	"github.com/concord-search/concord/internal/search"
	"github.com/concord-search/concord/internal/segment"
)

// resultsAtOnce is how many results a worker gathers before it hands them on.
const resultsAtOnce = 4096

var errLimit = errors.New("limit reached")

// A job is one search, whose results are of type T.
type job[T any] struct {
	*Files
	ctx     context.Context
	plan    *search.StreamPlan
	workers []*worker // the last is the caller's goroutine
	// find searches one text, and adds its results in order.
	find func(s *search.StreamSearch, text search.Stream, add func(T) error) error
}

type worker struct {
	search *search.StreamSearch
	text   fileText
}

// A result is something that was found in a file. One that is marked isPipe stands for all
// that will be: a pipe is searched by the caller's goroutine, so that nothing delays its matches.
type result[T any] struct {
	file   *file
	value  T
	isPipe bool
}

// run calls emit with what find gives for each file, in order, until emit fails or returns errLimit.
func (j *job[T]) run(q search.Query, emit func(d *search.Document, f *file, value *T) error) (err error) {
	started := time.Now()
	j.plan, err = search.NewStreamPlan(q)
	if err != nil {
		return err
	}
	files, workers := j.admitted(q.Globs), fanout.Workers(q.Workers)
	if q.Document != nil {
		files = slices.DeleteFunc(files, func(f *file) bool { return f.path != q.Document.Path })
	}
	j.workers = make([]*worker, workers+1)
	var last *file
	var document *search.Document
	emitOne := func(r *result[T]) error {
		if r.file != last {
			last, document = r.file, j.document(r.file)
		}
		return emit(document, r.file, &r.value)
	}
	const tasksPerWorker, maxFilesPerTask = 32, 64
	share := min(len(files)/(tasksPerWorker*workers)+1, maxFilesPerTask)
	err = fanout.Ordered(j.ctx, workers, (len(files)+share-1)/share, func(worker, task int, send func([]result[T]) error) error {
		return j.searchFiles(j.worker(worker), files[task*share:min((task+1)*share, len(files))], send)
	}, func(results []result[T]) (err error) {
		for i := 0; i < len(results) && err == nil; i++ {
			if r := &results[i]; r.isPipe {
				err = j.searchPipe(j.worker(workers), r, emitOne)
			} else {
				err = emitOne(r)
			}
		}
		return err
	})
	if q.Stats != nil {
		*q.Stats = j.stats(started)
	}
	if errors.Is(err, errLimit) {
		return nil
	}
	return err
}

func (j *job[T]) worker(number int) *worker {
	if j.workers[number] == nil {
		j.workers[number] = &worker{search: j.plan.NewSearch()}
	}
	return j.workers[number]
}

func (j *job[T]) searchFiles(w *worker, files []*file, send func([]result[T]) error) error {
	var results []result[T]
	for _, each := range files {
		if each.pipe != nil {
			results = append(results, result[T]{file: each, isPipe: true})
			continue
		}
		sure := len(results)
		err := j.read(j.ctx, each, &w.text, false, func(text search.Stream, confirm func() error) error {
			results = results[:sure]
			return j.find(w.search, text, func(value T) error {
				results = append(results, result[T]{file: each, value: value})
				if len(results) < resultsAtOnce {
					return nil
				} else if err := confirm(); err != nil {
					return err
				}
				full := results
				results, sure = make([]result[T], 0, resultsAtOnce), 0
				return send(full)
			})
		})
		if err != nil {
			return err
		} else if each.fault != nil {
			results = results[:sure]
		}
	}
	return send(results)
}

func (j *job[T]) searchPipe(w *worker, r *result[T], emit func(*result[T]) error) error {
	return j.read(j.ctx, r.file, nil, j.plan.Rereads() || j.KeepPipes, func(text search.Stream, _ func() error) error {
		return j.find(w.search, text, func(value T) error {
			r.value = value
			return emit(r)
		})
	})
}

func (j *job[T]) stats(started time.Time) search.Stats {
	stats := search.Stats{Matcher: j.plan.Name(), Elapsed: time.Since(started)}
	for _, w := range j.workers {
		if w != nil {
			stats.Chunks, stats.Bytes = stats.Chunks+w.search.Steps, stats.Bytes+w.search.Bytes
		}
	}
	stats.ChunksRead, stats.BytesRead = stats.Chunks, stats.Bytes
	return stats
}

// A pager applies the offset and the limit of a query.
type pager struct {
	offset, limit int64
	seen          []int64
	unfinished    int
}

func newPager(q *search.Query) *pager {
	return &pager{q.Offset, q.Limit, make([]int64, len(q.Patterns)), q.Answers()}
}

// take returns how many of the next count matches of a pattern are wanted.
func (p *pager) take(pattern int, count int64) int64 {
	wanted := func() int64 {
		if n := max(p.seen[pattern]-p.offset, 0); p.limit == 0 || n < p.limit {
			return n
		}
		return p.limit
	}
	before := wanted()
	p.seen[pattern] += count
	if before < p.limit && wanted() == p.limit {
		p.unfinished--
	}
	return wanted() - before
}

// after returns err, or else errLimit if nothing more is wanted.
func (p *pager) after(err error) error {
	if err == nil && p.unfinished == 0 {
		return errLimit
	}
	return err
}

// Matches is [search.Matches] for the files.
func (f *Files) Matches(ctx context.Context, q search.Query, emit func(*search.Match) error) error {
	j := job[search.Match]{Files: f, ctx: ctx, find: func(s *search.StreamSearch, text search.Stream, add func(search.Match) error) error {
		return s.Matches(ctx, text, func(m *search.Match) error { return add(*m) })
	}}
	pager := newPager(&q)
	return j.run(q, func(d *search.Document, from *file, m *search.Match) error {
		if pager.take(m.Pattern, 1) == 0 {
			return nil
		}
		bookmark := segment.BookmarkAt(d.Bookmarks, m.Start)
		m.Document, m.Page, m.Section = d, bookmark.Page, bookmark.Section
		err := emit(m)
		if from.pipe != nil {
			from.pipe.lastMatch = max(m.End, 1)
		}
		return pager.after(err)
	})
}

type count struct {
	pattern int
	count   int64
}

// CountByDocument is [search.CountByDocument] for the files.
func (f *Files) CountByDocument(ctx context.Context, q search.Query, emit func(d *search.Document, pattern int, count int64) error) error {
	j := job[count]{Files: f, ctx: ctx, find: func(s *search.StreamSearch, text search.Stream, add func(count) error) error {
		return s.Count(ctx, text, func(pattern int32, n int64) error { return add(count{int(pattern), n}) })
	}}
	pager := newPager(&q)
	return j.run(q, func(d *search.Document, _ *file, c *count) error {
		if n := pager.take(c.pattern, c.count); n > 0 {
			return pager.after(emit(d, c.pattern, n))
		}
		return nil
	})
}
