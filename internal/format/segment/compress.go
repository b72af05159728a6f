package segment

import (
	"context"
	"encoding/binary"
	"errors"
	"io"
	"math/rand/v2"
	"slices"

	"github.com/concord-search/concord/internal/base/fanout"
	"github.com/concord-search/concord/internal/format/compress"
	"github.com/concord-search/concord/store"
)

const (
	// compressionOverhead is about what the sections of a compressed segment cost in bbolt's pages.
	compressionOverhead = 32 << 10
	// blocksPerTask is how many blocks a worker encodes before it hands them on.
	blocksPerTask = 64
	// maxEncoders is more workers than the one goroutine that writes can keep up with.
	maxEncoders = 16
)

// Compress returns compressed copies of some segments, in which documents have the same numbers
// and offsets. If the copies would be no smaller, it returns the segments themselves, marked as
// [Segment.Incompressible].
//
// Compression comes after building because the codebook is best learned from a
// sample of all the text. Everything but the text is copied as it is.
func Compress(ctx context.Context, w *store.Writer, segments []*Segment, workers int) ([]*Segment, error) {
	c := &compressor{ctx: ctx, store: w, readers: make([]TextReader, min(workers, maxEncoders))}
	pays, err := c.learn(segments)
	if err != nil {
		return nil, err
	}
	var results []*Segment
	for _, s := range segments {
		if !pays {
			s.Incompressible = true
			results = append(results, s)
			continue
		}
		file, err := c.write(s)
		if err != nil {
			return nil, err
		}
		compressed := OpenCompressed(file, Compression{s.TextSize(), c.name}, results)
		compressed.Moves = s.Moves
		results = append(results, compressed)
	}
	return results, nil
}

// A compressor rewrites segments with one shared codebook.
type compressor struct {
	ctx     context.Context
	store   *store.Writer
	readers []TextReader // Each worker has its own reader.

	encoder  *compress.Encoder
	codebook []byte
	name     uint64 // See [Compression.Codebook].
}

func (s *Segment) blocks() int64 { return (s.TextSize() + blockSize - 1) / blockSize }

// readBlocks returns the text of up to count blocks.
func (c *compressor) readBlocks(worker int, s *Segment, first, count int64) ([]byte, error) {
	c.readers[worker].Segment = s
	return c.readers[worker].Read(first*blockSize, min((first+count)*blockSize, s.TextSize()))
}

// learn makes the codebook, and reports whether it will save more room than it takes.
func (c *compressor) learn(segments []*Segment) (pays bool, err error) {
	var blocks, size int64
	for _, s := range segments {
		blocks += s.blocks()
		size += s.TextSize()
	}
	if size <= compressionOverhead {
		return false, nil
	}
	encoder, share, err := compress.Learn(c.ctx, blocks, len(c.readers), func(worker int, n int64) ([]byte, error) {
		i := 0
		for ; n >= segments[i].blocks(); i++ {
			n -= segments[i].blocks()
		}
		return c.readBlocks(worker, segments[i], n, 1)
	})
	if err != nil {
		return false, err
	}
	c.encoder = encoder
	c.codebook = encoder.Codebook()
	c.name = rand.Uint64() | 1
	saved := int64(float64(size)*(1-share)) - blocks*offsetSize
	return saved > int64(len(segments)*(len(c.codebook)+compressionOverhead)), nil
}

func (c *compressor) write(s *Segment) (*store.Segment, error) {
	file := c.store.NewSegment(c.ctx)
	if _, err := file.Section(codebookSection, store.Layout{}).Write(c.codebook); err != nil {
		return nil, err
	}
	if err := c.writeBlocks(s, file.Section(blocksSection, s.text.Layout()), file.Section(offsetsSection, store.Layout{})); err != nil {
		return nil, err
	}
	for _, name := range []string{linesSection, startsSection, landmarksSection, recordsSection, sieveSection, wordsSection, suffixesSection, samplesSection} {
		section := s.File.Section(name)
		if _, err := io.Copy(file.Section(name, section.Layout()), io.NewSectionReader(section, 0, section.Size())); err != nil {
			return nil, err
		}
	}
	return file.Seal()
}

// encodedBlocks holds consecutive blocks as they are stored, and where each
// ends.
type encodedBlocks struct {
	bytes []byte
	ends  []int
}

func (c *compressor) writeBlocks(s *Segment, blocks, offsets io.Writer) error {
	table := make([]byte, offsetSize)
	written := int64(0) // The table's first entry, already there, says that block 0 starts at 0.
	tasks := int((s.blocks() + blocksPerTask - 1) / blocksPerTask)
	return fanout.Ordered(c.ctx, len(c.readers), tasks, func(worker, task int, send func(encodedBlocks) error) error {
		text, err := c.readBlocks(worker, s, int64(task)*blocksPerTask, blocksPerTask)
		if err != nil {
			return err
		}
		return send(c.encode(text))
	}, func(e encodedBlocks) error {
		for _, end := range e.ends {
			table = binary.LittleEndian.AppendUint64(table, uint64(written+int64(end)))
		}
		_, blocksErr := blocks.Write(e.bytes)
		_, offsetsErr := offsets.Write(table)
		table = table[:0]
		written += int64(len(e.bytes))
		return errors.Join(blocksErr, offsetsErr)
	})
}

func (c *compressor) encode(text []byte) encodedBlocks {
	e := encodedBlocks{bytes: make([]byte, 0, len(text)/2)}
	for block := range slices.Chunk(text, blockSize) {
		start := len(e.bytes)
		e.bytes = c.encoder.Append(e.bytes, block)
		if len(e.bytes)-start >= len(block) {
			e.bytes = append(e.bytes[:start], block...)
		}
		e.ends = append(e.ends, len(e.bytes))
	}
	return e
}
