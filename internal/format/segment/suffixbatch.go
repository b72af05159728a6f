package segment

import (
	"encoding/binary"
	"slices"
	"sort"

	"github.com/concord-search/concord/internal/format/frames"
	"github.com/concord-search/concord/internal/text/position"
)

const (
	// suffixesPerSample makes the entries from one sample to the next fill one frame.
	suffixesPerSample = frames.Size / 4
	// bytesPerLookUp is how much text can be loaded in the time of one [SuffixReader.Find].
	bytesPerLookUp = 64 << 10
	// pieceSize is how much of a part one call of [LoadedPart.Load] reads.
	pieceSize = 1 << 20
)

// LoadingPays reports whether to find some number of patterns in a [LoadedPart], and not one by one.
func (s *Segment) LoadingPays(patterns int) bool {
	return s.suffixSamples.Size() > 0 && int64(patterns)*bytesPerLookUp >= min(s.TextSize(), PartSize)
}

// A LoadedPart holds the text of one part and the samples of its suffix array, so that finding a
// pattern mostly takes a single read. Once it is loaded, it is safe for concurrent use.
type LoadedPart struct {
	segment *Segment
	span    position.Span // These are the part's offsets in the text, and its ranks as well.
	text    []byte        // This goes on after the part, for as far as a pattern can.
	samples []byte
}

// Reset makes room for a part. It returns the number of pieces, which must all be loaded.
func (p *LoadedPart) Reset(s *Segment, part int) (pieces int) {
	base := int64(part) * PartSize
	p.segment = s
	p.span = position.Span{From: base, To: min(base+PartSize, s.TextSize())}
	size := int(min(PartSize+LongestPattern, s.TextSize()-base))
	p.text = slices.Grow(p.text[:0], size)[:size]
	return 1 + (size+pieceSize-1)/pieceSize
}

// Load reads one piece. Different pieces may be loaded at the same time.
func (p *LoadedPart) Load(r *SuffixReader, piece int) error {
	if piece == 0 {
		count := (p.span.Size() + suffixesPerSample - 1) / suffixesPerSample
		first := p.span.From / suffixesPerSample
		samples, err := r.offsets.Read(p.segment.suffixSamples, 4*first, 4*(first+count))
		p.samples = append(p.samples[:0], samples...)
		return err
	}
	r.text.Segment = p.segment
	for at, end := (piece-1)*pieceSize, min(piece*pieceSize, len(p.text)); at < end; at += streamStep {
		text, err := r.text.Read(p.span.From+int64(at), p.span.From+int64(min(at+streamStep, end)))
		if err != nil {
			return err
		}
		copy(p.text[at:], text)
	}
	return nil
}

// FindSorted is [SuffixReader.Find] for some patterns in ascending order, each of whose searches
// starts where the last one ended. It yields the patterns that occur, by their positions.
func (p *LoadedPart) FindSorted(r *SuffixReader, patterns []string, yield func(pattern int, ranks position.Span) error) error {
	sample := 0
	for i, pattern := range patterns {
		var ranks position.Span
		reached := func(entries []byte, i int) bool { return string(p.prefix(entries, i, len(pattern))) >= pattern }
		passed := func(entries []byte, i int) bool { return string(p.prefix(entries, i, len(pattern))) != pattern }

		sample = gallop(sample, len(p.samples)/4, func(i int) bool { return reached(p.samples, i) })
		entries, rank, err := p.entriesBefore(r, sample)
		if err != nil {
			return err
		}
		first := sort.Search(len(entries)/4, func(i int) bool { return reached(entries, i) })
		ranks.From = rank + int64(first)

		if after := gallop(sample, len(p.samples)/4, func(i int) bool { return passed(p.samples, i) }); after > sample {
			first = 0
			if entries, rank, err = p.entriesBefore(r, after); err != nil {
				return err
			}
		}
		ranks.To = rank + int64(gallop(first, len(entries)/4, func(i int) bool { return passed(entries, i) }))
		if ranks.Size() == 0 {
			continue
		}
		if err := yield(i, ranks); err != nil {
			return err
		}
	}
	return nil
}

// prefix returns up to size bytes of the suffix that entry i names.
func (p *LoadedPart) prefix(entries []byte, i, size int) []byte {
	suffix := p.text[min(int64(binary.LittleEndian.Uint32(entries[4*i:])), int64(len(p.text))):]
	return suffix[:min(size, len(suffix))]
}

// entriesBefore returns the entries of the suffix array from the previous sample up to this one, and
// the rank of the first.
func (p *LoadedPart) entriesBefore(r *SuffixReader, sample int) (entries []byte, rank int64, err error) {
	end := p.span.From + int64(sample)*suffixesPerSample
	ranks := p.span.Clamp(end-suffixesPerSample, end)
	entries, err = r.offsets.Read(p.segment.suffixes, 4*ranks.From, 4*ranks.To)
	return entries, ranks.From, err
}

// gallop is [sort.Search] over the range [from, to), for an answer that is likely to be near from.
func gallop(from, to int, holds func(int) bool) int {
	for step := 1; from+step <= to; step *= 2 {
		if last := from + step - 1; holds(last) {
			to = last
			break
		}
		from += step
	}
	return from + sort.Search(to-from, func(i int) bool { return holds(from + i) })
}
