package scan

import (
	"bytes"

	"github.com/concord-search/concord/internal/format/sieve"
	"github.com/concord-search/concord/internal/source/charset"
	"github.com/concord-search/concord/internal/text/position"
)

// wholeLine is the pattern number of a hit that stands for a line.
const wholeLine = -1

// WithLines is a Plan that yields the hits of another Plan, and also a hit for every line, without its line end.
// [Invert] then keeps the lines that have no other hit.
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
		h := Hit{Start: base + int64(at), End: base + int64(end), Pattern: wholeLine}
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

// Invert returns the Filter that keeps the lines of [WithLines] which no hit touches, as hits of pattern 0. A
// hit counts as touching a line only if it passes filters.
func Invert(filters []Filter) Filter {
	var lines []Hit
	var touchedUpTo int64
	return func(all []Hit, watermark int64) (kept []Hit, _ int64) {
		hits := all[:0]
		for _, h := range all {
			if h.Pattern == wholeLine {
				lines = append(lines, Hit{Start: h.Start, End: h.End})
			} else {
				hits = append(hits, h)
			}
		}
		for _, filter := range filters {
			hits, watermark = filter(hits, watermark)
		}
		decideBefore := func(offset int64) {
			for ; len(lines) > 0 && (lines[0].End < offset || lines[0].Start < touchedUpTo); lines = lines[1:] {
				if lines[0].Start >= touchedUpTo {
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
