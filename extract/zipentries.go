package extract

import (
	"archive/zip"
	"bufio"
	"compress/bzip2"
	"compress/flate"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"strings"

	"github.com/klauspost/compress/zstd"

	"github.com/concord-search/concord/internal/source/charset"
)

// A zipEntry is one regular file in a zip archive.
type zipEntry struct {
	name        string
	size        uint64 // It is the size that the archive declares for the content, or 0.
	isEncrypted bool
	open        charset.Opener
}

// These are flags of an entry, from PKWARE's APPNOTE.TXT, section 4.4.4.
const (
	zipEncrypted   = 1 << 0
	zipSizesFollow = 1 << 3
)

// listZip returns the entries that an archive's central directory lists.
func listZip(whole *io.SectionReader) ([]*zipEntry, error) {
	r, err := zip.NewReader(whole, whole.Size())
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return nil, err
	}
	const bzip2Method = 12
	r.RegisterDecompressor(bzip2Method, func(r io.Reader) io.ReadCloser { return io.NopCloser(bzip2.NewReader(r)) })
	r.RegisterDecompressor(zstd.ZipMethodWinZip, zstd.ZipDecompressor(zstd.WithDecoderMaxWindow(largestWindow)))
	var entries []*zipEntry
	for _, file := range r.File {
		if file.Mode().IsRegular() {
			open := func() (io.Reader, error) { return file.Open() }
			entries = append(entries, &zipEntry{file.Name, file.UncompressedSize64, file.Flags&zipEncrypted != 0, open})
		}
	}
	return entries, nil
}

const (
	localHeaderSignature = "PK\x03\x04"
	descriptorSignature  = "PK\x07\x08"
	localHeaderSize      = 30
)

// A localHeader stands before the content of each entry. The name and the extra field follow it.
type localHeader struct {
	Signature              [4]byte
	Version, Flags, Method uint16
	Modified, Checksum     uint32
	StoredSize, Size       uint32
	NameSize, ExtraSize    uint16
}

func parseLocalHeader(data []byte) (h localHeader, ok bool) {
	_, err := binary.Decode(data, binary.LittleEndian, &h)
	return h, err == nil && string(h.Signature[:]) == localHeaderSignature
}

// size returns how far the content is from the start of the header.
func (h localHeader) size() int { return localHeaderSize + int(h.NameSize) + int(h.ExtraSize) }

// salvageZip finds the entries of an archive that has lost its central directory, which comes last. It
// goes from one local header to the next.
func (j *job) salvageZip(whole *io.SectionReader) (entries []*zipEntry, _ error) {
	r := &signatureScanner{Reader: bufio.NewReaderSize(&guarded{extraction: j.extraction, r: io.NewSectionReader(whole, 0, whole.Size())}, 1<<17)}
	for r.skipTo(localHeaderSignature) {
		if len(entries) == j.limits.members {
			return nil, errTooManyMembers
		}
		start, _ := r.Peek(localHeaderSize) // A header that is cut short ends the scan.
		h, ok := parseLocalHeader(start)
		if start, _ = r.Peek(localHeaderSize + int(h.NameSize)); !ok || len(start) < localHeaderSize+int(h.NameSize) {
			break
		}
		name := string(start[localHeaderSize:])
		r.skip(int64(h.size()))
		from := r.offset
		if err := j.skipContent(r, h); j.isFatal(err) {
			return nil, err
		}
		if !strings.HasSuffix(name, "/") {
			entries = append(entries, &zipEntry{name, uint64(h.Size % math.MaxUint32), h.Flags&zipEncrypted != 0, h.opener(whole, from, r.offset)})
		}
	}
	return entries, j.ctx.Err()
}

// skipContent moves to the end of an entry's content, or to where that is damaged.
func (j *job) skipContent(r *signatureScanner, h localHeader) error {
	switch {
	case h.Flags&zipSizesFollow == 0 && h.StoredSize != math.MaxUint32: // That size says that the real one is elsewhere.
		r.skip(int64(h.StoredSize))
	case h.Method == zip.Deflate && h.Flags&zipEncrypted == 0:
		_, err := io.Copy(io.Discard, &guarded{extraction: j.extraction, r: flate.NewReader(r), charged: new(int64)})
		return err
	default:
		r.skipTo(descriptorSignature)
	}
	return nil
}

func (h localHeader) opener(whole *io.SectionReader, from, to int64) charset.Opener {
	return func() (io.Reader, error) {
		stored := io.NewSectionReader(whole, from, to-from)
		switch {
		case h.Method == zip.Deflate:
			return flate.NewReader(stored), nil
		case h.Method != zip.Store:
			return nil, zip.ErrAlgorithm
		case to == whole.Size() && to-from != int64(h.StoredSize):
			return io.MultiReader(stored, failingReader{errCutShort}), nil
		}
		return stored, nil
	}
}

type failingReader struct{ err error }

func (r failingReader) Read([]byte) (int, error) { return 0, r.err }
