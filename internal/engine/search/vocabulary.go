package search

import (
	"cmp"
	"context"
	"math/bits"
	"slices"
	"strings"
	"time"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/base/fanout"
	"github.com/concord-search/concord/internal/engine/scan"
	"github.com/concord-search/concord/internal/format/catalog"
	"github.com/concord-search/concord/internal/format/segment"
	"github.com/concord-search/concord/internal/format/wordindex"
	"github.com/concord-search/concord/internal/text/fold"
	"github.com/concord-search/concord/internal/text/position"
	"github.com/concord-search/concord/internal/text/words"
	"github.com/concord-search/concord/matcher"
)

// A pattern that is made of word characters can match only inside a stretch, in the sense of package words. The
// word index lists every stretch with its count. So the count of such a pattern is the sum, over the stretches,
// of its matches in the stretch times the stretch's count. The search's own plan finds those matches, in the
// stretches laid out as lines, and that is why the counts equal those of a scan in every mode.

// vocabularyName is what [api.Stats] calls a count from the word index.
const vocabularyName = "vocabulary"

// byFit returns the places of the patterns that the vocabulary can count, and of the others.
func byFit(q *api.Query) (fitting, others []int) {
	mode := ModeOf(q)
	isPlainCount := q.Kind == api.Literal && mode != fold.Letters && !q.Invert && !q.Longest && q.Offset == 0 && q.Limit == 0 && q.PerDocument == 0
	isNarrowed := q.Near != "" || len(q.AlsoNear)+len(q.And)+len(q.Not)+len(q.Globs) > 0 || q.Document != nil
	if !isPlainCount || isNarrowed || q.NoSieve || cmp.Or(q.Matcher, matcher.Auto) != matcher.Auto {
		return nil, nil
	}
	for i, pattern := range q.Patterns {
		if words.FitsStretch(pattern, mode) {
			fitting = append(fitting, i)
		} else {
			others = append(others, i)
		}
	}
	return fitting, others
}

// countMixed counts some patterns from the vocabulary, and scans for the others. It returns no counts if that does not pay.
func countMixed(ctx context.Context, c *catalog.Catalog, q api.Query, fitting, others []int) ([]int64, error) {
	started := time.Now()
	only := func(places []int) api.Query {
		part := q
		part.Patterns, part.Stats = nil, new(api.Stats)
		for _, i := range places {
			part.Patterns = append(part.Patterns, q.Patterns[i])
		}
		return part
	}
	s, err := prepare(ctx, c, only(fitting))
	if err != nil {
		return nil, err
	}
	v, err := s.vocabularyIfItPays()
	if v == nil {
		return nil, err
	}
	listed, err := s.count(ctx, v)
	if err != nil {
		return nil, err
	}
	rest := only(others)
	scanned, err := Count(ctx, c, rest)
	if err != nil {
		return nil, err
	}
	counts := make([]int64, len(q.Patterns))
	for n, i := range fitting {
		counts[i] = listed[n]
	}
	for n, i := range others {
		counts[i] = scanned[n]
	}
	if q.Stats != nil {
		*q.Stats = *rest.Stats
		q.Stats.Matcher = strings.TrimSuffix(vocabularyName+"+"+rest.Stats.Matcher, "+none")
		q.Stats.Elapsed = time.Since(started)
	}
	return counts, nil
}

// A vocabulary is the word indexes of a catalog, with the text that must be scanned to make their counts right.
type vocabulary struct {
	tasks     []keyRange
	size      int64            // The stored size of all the keys.
	deleted   []catalog.Extent // This text is in the word indexes, and is not live.
	uncovered []catalog.Extent // This text is live, and is in no word index.
}

// A keyRange is some blocks of the keys of one part.
type keyRange struct {
	segment    *segment.Segment
	part       *wordindex.Part
	first, end int
}

// vocabularyIfItPays returns the vocabulary, or nil if scanning the candidate blocks would be quicker.
func (s *search) vocabularyIfItPays() (*vocabulary, error) {
	var scanning int64
	for _, blocks := range s.candidates {
		scanning += blocks.Bytes()
	}
	// A stored byte of keys takes about as long as this much text. The vector kernel is the quickest way through text.
	costOfKeys := int64(3)
	if s.mode == fold.Exact && len(s.Patterns) <= 2 {
		costOfKeys = 16
	}
	const leastKeysShare = 100 // Keys are seldom under a hundredth of their text, so a rare pattern need not even look.
	if _, size := s.catalog.Size(); scanning == 0 || scanning < size/leastKeysShare*costOfKeys {
		return nil, nil
	}
	v, err := openVocabulary(s.catalog)
	if err != nil {
		return nil, err
	}
	cost := v.size * costOfKeys
	for _, x := range slices.Concat(v.deleted, v.uncovered) {
		for from, to := range s.candidates[x.Segment].Ranges(x.From, x.To) {
			cost += to - from
		}
	}
	if len(v.tasks) == 0 || cost >= scanning {
		return nil, nil
	}
	return v, nil
}

