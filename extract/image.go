package extract

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"io"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/base/fanout"
	"github.com/concord-search/concord/internal/source/filetype"
)

// A scan is the picture of one page, in a format that tesseract reads.
type scan struct {
	content io.Reader
	key     string // Two scans with the same key are the same picture.
}

func newScan(picture []byte) scan {
	return scan{bytes.NewReader(picture), fmt.Sprint(sha256.Sum256(picture))}
}

func (j *job) readImage(c content, head []byte) error {
	if j.file.OCR == "" || j.inline {
		return filetype.Refuse(c.name, head)
	}
	j.format("image")
	c, err := j.inMemory(c)
	if err != nil {
		return err
	}
	picture, err := io.ReadAll(c.whole)
	if err != nil {
		return err
	}
	scans, err := j.scansOf(picture)
	if err != nil {
		return err
	}
	pages, failures := make([]string, len(scans)), make([]error, len(scans))
	j.clock.pause(func() {
		err = fanout.Each(j.ctx, fanout.Workers(0), len(scans), func(_, n int) error {
			pages[n], failures[n] = j.recognise(j.ctx, scans[n], j.file.OCR)
			return nil
		})
	})
	if err != nil {
		return err
	} else if len(scans) == 1 && failures[0] != nil {
		return failures[0]
	} else if err := j.losePages(failures); err != nil {
		return err
	}
	text := &prose{out: j.out}
	if isBlank(pages...) {
		return index.ErrBinary
	}
	writePages(text, pages, len(pages) > 1)
	j.result.Marks = text.marks
	return text.close()
}

// scansOf returns the pages of an image file. tesseract gets each page of a TIFF by itself, because it
// would stop at the first that it cannot read, and so that each page has its own time limit.
func (j *job) scansOf(picture []byte) (scans []scan, _ error) {
	if file, ok := parseTIFF(picture); ok {
		pages, isWhole := file.directories()
		if len(pages) > j.limits.members {
			return nil, limitError("it has over 100,000 pages, which is the limit")
		} else if !isWhole && len(pages) > 0 {
			j.lose("broken TIFF: it breaks off after page %d", len(pages))
		}
		key := newScan(picture).key
		for n, page := range pages {
			scans = append(scans, scan{file.only(page), fmt.Sprint(key, " page ", n+1)})
		}
	}
	if scans != nil {
		return scans, nil
	}
	picture, err := upright(picture)
	return []scan{newScan(picture)}, err
}
