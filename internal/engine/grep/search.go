package grep

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/base/fanout"
	"github.com/concord-search/concord/internal/engine/result"
	"github.com/concord-search/concord/internal/engine/search"
	"github.com/concord-search/concord/internal/format/segment"
)

// resultsAtOnce is how many results a worker gathers before it hands them on.
const resultsAtOnce = 4096

// A job is one search, whose results are of type T.
type job[T any] struct {
	*Files
	ctx    context.Context
	plan   *search.StreamPlan
	screen *search.StreamPlan // It is nil if every file is to be decoded.
	emit   func(d *api.Document, f *file, value *T) error

	last      *file         // This is the last file that had a result.
	described *api.Document // This is the document of that file.
	// due lists the members that wait for their turn. Their paths may sort after those of other files.
	due     []*file
	workers []*worker // The last worker belongs to the caller's goroutine.
	// find searches one text, and adds its results in order.
	find func(s *search.StreamSearch, text search.Stream, add func(T) error) error
}

type worker struct {
	search *search.StreamSearch
	text   fileText
}

// A finding is one result from a file. A finding marked isLater is a placeholder for results that the caller's
// goroutine will find: those of a pipe, so that nothing delays its matches, or those of the file's members.
type finding[T any] struct {
	file    *file
	value   T
	isLater bool
}

// run calls emit with what find gives for each file, in order, until emit fails or returns result.ErrEnough.
func (j *job[T]) run(q api.Query, emit func(d *api.Document, f *file, value *T) error) (err error) {
	started := time.Now()
	j.emit = emit
	j.plan, err = search.NewStreamPlan(q)
	if err != nil {
		return err
	}
	files := j.admitted(q.Globs)
	// A file that passes the screen is read again, so one file alone would mostly lose by it.
	if len(files) > 1 && j.options.Encoding == "" {
		if j.screen, err = j.plan.Screen(); err != nil {
			return err
		}
	}
	workers := fanout.Workers(q.Workers)
	j.workers = make([]*worker, workers+1)
	defer j.closeWorkers()
	const tasksPerWorker, maxFilesPerTask = 32, 64
	share := min(len(files)/(tasksPerWorker*workers)+1, maxFilesPerTask)
	err = fanout.Ordered(j.ctx, workers, (len(files)+share-1)/share, func(worker, task int, send func([]finding[T]) error) error {
		return j.searchFiles(j.worker(worker), files[task*share:min((task+1)*share, len(files))], send)
	}, func(results []finding[T]) (err error) {
		for i := 0; i < len(results) && err == nil; i++ {
			err = j.take(&results[i])
		}
		return err
	})
	if err == nil {
		err = j.searchDue(nil)
	}
	if q.Stats != nil {
		*q.Stats = j.stats(started)
	}
	return result.UnlessEnough(err)
}

// wants reports whether the query is about a file's own text. The query's filter is another matter, since it needs the file open.
func (j *job[T]) wants(each *file) bool {
	return j.admits(j.plan.Globs, each) && (j.plan.Document == nil || j.plan.Document.Path == each.path)
}

func (j *job[T]) take(r *finding[T]) error {
	if err := j.searchDue(r.file); err != nil {
		return err
	} else if !r.isLater {
		return j.emitOne(r.file, &r.value)
	}
	var err error
	if r.file.pipe != nil {
		err = j.searchHere(r.file)
	}
	j.due = withMembers(append(j.due, r.file))
	j.due = slices.DeleteFunc(j.due, func(each *file) bool { return each == r.file })
	return err
}

// searchDue searches the waiting members whose paths come before that of next, or all of them if next is nil.
func (j *job[T]) searchDue(next *file) (err error) {
	for ; err == nil && len(j.due) > 0 && (next == nil || j.due[0].path < next.path); j.due = j.due[1:] {
		err = j.searchHere(j.due[0])
	}
	return err
}

func (j *job[T]) emitOne(each *file, value *T) error {
	if each != j.last {
		j.last = each
		j.described = j.document(each)
	}
	return j.emit(j.described, each, value)
}

// searchHere searches, in the caller's goroutine, a text whose encoding is not in doubt.
func (j *job[T]) searchHere(each *file) error {
	if !j.wants(each) {
		return nil
	}
	w := j.worker(len(j.workers) - 1)
	return j.read(j.ctx, each, &w.text, j.plan.Rereads() || j.keepPipes, func(text search.Stream, _ func() error) error {
		if !each.passes(j.plan.Filter) {
			return nil
		}
		return j.find(w.search, text, func(value T) error { return j.emitOne(each, &value) })
	})
}

