package extract

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"path"
	"path/filepath"
	"strings"
	"sync/atomic"
	"unicode/utf8"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/algo/simd"
	"github.com/concord-search/concord/internal/source/charset"
	"github.com/concord-search/concord/internal/source/filetype"
	"github.com/concord-search/concord/internal/text/position"
)

// An extraction is the reading of one file, with all its layers and members.
type extraction struct {
	*Extractor
	ctx   context.Context
	file  index.File
	clock *clock

	room    atomic.Int64 // The file may expand by this many more bytes.
	members int
	fatal   error // It ends the whole extraction, and not just a member.
}

// A job is the reading of one document: the file, or a member.
type job struct {
	*extraction
	out      io.Writer
	name     string // It is the member's path within the file, or "" for the file itself.
	inline   bool   // The document is part of another, so it has no members and no headers.
	declared string // It is the encoding that the enclosing mail declares.
	result   index.Extracted
	losses   losses
}

func (j *job) readSafely(c content) (err error) {
	defer func() {
		if cause := recover(); cause != nil { // A library has met bytes that it did not expect.
			err = fmt.Errorf("it is broken: %v", cause)
		}
	}()
	return j.read(c)
}

func (j *job) read(c content) error {
	c.open = j.salvaging("", c.open)
	head, err := readHead(c.start())
	if err != nil {
		return err
	} else if c.depth > j.limits.nesting {
		return j.limits.errTooDeep()
	}
	switch format := filetype.Sniff(c.name, head); format {
	case filetype.Plain:
		return j.readText(c, head)
	case filetype.Gzip, filetype.Bzip2, filetype.XZ, filetype.Zstd:
		return j.readCompressed(format, c)
	case filetype.Tar:
		return j.readTar(c)
	case filetype.SRT, filetype.WebVTT:
		return j.readSubtitles(format, c)
	case filetype.RTF:
		return j.readRTF(c)
	case filetype.OLE:
		if j.file.Convert {
			return j.convert(format, c, head)
		}
		return fmt.Errorf("%w, or an old Office file under a new name", errEncrypted)
	case filetype.Image:
		return j.readImage(c, head)
	case filetype.DOC, filetype.Compound, filetype.MOBI, filetype.AZW3, filetype.DjVu:
		return j.convert(format, c, head)
	case filetype.Foreign:
		return filetype.Refuse(c.name, head)
	case filetype.Zip:
		return j.withWhole(c, func(c content) error { return j.readZip(c, head) })
	case filetype.PDF:
		return j.withWhole(c, j.readPDF)
	default:
		return j.readTwice(format, c)
	}
}

// readTwice reads the formats that take more than one pass.
func (j *job) readTwice(format filetype.Format, c content) (err error) {
	if c.sample != nil {
		c, err = j.inMemory(c)
	}
	switch {
	case err != nil:
		return err
	case format == filetype.HTML:
		return j.readHTML(c, j.declared)
	case format == filetype.FB2:
		return j.readXML("FB2", c, newFictionBook)
	case format == filetype.TEI:
		return j.readXML("TEI", c, newTEI)
	}
	return j.readMail(format, c)
}

func (j *job) readPlain(c content) error {
	if c.sample == nil {
		how, err := charset.DecodeDeclared(j.out, c.open, j.file.Encoding, j.declared)
		j.decoded(how)
		return err
	}
	encoding := j.file.Encoding
	// A sample that is ASCII says nothing of the rest, and one that is UTF-8 outweighs a declaration.
	isUTF8 := simd.FirstHigh(c.sample, 0) < len(c.sample) && utf8.Valid(c.sample[:position.StepBack(c.sample, len(c.sample)-1)])
	if declared, err := charset.Name(j.declared); err == nil && !isUTF8 {
		encoding = cmp.Or(encoding, declared)
	}
	verdict, err := charset.Identify(c.start(), encoding)
	if err != nil {
		return err
	}
	j.decoded(verdict.Decoded)
	r, err := c.open()
	if err == nil {
		_, err = io.Copy(j.out, verdict.NewReader(r))
	}
	return err
}

// format appends a name to the result's format, as in "gzip+html".
func (j *job) format(name string) {
	j.result.Format = strings.TrimPrefix(j.result.Format+"+"+name, "+")
}

func (j *job) decoded(how charset.Decoded) {
	j.result.Encoding = how.Encoding
	j.result.Guessed = how.Guessed
	j.result.Doubtful = how.Doubtful
	j.result.Strays = how.Strays
}

// wantsMembers reports whether there is anywhere for the members of this document to go.
func (j *job) wantsMembers() bool {
	return j.file.Members != nil && j.file.Members.End != nil && !j.inline
}

// member reads one member of the document, whose failure costs only itself. It returns an error only
// if the whole extraction must end.
func (j *job) member(name string, read func(member *job) error) error {
	j.members++
	if j.members > j.limits.members {
		j.fatal = errTooManyMembers
	}
	if j.fatal != nil {
		return j.fatal
	}
	m := &job{extraction: j.extraction, out: j.out, name: path.Join(j.name, path.Clean("/"+strings.ReplaceAll(name, `\`, "/")))}
	err := m.settle(read(m))
	if j.ctx.Err() != nil {
		j.fatal = context.Cause(j.ctx)
	} else if j.room.Load() < 0 {
		j.fatal = errExpands
	}
	if j.fatal == nil && (err != nil || !m.result.OnlyMembers) {
		j.clock.pause(func() { j.fatal = j.file.Members.End(index.Member{Name: m.name, Extracted: m.result, Err: err}) })
		j.clock.unended = 0
	}
	return j.fatal
}

// readInline adds to some prose the text of a document that is part of this one.
func (j *job) readInline(text *prose, read func(part *job) error) error {
	text.endLine()
	part := &job{extraction: j.extraction, out: text, inline: true}
	err := read(part)
	text.endLine()
	j.result.Strays += part.result.Strays
	if loss := part.losses.String(); loss != "" {
		j.losses.add(loss)
	}
	if errors.Is(err, index.ErrBinary) {
		return nil
	}
	return err
}

// withoutEnding returns the name of what a compressed file holds.
func withoutEnding(name string) string { return strings.TrimSuffix(name, filepath.Ext(name)) }
