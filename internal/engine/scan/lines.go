package scan

import (
	"bytes"
	"math/bits"

	"github.com/concord-search/concord/internal/format/sieve"
	"github.com/concord-search/concord/internal/source/charset"
	"github.com/concord-search/concord/internal/text/position"
)

// linePattern is the pattern number of a hit that stands for a line.
const linePattern = -1

// WithLines is a Plan that yields the hits of another Plan, and also a hit for every line, without its line end.
// [SelectLines] then keeps the lines that have no other hit.
type WithLines struct{ Plan }

// Candidates implements Plan.
func (WithLines) Candidates(s sieve.Sieve) (sieve.Blocks, error) { return s.All(), nil }

// Scan implements Plan.
func (p WithLines) Scan(w *Worker, own position.Span, yield func(Hit)) error {
	if err := p.Plan.Scan(w, own, yield); err != nil {
		return err
	}
	text, base, err := w.Read(own.From-int64(len(charset.BOM)), own.To+int64(len(charset.BOM)))
	if err != nil {
		return err
	}
	nextLine := func(end int) int {
		if end+1 < len(text) && text[end] == '\r' && text[end+1] == '\n' {
			end++
		}
		return end + 1
	}
	at, first := 0, int(own.From-base)
	if base == w.Bounds.From && bytes.HasPrefix(text, []byte(charset.BOM)) {
		at = len(charset.BOM)
	}
	if first > at {
		at = nextLine(position.LineEnd(text, first-1))
	}
	for at < min(int(own.To-base), len(text)) {
		end := position.LineEnd(text, at)
		h := Hit{Start: base + int64(at), End: base + int64(end), Pattern: linePattern}
		if end == len(text) {
			h.End, err = w.lineEnd(h.End)
			yield(h)
			return err
		}
		yield(h)
		at = nextLine(end)
	}
	return nil
}

// WithNearbyLines is like [WithLines], but yields only the lines at and just after the hits. Among them is every line
// that a hit touches. So it needs no more text than the other Plan does. A line may be yielded for several ranges.
type WithNearbyLines struct{ Plan }

// Scan implements Plan.
func (p WithNearbyLines) Scan(w *Worker, own position.Span, yield func(Hit)) error {
	// The text keeps what it read last. These margins spare it another read for most lines at the edges.
	if _, _, err := w.Read(own.From-2*minMargin, own.To+2*minMargin); err != nil {
		return err
	}
	// The other Plan's view would not survive a read, so the lines are found afterwards.
	w.hitStarts = append(w.hitStarts[:0], make([]uint64, own.Size()/64+1)...)
	starts := w.hitStarts
	var longest, lastEnd int64
	err := p.Plan.Scan(w, own, func(h Hit) {
		at := h.Start - own.From
		starts[at/64] |= 1 << (at % 64)
		end := max(h.End, h.Start+1)
		longest = max(longest, end-h.Start)
		lastEnd = max(lastEnd, end)
		yield(h)
	})
	var next int64 // The lines before this offset have been yielded.
	for i, word := range starts {
		for ; word != 0 && err == nil; word &= word - 1 {
			start := own.From + int64(64*i+bits.TrailingZeros64(word))
			for next = max(next, start); next < min(start+longest, lastEnd) && err == nil; {
				var line position.Span
				line, err = w.LineAt(next)
				if line.From < w.Bounds.To {
					yield(Hit{Start: line.From, End: line.To, Pattern: linePattern})
				}
				next = max(next, line.To) + 1
			}
		}
	}
	return err
}

// A knownLine is the line that a Worker found last. A line can be far longer than a range, and must not be
// measured again for each.
type knownLine struct {
	text int // This is the worker's count of texts, plus 1.
	position.Span
}

// LineAt returns the line that holds an offset or ends there, without its line end or a byte order mark.
func (w *Worker) LineAt(at int64) (line position.Span, err error) {
	if known := w.line; known.text == w.texts+1 && known.From <= at && at <= known.To {
		return known.Span, nil
	}
	text, base, err := w.Read(at-minMargin, at+minMargin)
	if err != nil {
		return line, err
	}
	inside := min(int(at-base), len(text))
	if inside > 0 && inside < len(text) && text[inside-1] == '\r' && text[inside] == '\n' {
		inside--
	}
	first, last := position.LineStart(text, inside), position.LineEnd(text, inside)
	line = position.Span{From: base + int64(first), To: base + int64(last)}
	if first == 0 {
		line.From, err = w.lineStart(line.From)
	}
	if last == len(text) && err == nil {
		line.To, err = w.lineEnd(line.To)
	}
	if err == nil {
		w.line = knownLine{w.texts + 1, line}
	}
	return line, err
}

// lineStart returns the last start of a line, or of the text after its byte order mark, up to an offset.
func (w *Worker) lineStart(at int64) (int64, error) {
	for step := int64(minMargin); at > w.Bounds.From; step = min(4*step, regexpStep) {
		text, base, err := w.Read(at-step, at)
		first := position.LineStart(text, len(text))
		at = base + int64(first)
		if err != nil || first > 0 {
			return at, err
		}
	}
	text, _, err := w.Read(at, at+int64(len(charset.BOM)))
	if string(text) == charset.BOM {
		at += int64(len(text))
	}
	return at, err
}

// lineEnd returns the first end of a line, or of the bounds, from an offset on.
func (w *Worker) lineEnd(at int64) (int64, error) {
	for step := int64(minMargin); at < w.Bounds.To; step = min(4*step, regexpStep) {
		text, _, err := w.Read(at, at+step)
		end := position.LineEnd(text, 0)
		at += int64(end)
		if err != nil || end < len(text) {
			return at, err
		}
	}
	return at, nil
}

// SelectLines returns the Filter that keeps the lines of [WithLines] or [WithNearbyLines] which some hit touches, or
// if invert is set, those which none does. They become hits of pattern 0. A hit counts only if it passes filters.
func SelectLines(filters []Filter, invert bool) Filter {
	var lines []Hit
	var seenUpTo, touchedUpTo int64
	return func(all []Hit, watermark int64) (kept []Hit, _ int64) {
		hits := all[:0]
		for _, h := range all {
			if h.Pattern != linePattern {
				hits = append(hits, h)
			} else if h.Start >= seenUpTo {
				lines = append(lines, Hit{Start: h.Start, End: h.End})
				seenUpTo = h.End + 1
			}
		}
		for _, filter := range filters {
			hits, watermark = filter(hits, watermark)
		}
		decideBefore := func(offset int64) {
			for ; len(lines) > 0 && (lines[0].End < offset || lines[0].Start < touchedUpTo); lines = lines[1:] {
				if isTouched := lines[0].Start < touchedUpTo; isTouched != invert {
					kept = append(kept, lines[0])
				}
			}
		}
		for _, h := range hits {
			decideBefore(h.Start)
			touchedUpTo = max(touchedUpTo, h.End, h.Start+1)
		}
		decideBefore(watermark)
		if len(lines) > 0 {
			watermark = min(watermark, lines[0].Start)
		}
		return kept, watermark
	}
}