func (j *job[T]) worker(number int) *worker {
	if j.workers[number] != nil {
		return j.workers[number]
	}
	w := &worker{search: j.plan.NewSearch()}
	if j.screen != nil {
		screen := j.screen.NewSearch()
		w.text.screen = func(raw search.Stream) (bool, error) {
			screen.Steps, screen.Bytes = 0, 0
			mayMatch, err := screen.HasHit(j.ctx, raw)
			if !mayMatch { // This was all of the search of that file.
				w.search.Steps += screen.Steps
				w.search.Bytes += screen.Bytes
			}
			return mayMatch, err
		}
	}
	j.workers[number] = w
	return w
}

func (j *job[T]) closeWorkers() {
	for _, w := range j.workers {
		if w != nil {
			w.text.close()
		}
	}
}

func (j *job[T]) searchFiles(w *worker, files []*file, send func([]finding[T]) error) error {
	var results []finding[T]
	for _, each := range files {
		if each.pipe != nil {
			results = append(results, finding[T]{file: each, isLater: true})
			continue
		}
		sure := len(results)
		err := j.read(j.ctx, each, &w.text, false, func(text search.Stream, confirm func() error) error {
			results = results[:sure]
			if !j.wants(each) || !each.passes(j.plan.Filter) {
				return nil
			}
			return j.find(w.search, text, func(value T) error {
				results = append(results, finding[T]{file: each, value: value})
				if len(results) < resultsAtOnce {
					return nil
				} else if err := confirm(); err != nil {
					return err
				}
				full := results
				results = make([]finding[T], 0, resultsAtOnce)
				sure = 0
				return send(full)
			})
		})
		if err != nil {
			return err
		} else if each.fault != nil {
			results = results[:sure]
		}
		if len(each.members) > 0 {
			results = append(results, finding[T]{file: each, isLater: true})
		}
	}
	return send(results)
}

func (j *job[T]) stats(started time.Time) api.Stats {
	stats := api.Stats{Matcher: j.plan.Name(), Elapsed: time.Since(started)}
	for _, w := range j.workers {
		if w != nil {
			stats.Chunks += w.search.Steps
			stats.Bytes += w.search.Bytes
		}
	}
	stats.ChunksRead, stats.BytesRead = stats.Chunks, stats.Bytes
	return stats
}

// matches is [search.Matches] for the files.
func (f *Files) matches(ctx context.Context, q api.Query, emit func(*api.Match) error) error {
	j := job[api.Match]{Files: f, ctx: ctx, find: func(s *search.StreamSearch, text search.Stream, add func(api.Match) error) error {
		return s.Matches(ctx, text, func(m *api.Match) error { return add(*m) })
	}}
	pager := result.NewPager(&q)
	return j.run(q, func(d *api.Document, from *file, m *api.Match) error {
		if pager.Take(m.Pattern, 1) == 0 {
			return nil
		}
		mark := segment.MarkAt(from.described.Marks, m.Start)
		m.Document = d
		m.Page, m.Section = mark.Page, mark.Section
		err := emit(m)
		if from.pipe != nil {
			from.pipe.lastMatch = max(m.End, 1)
		}
		return cmp.Or(err, pager.Err())
	})
}

// countByDocument is [search.CountByDocument] for the files.
func (f *Files) countByDocument(ctx context.Context, q api.Query, emit func(api.DocumentCount) error) error {
	j := job[api.DocumentCount]{Files: f, ctx: ctx, find: func(s *search.StreamSearch, text search.Stream, add func(api.DocumentCount) error) error {
		return s.Count(ctx, text, func(pattern int32, n int64) error { return add(api.DocumentCount{Pattern: int(pattern), Count: n}) })
	}}
	pager := result.NewPager(&q)
	return j.run(q, func(d *api.Document, _ *file, c *api.DocumentCount) error {
		if n := pager.Take(c.Pattern, c.Count); n > 0 {
			return cmp.Or(emit(api.DocumentCount{Pattern: c.Pattern, Document: d, Count: n}), pager.Err())
		}
		return nil
	})
}
