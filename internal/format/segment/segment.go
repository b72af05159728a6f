// Package segment lays out documents in the sections of one file of the store.
//
// The format, with fixed-width numbers little-endian and records as in internal/format/wire:
//
//	text       each document's text and then the byte 0xFF, which UTF-8 never uses
//	           A compressed segment has three other sections instead; see compressed.go
//	starts     for each document, and once more for the end: its offset in text (8 bytes)
//	           and in records (8 bytes)
//	landmarks  entries 256, 512 and so on of starts: their offsets in text (8 bytes)
//	records    for each document: path, size, modified, changed, encoding asked for,
//	           encoding, guessed, strays, format, list of marks (offset, page, section);
//	           then, since format 2: version of the reader, of the extractor, bits (put, numbered),
//	           method, size of a member's part of the path, doubtful, title, author, digest;
//	           then, only if a flaw has cost some of its text: the loss
//	sieve.3    the signatures of text under edition 3 of folding; see internal/format/sieve.
//	           In its place format 2 has "sieve.2", of edition 2, and format 1 has "sieve"
//	lines      for each sieve block, a place at or up to 3 bytes before its start: line
//	           (8 bytes) and column*4 + bytes before (8 bytes), from 0 in their document
//	words      since format 3: the word index; see package wordindex
//	suffixes   optional: for each 16 MiB of text, its offsets within that (4 bytes each),
//	           in the order of the 64 KiB of text that follow them
//	samples    since format 3, with suffixes: entries 0, 256, 512 and so on of that
package segment

import (
	"sync/atomic"

	"github.com/concord-search/concord/internal/format/sieve"
	"github.com/concord-search/concord/internal/format/wordindex"
	"github.com/concord-search/concord/internal/text/fold"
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
	sieveSection     = "sieve.3" // The number is fold.Edition.
	linesSection     = "lines"
	wordsSection     = "words"
	suffixesSection  = "suffixes"
	samplesSection   = "samples"
)

// sieveSections has the name of the sieve for each edition of folding.
var sieveSections = [...]string{1: "sieve", 2: "sieve.2", 3: sieveSection}

// A Segment is a sequence of numbered documents. It is safe for concurrent use.
type Segment struct {
	File *store.Segment
	// Moves are applied in order to the stored paths.
	Moves []Move
	// Incompressible is set once compressing the segment has been tried and would not pay.
	Incompressible bool

	compressed *compressedText // It is nil if the text is stored as it is.

	edition                                        int // The edition of folding that the sieve was built with.
	text, starts, landmarks, records, sieve, lines *store.Section
	suffixes, suffixSamples                        *store.Section
	wordParts                                      atomic.Pointer[[]*wordindex.Part] // It is nil until they have been read.
}

// Open returns the documents of a file of the store. It reads nothing yet.
func Open(file *store.Segment) *Segment {
	s := &Segment{
		File: file, edition: fold.Edition, text: file.Section(textSection),
		starts: file.Section(startsSection), landmarks: file.Section(landmarksSection), records: file.Section(recordsSection),
		sieve: file.Section(sieveSection), lines: file.Section(linesSection),
		suffixes: file.Section(suffixesSection), suffixSamples: file.Section(samplesSection),
	}
	for s.sieve.Size() == 0 && s.edition > 1 {
		s.edition--
		s.sieve = file.Section(sieveSections[s.edition])
	}
	return s
}

// TextSize returns the size of all the documents and their separators.
func (s *Segment) TextSize() int64 {
	if s.compressed != nil {
		return s.compressed.TextSize
	}
	return s.text.Size()
}

// ChunkSize returns how much text lies between the starts of two chunks.
func (s *Segment) ChunkSize() int64 { return int64(s.text.Layout().ChunkSize) }

// Documents returns how many documents were written, whether or not they are still wanted.
func (s *Segment) Documents() int { return int(s.starts.Size()/startSize) - 1 }

// Sieve returns the segment's sieve. It borrows the buffer of a reader, which a search
// will need next for the text, and so saves touching fresh memory.
func (s *Segment) Sieve(r *TextReader) sieve.Sieve {
	return sieve.Sieve{TextSize: s.TextSize(), Edition: s.edition, Read: func(from, to int64) ([]byte, error) { return r.stored.Read(s.sieve, from, to) }}
}

// IsOutdated reports whether the segment has no word index, or a sieve that was built under an earlier
// edition of folding. Answers are still right, but some have to read more of the text.
func (s *Segment) IsOutdated() bool {
	return s.edition != fold.Edition || s.File.Section(wordsSection).Size() == 0
}

// This fails to compile once there is a new edition, which needs a section name of its own.
const _ uint = 3 - fold.Edition
