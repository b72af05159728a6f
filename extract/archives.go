package extract

import (
	"archive/tar"
	"archive/zip"
	"cmp"
	"errors"
	"io"
	"path"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/charset"
)

// isLitter is true of the files in which macOS keeps attributes when it makes an archive.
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
	var seekable *io.SectionReader
	if c.whole != nil {
		seekable = io.NewSectionReader(c.whole, 0, c.whole.Size())
		r = seekable
	}
	for members := tar.NewReader(r); ; {
		header, err := members.Next()
		switch {
		case errors.Is(err, io.EOF):
			_, err = io.Copy(io.Discard, r) // a checksum comes at the end of compressed data
			return broken("tar", err)
		case err != nil && !errors.Is(err, tar.ErrInsecurePath), j.ctx.Err() != nil:
			return broken("tar", cmp.Or(j.ctx.Err(), err))
		case !header.FileInfo().Mode().IsRegular() || header.Typeflag == tar.TypeLink || header.Typeflag == tar.TypeXGlobalHeader || isLitter(header.Name):
			continue
		}
		name := charset.String(header.Name, "")
		err = j.member(name, func(m *job) error {
			if isSparse(header) {
				filled, _ := j.expanding(func() (io.Reader, error) { return members, nil })()
				return m.readStream(name, filled, c.depth+1)
			} else if seekable != nil {
				if at, _ := seekable.Seek(0, io.SeekCurrent); header.Size <= seekable.Size()-at {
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

func isSparse(header *tar.Header) bool {
	for key := range header.PAXRecords {
		if strings.HasPrefix(key, "GNU.sparse.") {
			return true
		}
	}
	return header.Typeflag == tar.TypeGNUSparse
}

// readMembers reads a zip archive that is no one document.
func (a *archive) readMembers(c content, files []*zip.File) error {
	if !a.wantsMembers() {
		return index.ErrBinary
	}
	a.result.OnlyMembers = true
	files = slices.DeleteFunc(slices.Clone(files), func(f *zip.File) bool { return !f.Mode().IsRegular() || isLitter(f.Name) })
	if a.members+len(files) > a.limits.members {
		return errTooManyMembers
	}
	slices.SortStableFunc(files, func(a, b *zip.File) int { return strings.Compare(a.Name, b.Name) })
	encoding := encodingOfNames(files)
	for _, file := range files {
		name := charset.String(file.Name, encoding)
		err := a.member(name, func(m *job) error {
			return m.readSafely(content{name: name, open: a.fileOpener(file), depth: c.depth + 1})
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// encodingOfNames guesses from all the names that are not UTF-8, since one is seldom enough.
func encodingOfNames(files []*zip.File) string {
	var names []string
	for _, file := range files {
		if !utf8.ValidString(file.Name) {
			names = append(names, file.Name)
		}
	}
	if names == nil {
		return ""
	}
	verdict, _ := charset.Identify(charset.Reopen(strings.NewReader(strings.Join(names, "\n"))), "") // with no verdict, each is guessed alone
	if verdict.Doubtful {
		return "cp437" // which the format prescribes
	}
	return verdict.Encoding
}