func openVocabulary(c *catalog.Catalog) (*vocabulary, error) {
	const blocksPerTask = 48 // Their stretches fill some 30 KiB.
	v := new(vocabulary)
	covered, uncovered := map[*segment.Segment][]position.Span{}, map[*segment.Segment][]position.Span{}
	var r segment.WordReader
	for _, each := range c.Segments {
		parts, err := r.Open(each)
		if err != nil {
			return nil, err
		}
		uncovered[each] = wordindex.Uncovered(parts, each.TextSize())
		for _, part := range parts {
			covered[each] = append(covered[each], part.Span)
			v.size += part.KeysSize()
			for first := 0; first < part.Blocks(); first += blocksPerTask {
				v.tasks = append(v.tasks, keyRange{each, part, first, min(first+blocksPerTask, part.Blocks())})
			}
		}
	}
	v.deleted, v.uncovered = within(c.Deleted(), covered), within(c.Extents, uncovered)
	return v, nil
}

// within returns the text of some extents that lies in some spans of their segments. The results do not number their documents.
func within(extents []catalog.Extent, spans map[*segment.Segment][]position.Span) (common []catalog.Extent) {
	for _, x := range extents {
		for _, span := range spans[x.Segment] {
			if x.From < span.To && span.From < x.To {
				common = append(common, catalog.Extent{Segment: x.Segment, Span: x.Clamp(span.From, span.To)})
			}
		}
	}
	return common
}

func (s *search) countByVocabulary(ctx context.Context, v *vocabulary, counts []int64) error {
	s.countedFrom = vocabularyName
	each := make(workerCounts, len(s.workers))
	lists := make([]stretchList, len(s.workers))
	err := fanout.Each(ctx, len(s.workers), len(v.tasks), func(worker, task int) error {
		list, own := &lists[worker], each.of(worker, len(counts))
		if err := list.load(v.tasks[task]); err != nil || len(list.text) == 0 {
			return err
		}
		w := &list.worker
		w.Context, w.Text, w.Bounds = ctx, list, position.Span{To: int64(len(list.text))}
		w.Forget()
		return s.plan.Scan(w, w.Bounds, func(h scan.Hit) { own[h.Pattern] += list.countAt(h.Start) })
	})
	each.addTo(counts, 1)
	for sign, extents := range map[int64][]catalog.Extent{-1: v.deleted, 1: v.uncovered} {
		if err == nil && len(extents) > 0 {
			s.tasks = nil
			s.divide(extents, longTask)
			err = s.countTasks(ctx, counts, sign)
		}
	}
	return err
}

// A stretchList is the stretches of some keys as a [scan.Text], with a line end after each. It is for one goroutine.
type stretchList struct {
	worker scan.Worker
	reader segment.WordReader
	cursor wordindex.Cursor

	text   []byte
	counts []int64
	ends   []uint64 // A bit is set for each line end.
	before []int32  // For each word of ends, this is how many line ends come before it.
}

func (l *stretchList) load(keys keyRange) error {
	if _, err := l.reader.Open(keys.segment); err != nil {
		return err
	}
	l.text, l.counts, l.ends, l.before = l.text[:0], l.counts[:0], l.ends[:0], l.before[:0]
	c := &l.cursor
	for c.Range(&l.reader, keys.part, keys.first, keys.end); c.Next(); {
		for i := range c.Spellings {
			s := &c.Spellings[i]
			if s.Use&wordindex.AsStretch == 0 {
				continue
			}
			l.text = s.Append(l.text, c.Key)
			end := len(l.text)
			for len(l.ends) <= end/64 {
				l.ends, l.before = append(l.ends, 0), append(l.before, int32(len(l.counts)))
			}
			l.ends[end/64] |= 1 << (end % 64)
			l.text, l.counts = append(l.text, '\n'), append(l.counts, s.Count)
		}
	}
	return l.reader.Blame(c.Err())
}

func (l *stretchList) Read(from, to int64) ([]byte, error) { return l.text[from:to], nil }

// countAt returns the count of the stretch that an offset lies in.
func (l *stretchList) countAt(offset int64) int64 {
	return l.counts[int(l.before[offset/64])+bits.OnesCount64(l.ends[offset/64]&(1<<(offset%64)-1))]
}
