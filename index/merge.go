package index

import (
	"cmp"
	"maps"
	"slices"

	"github.com/concord-search/concord/internal/catalog"
	"github.com/concord-search/concord/internal/segment"
	"github.com/concord-search/concord/store"
)

// merge rewrites the segments that are worth it, and lists the result in the catalog.
func (u *update) merge() error {
	u.list()
	chosen := u.chooseMerge()
	if len(chosen) == 0 {
		return nil
	}
	out := u.newOutput(nil)
	defer out.analyzer.Close()
	var directory segment.Directory
	var text store.Reader
	var places []int
	for i, h := range u.live {
		if !chosen[h.segment] {
			continue
		}
		record, _, err := directory.Record(h.segment, h.number)
		if err == nil {
			err = h.segment.Copy(u.ctx, out, &text, h.span)
		}
		if err == nil {
			err = out.endDocument(&record, true)
		}
		if err != nil {
			return err
		}
		places = append(places, i)
	}
	if err := out.seal(); err != nil {
		return err
	}
	for n, i := range places {
		u.live[i] = out.documents[n]
	}
	u.list()
	return nil
}

// list makes the catalog's segments and extents those of the live documents.
func (u *update) list() {
	c := u.catalog
	c.Segments, c.Extents = nil, nil
	for _, h := range u.live {
		c.Extents = catalog.Append(c.Extents, h.extent(h.span))
	}
	for _, x := range c.Extents {
		if !slices.Contains(c.Segments, x.Segment) {
			c.Segments = append(c.Segments, x.Segment)
		}
	}
}

// chooseMerge takes the segments that are damaged, built otherwise than is now asked, or
// a third deleted. Then it takes small ones, smallest first, while each is at most
// twice those before it: so their number stays logarithmic, and so does how often
// a document is copied.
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
	for _, s := range c.Segments {
		if everything || u.damaged[s.File] || s.HasSuffixArray() != c.Settings.SuffixArray || 3*size[s] < 2*s.Text.Size() {
			chosen[s] = true
		}
	}
	small := slices.DeleteFunc(slices.Clone(c.Segments), func(s *segment.Segment) bool {
		return size[s] >= u.segmentSize/2 || documents[s] >= segmentDocuments/2
	})
	slices.SortStableFunc(small, func(a, b *segment.Segment) int { return cmp.Compare(size[a], size[b]) })
	tier, sum := map[*segment.Segment]bool{}, int64(0)
	for _, s := range small {
		if trivial := u.segmentSize / 512; size[s] > max(2*sum, trivial) {
			if len(tier) > 1 {
				break
			}
			tier, sum = map[*segment.Segment]bool{}, 0
		}
		tier[s], sum = true, sum+size[s]
	}
	if len(tier) > 1 {
		maps.Copy(chosen, tier)
	}
	return chosen
}
