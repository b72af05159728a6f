package update

import (
	"cmp"
	"path/filepath"
	"slices"
	"sort"
	"strings"

	"github.com/concord-search/concord/internal/format/catalog"
	"github.com/concord-search/concord/internal/format/segment"
)

// A file may have millions of records, which all come and go with it. So an update keeps one document for each run of
// them: the records of one list that follow each other in a segment, in the order of their paths. A run is cut only
// where a change is about a single record.

// count returns how many documents of the index d stands for.
func (d *document) count() int { return 1 + d.more }

// listOf returns the path of the list that a record is in, with a separator at its end.
func listOf(path string) string { return path[:strings.LastIndexByte(path, filepath.Separator)+1] }

// source returns what reading a file replaces as a whole: a record's list, or any other document's path.
func (d *document) source() string {
	if d.isRecord {
		return listOf(d.Path)
	}
	return d.Path
}

func (d *document) isInListOf(other *document) bool {
	return d.isRecord && other.isRecord && d.source() == other.source()
}

// isContinuedBy reports whether next can join the run of d.
func (d *document) isContinuedBy(next *document) bool {
	return d.isInListOf(next) && next.Segment == d.Segment && next.Number == d.Number+d.count() && next.Path > cmp.Or(d.lastPath, d.Path)
}

// extendTo makes d the run that ends with last.
func (d *document) extendTo(last *document) {
	d.more = last.Number - d.Number
	d.lastPath = last.Path
	d.span.To = last.span.To
}

// mayHaveRuns reports whether the live documents can be loaded as runs. Damage has to be found record by record, and a
// text that was put may lie among records.
func (u *update) mayHaveRuns() bool {
	c := u.catalog
	return len(u.unsound) == 0 && !c.HasPuts && slices.ContainsFunc(c.Roots, func(r catalog.Root) bool { return r.Records != "" })
}

// readRuns fills in u.live, and finds the end of each run by binary search.
func (u *update) readRuns() error {
	var r runReader
	for _, x := range u.catalog.Extents {
		for n, end := x.First, x.First+x.Count; n < end && r.err == nil; {
			d := r.document(x.Segment, n)
			if d.isRecord {
				more := sort.Search(end-n-1, func(i int) bool { return !d.isInListOf(new(r.document(x.Segment, n+1+i))) })
				d.extendTo(new(r.document(x.Segment, n+more)))
			}
			u.live = append(u.live, d)
			n += d.count()
		}
	}
	return cmp.Or(r.err, u.ctx.Err())
}

// A runReader reads documents from their segments, and keeps its first error.
type runReader struct {
	directory segment.Directory
	err       error
}

func (r *runReader) document(s *segment.Segment, number int) document {
	record, span, err := r.directory.Record(s, number)
	r.err = cmp.Or(r.err, err)
	return newDocument(segment.DocumentID{Segment: s, Number: number}, &record, span)
}

// appendPart appends the records of a run from one place in it up to another, unless there are none.
func (r *runReader) appendPart(parts []document, run *document, from, to int) []document {
	if from >= to {
		return parts
	}
	part := r.document(run.Segment, run.Number+from)
	part.extendTo(new(r.document(run.Segment, run.Number+to-1)))
	part.Stamp = run.Stamp
	part.restamped = run.restamped
	return append(parts, part)
}

// isolate cuts the run that path falls in, if there is one, so that any record with that path stands alone.
func (u *update) isolate(path string) error {
	i, isFirst := u.search(path)
	if !isFirst {
		i--
	}
	if i < 0 || u.live[i].more == 0 || u.live[i].lastPath < path {
		return nil
	}
	var r runReader
	run := &u.live[i]
	at := sort.Search(run.more, func(n int) bool { return r.document(run.Segment, run.Number+n).Path >= path })
	parts := r.appendPart(nil, run, 0, at)
	parts = r.appendPart(parts, run, at, at+1)
	parts = r.appendPart(parts, run, at+1, run.count())
	u.live = slices.Replace(u.live, i, i+1, parts...)
	return r.err
}

// order sorts the live documents. It takes a run apart if the path of another document falls inside it.
func (u *update) order() error {
	var r runReader
	for isSorted := false; !isSorted && r.err == nil; {
		u.sortLive()
		isSorted = true
		for i := range len(u.live) - 1 {
			if u.live[i].more == 0 || u.live[i].lastPath < u.live[i+1].Path {
				continue
			}
			run := u.live[i]
			u.live[i] = r.appendPart(nil, &run, 0, 1)[0]
			for n := 1; n < run.count(); n++ {
				u.live = r.appendPart(u.live, &run, n, n+1)
			}
			isSorted = false
		}
	}
	return r.err
}
