// Package segment writes and reads the documents of one store segment.
//
// The format, with fixed-width numbers little-endian and records as in internal/wire:
//
//	text       each document's text and then the byte 0xFF, which UTF-8 never uses
//	starts     for each document, and once more for the end: its offset in text (8 bytes)
//	           and in records (8 bytes)
//	landmarks  entries 256, 512 and so on of starts: their offsets in text (8 bytes)
//	records    for each document: path, size, modified, changed, encoding asked for,
//	           encoding, guessed, strays, format, list of marks (offset, page, section)
//	sieve      the signatures of text; see internal/sieve
//	lines      for each sieve block, a place at or up to 3 bytes before its start: line
//	           (8 bytes) and column*4 + bytes before (8 bytes), from 0 in their document
//	suffixes   optional: for each 16 MiB of text, its offsets within that (4 bytes each),
//	           in the order of the 64 KiB of text that follow them
package segment

import (
	"github.com/concord-search/concord/internal/sieve"
	"github.com/concord-search/concord/store"
)

// Separator follows each document. A pattern without it cannot match across two, so
// most searches need not know where documents end.
const Separator = 0xFF

const (
	textSection      = "text"
	startsSection    = "starts"
	landmarksSection = "landmarks"
	recordsSection   = "records"
	sieveSection     = "sieve"
	linesSection     = "lines"
	suffixesSection  = "suffixes"
)

// A Span is a range of a segment's text.
type Span struct{ From, To int64 }

// Size returns the length of the span.
func (s Span) Size() int64 { return s.To - s.From }

// Clamp returns the part of from up to to that is in the span.
func (s Span) Clamp(from, to int64) Span {
	return Span{min(max(from, s.From), s.To), min(max(to, s.From), s.To)}
}

// A Segment is a run of numbered documents. It is safe for concurrent use.
type Segment struct {
	File *store.Segment
	Text *store.Section

	// Moves are applied in order to the stored paths.
	Moves []Move

	starts, landmarks, records, sieve, lines, suffixes *store.Section
}

// Open reads nothing yet.
func Open(file *store.Segment) *Segment {
	return &Segment{
		File: file, Text: file.Section(textSection),
		starts: file.Section(startsSection), landmarks: file.Section(landmarksSection), records: file.Section(recordsSection),
		sieve: file.Section(sieveSection), lines: file.Section(linesSection), suffixes: file.Section(suffixesSection),
	}
}

// Documents returns how many documents were written, whether or not they are still wanted.
func (s *Segment) Documents() int { return int(s.starts.Size()/startSize) - 1 }

// Sieve returns the segment's sieve, which reads through r.
func (s *Segment) Sieve(r *store.Reader) sieve.Sieve {
	return sieve.Sieve{TextSize: s.Text.Size(), Read: func(from, to int64) ([]byte, error) { return r.Read(s.sieve, from, to) }}
}
