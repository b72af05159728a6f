package update

import (
	"cmp"
	"slices"

	"github.com/concord-search/concord/internal/format/catalog"
	"github.com/concord-search/concord/internal/format/segment"
)

// merge rewrites the segments that are worth it, and lists the result in the catalog.
func (u *update) merge() error {
	u.listExtents()
	chosen := u.chooseMerge()
	if len(chosen) == 0 {
		return nil
	}
	out := u.newOutput(nil) // A merge changes no words, so none are counted.
	defer out.analyzer.Wait()
	var directory segment.Directory
	var text segment.TextReader
	var ends []int // For each live document that is copied, its copies end here in out.documents.
	for i := range u.live {
		if d := &u.live[i]; chosen[d.Segment] {
			if err := out.copyOf(d, &directory, &text); err != nil {
				return err
			}
			ends = append(ends, len(out.documents))
		}
	}
	if err := out.seal(); err != nil {
		return err
	}
	// The end of a segment may have cut a run in two. The other parts go to the end, and are sorted in.
	from := 0
	for i := range u.live {
		if chosen[u.live[i].Segment] {
			u.live[i] = out.documents[from]
			u.live = append(u.live, out.documents[from+1:ends[0]]...)
			from, ends = ends[0], ends[1:]
		}
	}
	u.sortLive()
	u.listExtents()
	return nil
}

// copyOf writes a live document again, or each record of a run.
func (o *output) copyOf(d *document, directory *segment.Directory, text *segment.TextReader) error {
	o.closed = len(o.documents) // Records that stay where they are may belong between two runs.
	for n := range d.count() {
		record, span, err := directory.Record(d.Segment, d.Number+n)
		record.Stamp = d.Stamp
		if err == nil {
			err = d.Segment.Copy(o.ctx, o, text, span)
		}
		if err == nil {
			err = o.endDocument(&record, true)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// listExtents makes the catalog's segments and extents those of the live documents.
func (u *update) listExtents() {
	c := u.catalog
	c.Segments, c.Extents = nil, nil
	for i := range u.live {
		c.Extents = catalog.Append(c.Extents, u.live[i].extent())
	}
	for _, x := range c.Extents {
		if !slices.Contains(c.Segments, x.Segment) {
			c.Segments = append(c.Segments, x.Segment)
		}
	}
}

// chooseMerge returns the segments to rewrite: those that are unsound, outdated, built with other settings, or
// more than a third deleted, and the small ones that can be joined cheaply.
func (u *update) chooseMerge() map[*segment.Segment]bool {
	c := u.catalog
	size, documents := map[*segment.Segment]int64{}, map[*segment.Segment]int{}
	for _, x := range c.Extents {
		size[x.Segment] += x.Size() + 1
		documents[x.Segment] += x.Count
	}
	// Every search decodes the extents, so an index cut into very many is written anew.
	everything := u.Compact || len(c.Extents) > 2048+len(u.live)/16
	chosen := map[*segment.Segment]bool{}
	var small []*segment.Segment
	for _, s := range c.Segments {
		builtOtherwise := s.HasSuffixArray() != c.Settings.SuffixArray || s.IsCompressed() && !c.Settings.Compress
		if everything || u.unsound[s.File] || s.IsOutdated() || builtOtherwise || 3*size[s] < 2*s.TextSize() {
			chosen[s] = true
		}
		if size[s] < u.writer.SegmentSize/2 && documents[s] < maxSegmentDocuments/2 {
			small = append(small, s)
		}
	}
	for _, s := range lowestTier(small, func(s *segment.Segment) int64 { return size[s] }, u.writer.SegmentSize/512) {
		chosen[s] = true
	}
	return chosen
}

// lowestTier returns the smallest segments that are of a like size, if there are enough. Each is at most twice
// as large as those before it together, or is of a trivial size. This is size-tiered merging, as in a
// log-structured merge tree. It keeps the number of segments logarithmic, and also the number of times that a
// document is copied. Indexing words again is slow, so two segments wait for a third unless both are trivial.
func lowestTier[S any](segments []S, size func(S) int64, trivial int64) []S {
	slices.SortStableFunc(segments, func(a, b S) int { return cmp.Compare(size(a), size(b)) })
	var tier []S
	var sum int64
	isEnough := func() bool { return len(tier) > 2 || len(tier) == 2 && size(tier[1]) <= trivial }
	for _, s := range segments {
		if size(s) > max(2*sum, trivial) {
			if isEnough() {
				break
			}
			tier, sum = nil, 0
		}
		tier = append(tier, s)
		sum += size(s)
	}
	if !isEnough() {
		return nil
	}
	return tier
}
