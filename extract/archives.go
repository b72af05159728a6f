package extract

import (
	"archive/tar"
	"bytes"
	"cmp"
	"errors"
	"io"
	"path"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/source/charset"
	"github.com/concord-search/concord/internal/source/filetype"
)

// isLitter reports whether a name is one of the files in which macOS keeps attributes when it makes an archive.
func isLitter(name string) bool {
	return strings.HasPrefix(name, "__MACOSX/") || strings.HasPrefix(path.Base(name), "._")
}

func (j *job) readTar(c content) error {
	if !j.wantsMembers() {
		return index.ErrBinary
	}
	j.result.OnlyMembers = true
	r, err := c.open()
	if err != nil {
		return err
	}
	if c.whole != nil {
		r = io.NewSectionReader(c.whole, 0, c.whole.Size())
	}
	// The search for another header finds the members after a damaged header, and those of a second archive.
	// It also reaches the checksum at the end of compressed data.
	for err == nil && r != nil {
		err = j.readTarMembers(c, r)
		if errors.Is(err, tar.ErrHeader) {
			j.lose("broken tar: the header of a member is damaged")
			err = nil
		}
		if err == nil {
			r, err = j.nextTarHeader(r)
		}
	}
	return broken("tar", err)
}

// readTarMembers reads members until the archive ends or a header is damaged.
func (j *job) readTarMembers(c content, r io.Reader) error {
	seekable, _ := r.(*io.SectionReader)
	for members := tar.NewReader(r); ; {
		header, err := members.Next()
		switch {
		case errors.Is(err, io.EOF):
			return nil
		case err != nil && !errors.Is(err, tar.ErrInsecurePath), j.ctx.Err() != nil:
			return cmp.Or(j.ctx.Err(), err)
		case !header.FileInfo().Mode().IsRegular() || header.Typeflag == tar.TypeLink || header.Typeflag == tar.TypeXGlobalHeader || isLitter(header.Name):
			continue
		}
		name := charset.String(header.Name, "")
		err = j.member(name, func(m *job) error {
			if isSparse(header) {
				return m.readStream(name, &guarded{extraction: j.extraction, r: members, charged: new(int64)}, c.depth+1)
			} else if seekable != nil {
				if at, err := seekable.Seek(0, io.SeekCurrent); err == nil && header.Size <= seekable.Size()-at {
					return m.readSafely(j.wholeContent(name, io.NewSectionReader(c.whole, at, header.Size), c.depth+1))
				}
			}
			return m.readStream(name, members, c.depth+1)
		})
		if err != nil {
			return err
		}
	}
}

// nextTarHeader passes over blocks until one is a header. It returns a reader from there on, or nil at the end.
func (j *job) nextTarHeader(r io.Reader) (io.Reader, error) {
	const blockSize = 512
	block := make([]byte, blockSize)
	for j.ctx.Err() == nil {
		if _, err := io.ReadFull(r, block); errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
			return nil, nil
		} else if err != nil {
			return nil, err
		}
		if filetype.Sniff("", block) != filetype.Tar {
			continue
		}
		if seekable, ok := r.(*io.SectionReader); ok {
			_, err := seekable.Seek(-blockSize, io.SeekCurrent)
			return r, err
		}
		return io.MultiReader(bytes.NewReader(block), r), nil
	}
	return nil, j.ctx.Err()
}

func isSparse(header *tar.Header) bool {
	for key := range header.PAXRecords {
		if strings.HasPrefix(key, "GNU.sparse.") {
			return true
		}
	}
	return header.Typeflag == tar.TypeGNUSparse
}

// readMembers reads a zip archive that is no EPUB or office document, with each entry as a member.
func (a *archive) readMembers() error {
	if a.has("Index/Document.iwa") {
		return filetype.Refusal("iWork document")
	} else if !a.wantsMembers() {
		return index.ErrBinary
	}
	a.result.OnlyMembers = true
	entries := slices.DeleteFunc(slices.Clone(a.entries), func(e *zipEntry) bool { return isLitter(e.name) })
	if a.members+len(entries) > a.limits.members {
		return errTooManyMembers
	}
	slices.SortStableFunc(entries, func(a, b *zipEntry) int { return strings.Compare(a.name, b.name) })
	encoding := encodingOfNames(entries)
	for _, entry := range entries {
		name := charset.String(entry.name, encoding)
		err := a.member(name, func(m *job) error {
			return m.readSafely(content{name: name, open: entry.open, depth: a.depth + 1})
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// encodingOfNames guesses the encoding of the entries' names. It uses all that are not UTF-8, since one is seldom
// enough.
func encodingOfNames(entries []*zipEntry) string {
	var names []string
	for _, entry := range entries {
		if !utf8.ValidString(entry.name) {
			names = append(names, entry.name)
		}
	}
	if names == nil {
		return ""
	}
	// With no verdict, each name is guessed alone.
	verdict, _ := charset.Identify(charset.Reopen(strings.NewReader(strings.Join(names, "\n"))), "")
	if verdict.Doubtful {
		return "cp437" // The zip format prescribes this code page.
	}
	return verdict.Encoding
}
