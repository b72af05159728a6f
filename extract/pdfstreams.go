package extract

import (
	"bufio"
	"bytes"
	"compress/flate"
	"encoding/binary"
	"errors"
	"hash/adler32"
	"io"

	"github.com/klippa-app/go-pdfium/requests"
)

// plainStream matches the start of a compressed stream with no other properties, which is how the content of
// a page is stored. Images and fonts have more.
var plainStream = lazyRegexp(`^obj\s*<<(?:\s*/Length\s+\d+(?:\s+\d+\s+R)?|\s*/Filter\s*\[?\s*/FlateDecode\s*\]?)+\s*>>\s*stream\r?\n`)

// checkStreams records a loss if the content of a page is damaged. PDFium reads such a page as far as it can,
// and does not say that it has stopped early.
func (j *job) checkStreams(d *pdfDocument, whole *io.SectionReader) {
	security, err := d.FPDF_GetSecurityHandlerRevision(&requests.FPDF_GetSecurityHandlerRevision{Document: d.handle})
	if err != nil || security.SecurityHandlerRevision >= 0 {
		return // The streams of an encrypted file cannot be inflated as they are stored.
	}
	const longestStart = 128
	r := &signatureScanner{Reader: bufio.NewReaderSize(&guarded{extraction: j.extraction, r: io.NewSectionReader(whole, 0, whole.Size())}, 64<<10)}
	for budget := min(j.room.Load(), maxHeld); budget > 0 && r.skipTo("obj"); {
		ahead, _ := r.Peek(longestStart) // An error ends the next skipTo.
		start := plainStream().Find(ahead)
		r.skip(int64(max(len(start), len("obj"))))
		if !bytes.Contains(start, []byte("/FlateDecode")) {
			continue
		}
		size, isDamaged := checkZlib(r, budget)
		if isDamaged {
			j.lose("broken PDF: a compressed stream is damaged, so text may be missing")
			return
		}
		budget -= size
	}
}

// checkZlib inflates up to limit bytes of a stream. Unlike package zlib, it accepts a stream that is empty or
// has no checksum, since some programs write those.
func checkZlib(r *signatureScanner, limit int64) (size int64, isDamaged bool) {
	const headerSize = 2
	atEnd := func() bool {
		ahead, _ := r.Peek(adler32.Size + len("endstream"))
		return len(ahead) < adler32.Size || bytes.HasPrefix(bytes.TrimSpace(ahead), []byte("endstream"))
	}
	if atEnd() {
		return 0, false
	}
	r.skip(headerSize)
	sum := adler32.New()
	size, err := io.Copy(sum, io.LimitReader(flate.NewReader(r), limit))
	if err != nil || size == limit || atEnd() {
		_, isCorrupt := errors.AsType[flate.CorruptInputError](err)
		return size, isCorrupt
	}
	stated, _ := r.Peek(adler32.Size) // atEnd has seen these bytes.
	return size, binary.BigEndian.Uint32(stated) != sum.Sum32()
}
