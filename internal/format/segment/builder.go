package segment

import (
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"io"
	"sync"

	"github.com/concord-search/concord/internal/format/sieve"
	"github.com/concord-search/concord/internal/format/wire"
	"github.com/concord-search/concord/internal/format/wordindex"
	"github.com/concord-search/concord/internal/text/position"
	"github.com/concord-search/concord/store"
)

const (
	batchSize = 4 * sieve.TileSize
	margin    = sieve.LookAhead // This much text is kept on each side of a batch.
)

// Settings are the choices that shape a segment.
type Settings struct {
	store.Layout
	SuffixArray bool
	Compress    bool // A Builder ignores this; see [Compress].
}

// A Builder streams documents into one segment. It is for one goroutine, and passes
// the text in batches to an Analyzer's workers.
type Builder struct {
	// Counted, unless nil, is called during Seal, as soon as the Analyzer's counter has all the words.
	Counted func()

	file                                    *store.SegmentWriter
	text, lines, starts, landmarks, records io.Writer
	words                                   *wordindex.Builder // The Analyzer runs its stages.
	wordsOut                                io.Writer
	sieve                                   *sieve.Writer
	suffixes                                *suffixWriter // It is nil unless Settings.SuffixArray is set.
	analyzer                                *Analyzer

	size       int64 // The size of the text so far.
	documents  int
	recordsEnd int64
	encoded    wire.Encoder // The latest record, whose room the next takes.

	batch        []byte         // The text that is not yet analysed, after a prefix that is.
	prefixSize   int            // The size of that prefix.
	place        position.Place // Lines have been counted up to this place.
	newStarts    []int64        // The offsets of the documents that begin after place.
	untoldStarts []int64        // The offsets of the documents that the word index has not been told of.
}

// NewBuilder starts a segment. Builders that share an Analyzer take turns.
func NewBuilder(ctx context.Context, w *store.Writer, settings Settings, analyzer *Analyzer) *Builder {
	file := w.NewSegment(ctx)
	b := &Builder{
		file: file, analyzer: analyzer, batch: analyzer.buffer(),
		text:      file.Section(textSection, settings.Layout),
		lines:     file.Section(linesSection, store.Layout{}),
		starts:    file.Section(startsSection, store.Layout{}),
		landmarks: file.Section(landmarksSection, store.Layout{}),
		records:   file.Section(recordsSection, store.Layout{}),
		words:     wordindex.NewBuilder(ctx, analyzer.WordLimits, analyzer.workers, analyzer.counter),
		wordsOut:  file.Section(wordsSection, store.Layout{}),
		sieve:     sieve.NewWriter(file.Section(sieveSection, store.Layout{})),
	}
	if settings.SuffixArray {
		b.suffixes = &suffixWriter{
			out: file.Section(suffixesSection, store.Layout{}), samples: file.Section(samplesSection, store.Layout{}), workers: analyzer.workers,
		}
	}
	_, _ = b.starts.Write(make([]byte, startSize)) // This cannot fail: so small a write is only buffered.
	return b
}

// Size returns the size of the text so far.
func (b *Builder) Size() int64 { return b.size }

// Documents returns how many documents have been ended.
func (b *Builder) Documents() int { return b.documents }

// Write adds to the text of the current document.
func (b *Builder) Write(p []byte) (int, error) {
	for rest := p; len(rest) > 0; {
		full := b.prefixSize + batchSize + margin
		n := min(len(rest), full-len(b.batch))
		b.batch = append(b.batch, rest[:n]...)
		b.size += int64(n)
		rest = rest[n:]
		if len(b.batch) == full {
			if err := b.dispatch(batchSize); err != nil {
				return 0, err
			}
		}
	}
	return len(p), nil
}

// EndDocument ends the current document, which may be empty, and begins the next.
func (b *Builder) EndDocument(record *Record) error {
	_, textErr := b.Write([]byte{Separator})
	b.encoded = b.encoded[:0]
	record.encode(&b.encoded)
	e := b.encoded
	b.documents++
	b.recordsEnd += int64(len(e))
	b.newStarts = append(b.newStarts, b.size)
	b.untoldStarts = append(b.untoldStarts, b.size)
	_, recordErr := b.records.Write(e)
	start := binary.LittleEndian.AppendUint64(binary.LittleEndian.AppendUint64(e[:0], uint64(b.size)), uint64(b.recordsEnd))
	_, startErr := b.starts.Write(start)
	var landmarkErr error
	if b.documents%documentsPerLandmark == 0 {
		_, landmarkErr = b.landmarks.Write(start[:landmarkSize])
	}
	return errors.Join(textErr, recordErr, startErr, landmarkErr)
}

// dispatch stores the next size bytes of the batch and has them analysed.
func (b *Builder) dispatch(size int) error {
	batch := b.batch
	from, to := b.prefixSize, b.prefixSize+size
	checkpoints := b.countLines(batch, from, to)
	var tiles []*sieve.Tile
	for at := from; at < to; at += sieve.TileSize {
		tiles = append(tiles, b.sieve.Add(min(sieve.TileSize, to-at)))
	}
	b.prefixSize = min(to, margin)
	b.batch = append(b.analyzer.buffer(), batch[to-b.prefixSize:]...)

	if _, err := b.text.Write(batch[from:to]); err != nil {
		return err
	}
	if _, err := b.lines.Write(checkpoints); err != nil {
		return err
	}
	if b.suffixes != nil {
		if err := b.suffixes.write(batch[from:to]); err != nil {
			return err
		}
	}
	starts := b.untoldStarts
	b.untoldStarts = nil
	b.analyzer.submit(batch, from, tiles, func() func() { return b.words.Add(batch[from:to], starts) })
	if b.sieve.Full() {
		b.analyzer.unsigned.Wait() // The words go on meanwhile.
		return cmp.Or(b.sieve.Flush(), b.words.Drain(b.wordsOut))
	}
	return nil
}

// countLines returns the checkpoints of the blocks of batch[from:to].
func (b *Builder) countLines(batch []byte, from, to int) (checkpoints []byte) {
	base := b.size - int64(len(batch))
	advanceTo := func(at int) {
		offset := base + int64(position.StepBack(batch, at))
		for len(b.newStarts) > 0 && b.newStarts[0] <= offset {
			b.place = position.Place{Offset: b.newStarts[0]}
			b.newStarts = b.newStarts[1:]
		}
		b.place.Advance(batch[b.place.Offset-base : offset-base])
	}
	for at := from; at < to; at += sieve.BlockSize {
		advanceTo(at)
		checkpoints = appendCheckpoint(checkpoints, b.place, base+int64(at))
	}
	if to < len(batch) {
		advanceTo(to) // The next batch keeps too little of this one to count its lines.
	}
	return checkpoints
}

// Seal finishes the segment, after the last EndDocument.
func (b *Builder) Seal() (*Segment, error) {
	for len(b.batch) > b.prefixSize {
		if err := b.dispatch(min(batchSize, len(b.batch)-b.prefixSize)); err != nil {
			return nil, err
		}
	}
	var finishing sync.WaitGroup
	finishing.Go(func() {
		b.analyzer.Wait()
		b.words.Finish(b.Counted)
	})
	b.analyzer.unsigned.Wait()
	err := b.sieve.Close()
	finishing.Wait()
	if err := cmp.Or(err, b.words.Drain(b.wordsOut)); err != nil {
		return nil, err
	}
	if b.suffixes != nil {
		if err := b.suffixes.close(); err != nil {
			return nil, err
		}
	}
	file, err := b.file.Seal()
	if err != nil {
		return nil, err
	}
	return Open(file), nil
}
