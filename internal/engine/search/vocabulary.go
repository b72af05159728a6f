package search

import (
	"bytes"
	"cmp"
	"context"
	"math/bits"
	"slices"
	"strings"
	"time"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/base/fanout"
	"github.com/concord-search/concord/internal/engine/result"
	"github.com/concord-search/concord/internal/engine/scan"
	"github.com/concord-search/concord/internal/format/catalog"
	"github.com/concord-search/concord/internal/format/segment"
	"github.com/concord-search/concord/internal/format/wordindex"
	"github.com/concord-search/concord/internal/text/fold"
	"github.com/concord-search/concord/internal/text/position"
	"github.com/concord-search/concord/internal/text/words"
	"github.com/concord-search/concord/matcher"
)

// This file counts patterns without reading the text.
//
// Package words cuts a text into stretches, nearly all of which are single words, and the word index lists each
// different stretch with its count. A pattern of word characters can match only inside a stretch. So its count
// is the sum, over the stretches, of its matches in the stretch times the count of the stretch.
//
// To find those matches, the stretches are written one to a line and scanned by the same plan that would have
// scanned the text. That is why the counts equal those of a scan in every mode. Two scans of real text then correct
// the sum: matches in deleted documents are subtracted, and matches in text that no word index covers are added.
// A few whole words need only the stretches that can hold them, which the word index looks up.

// vocabularyName is what [api.Stats] calls a count from the word index.
const vocabularyName = "vocabulary"

// byFit returns the numbers of the patterns that the vocabulary can count, and of the others. It returns neither
// if the query depends on where matches lie, which the vocabulary does not know, or if it asks for a scan.
func byFit(q *api.Query) (fitting, others []int) {
	mode := ModeOf(q)
	isPlainCount := q.Kind == api.Literal && mode != fold.Letters && !result.FindsLines(q) && !q.WholeLines && !q.Longest
	isLimited := q.Offset > 0 || q.Limit > 0 || q.PerDocument > 0
	isNarrowed := q.Near != "" || len(q.AlsoNear)+len(q.And)+len(q.Not) > 0 || IsFiltered(q) || q.Document != nil
	if !isPlainCount || isLimited || isNarrowed || q.NoSieve || cmp.Or(q.Matcher, matcher.Auto) != matcher.Auto {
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

// countMixed counts the fitting patterns from the vocabulary, and scans for the others. It returns nil counts
// and no error if one scan for all of them would be quicker.
func countMixed(ctx context.Context, c *catalog.Catalog, q api.Query, fitting, others []int) ([]int64, error) {
	started := time.Now()
	only := func(numbers []int) api.Query {
		part := q
		part.Patterns, part.Stats = nil, new(api.Stats)
		for _, i := range numbers {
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
	size      int64            // The stored size of the keys that must all be read.
	deleted   []catalog.Extent // This text is in the word indexes, and is not live.
	uncovered []catalog.Extent // This text is live, and is in no word index.
}

// A keyRange is the work of one task: the blocks of keys from first up to end, in one part of a word index.
type keyRange struct {
	segment    *segment.Segment
	part       *wordindex.Part
	first, end int
	// Unless wholeWords is nil, only the stretches that may hold one of these are wanted. They are folded and sorted.
	wholeWords [][]byte
}

// vocabularyIfItPays returns the vocabulary, or nil if scanning the candidate blocks would be quicker.
func (s *search) vocabularyIfItPays() (*vocabulary, error) {
	var scanning int64
	for _, blocks := range s.candidates {
		scanning += blocks.Bytes()
	}
	// Costs are in bytes of text scanned. One stored byte of keys takes as long as costOfKeys of those, which is more
	// when the scan would be by the vector kernel, since that is so quick.
	costOfKeys := int64(3)
	if s.mode == fold.Exact && len(s.Patterns) <= 2 {
		costOfKeys = 16
	}
	// Keys are seldom under a hundredth of their text. So for a rare pattern the word index need not even be opened.
	const leastKeysShare = 100
	_, size := s.catalog.Size()
	leastCost := size / leastKeysShare * costOfKeys
	// Looking whole words up takes a table of the keys, a short list, and a block for each word.
	const tableShare, costOfList, costOfWord = 200, 40 << 10, 10 << 10
	lookUpCost := size/tableShare + int64(len(s.catalog.Segments))*(costOfList+costOfWord*int64(len(s.Patterns)))
	var wholeWords [][]byte
	if lookUpCost < min(scanning, leastCost+4*costOfList) {
		wholeWords = s.wholeWords()
	}
	if scanning == 0 || wholeWords == nil && scanning < leastCost {
		return nil, nil
	}
	v, err := openVocabulary(s.catalog, wholeWords)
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

// wholeWords returns the patterns as the word index looks them up, or nil if that would not find all their matches.
func (s *search) wholeWords() (folded [][]byte) {
	for _, pattern := range s.Patterns {
		word := fold.Loose.Append(nil, []byte(pattern))
		if !s.WholeWords || !words.FitsStretch(pattern, fold.Loose) || !wordindex.CanFindWhole(word) {
			return nil
		}
		folded = append(folded, word)
	}
	slices.SortFunc(folded, bytes.Compare)
	return slices.CompactFunc(folded, bytes.Equal)
}

func openVocabulary(c *catalog.Catalog, wholeWords [][]byte) (*vocabulary, error) {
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
			if wholeWords != nil {
				if ok, err := part.ListsCompounds(&r); err != nil {
					return nil, r.Blame(err)
				} else if ok {
					v.tasks = append(v.tasks, keyRange{segment: each, part: part, wholeWords: wholeWords})
					continue
				}
			}
			v.size += part.KeysSize()
			for first := 0; first < part.Blocks(); first += blocksPerTask {
				v.tasks = append(v.tasks, keyRange{each, part, first, min(first+blocksPerTask, part.Blocks()), nil})
			}
		}
	}
	v.deleted, v.uncovered = within(c.Deleted(), covered), within(c.Extents, uncovered)
	return v, nil
}

// within cuts extents down to what lies in some spans of their segments. A span may begin or end inside a
// document, so the results have offsets only, and no numbers of documents.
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

// countByVocabulary adds up the matches in the listed stretches, and corrects the sums by scanning.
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
	counts []int64 // This has the count of the stretch on each line.

	// These two give the line of an offset without a search.
	ends   []uint64 // A bit is set for each byte of text that is a line end.
	before []int32  // For each 64 bytes of text, this is how many line ends come before them.
}

func (l *stretchList) load(keys keyRange) error {
	if _, err := l.reader.Open(keys.segment); err != nil {
		return err
	}
	l.text, l.counts, l.ends, l.before = l.text[:0], l.counts[:0], l.ends[:0], l.before[:0]
	c := &l.cursor
	if keys.wholeWords != nil {
		return l.reader.Blame(c.EachHolding(&l.reader, keys.part, keys.wholeWords, func(stretch []byte, count int64) {
			l.text = append(l.text, stretch...)
			l.endLine(count)
		}))
	}
	for c.Range(&l.reader, keys.part, keys.first, keys.end); c.Next(); {
		for i := range c.Spellings {
			if s := &c.Spellings[i]; s.Use&wordindex.AsStretch != 0 {
				l.text = s.Append(l.text, c.Key)
				l.endLine(s.Count)
			}
		}
	}
	return l.reader.Blame(c.Err())
}

// endLine ends a stretch that has been appended to the text.
func (l *stretchList) endLine(count int64) {
	end := len(l.text)
	for len(l.ends) <= end/64 {
		l.ends, l.before = append(l.ends, 0), append(l.before, int32(len(l.counts)))
	}
	l.ends[end/64] |= 1 << (end % 64)
	l.text, l.counts = append(l.text, '\n'), append(l.counts, count)
}

func (l *stretchList) Read(from, to int64) ([]byte, error) { return l.text[from:to], nil }

// countAt returns the count of the stretch that an offset lies in.
func (l *stretchList) countAt(offset int64) int64 {
	return l.counts[int(l.before[offset/64])+bits.OnesCount64(l.ends[offset/64]&(1<<(offset%64)-1))]
}
