package extract

import (
	"archive/zip"
	"bytes"
	"cmp"
	"compress/bzip2"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"net/url"
	"path"
	"slices"
	"strings"

	"github.com/klauspost/compress/zstd"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/charset"
)

// An archive is the parts of an EPUB, DOCX or ODT. Nothing in it is written to disk.
type archive struct {
	*job
	parts  map[string]*zip.File // by name in lower case
	opened map[*zip.File]charset.Opener
	depth  int
}

func (j *job) readZip(c content, head []byte) error {
	r, err := zip.NewReader(c.whole, c.whole.Size())
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		if kind := zipKind(c.name, head); kind != "" || strings.EqualFold(path.Ext(c.name), ".zip") {
			return broken(cmp.Or(kind, "zip"), fmt.Errorf("it is cut short or %w", err))
		}
		return index.ErrBinary
	}
	const bzip2Method = 12
	r.RegisterDecompressor(bzip2Method, func(r io.Reader) io.ReadCloser { return io.NopCloser(bzip2.NewReader(r)) })
	r.RegisterDecompressor(zstd.ZipMethodWinZip, zstd.ZipDecompressor(zstd.WithDecoderMaxWindow(largestWindow)))
	a := &archive{job: j, parts: map[string]*zip.File{}, opened: map[*zip.File]charset.Opener{}, depth: c.depth}
	for _, file := range r.File {
		a.parts[strings.ToLower(file.Name)] = file
	}
	kind, read := a.reader(zipKind(c.name, head))
	if read == nil {
		return a.readMembers(c, r.File)
	}
	j.format(strings.ToLower(kind))
	text := &prose{out: j.out}
	err = read(text)
	if err == nil && !text.hasText && slices.ContainsFunc(r.File, isImage) {
		err = errOnlyImages
	}
	j.result.Marks = text.marks
	return cmp.Or(broken(kind, err), text.close())
}

// zipKind is what an archive claims to be, by its first part or else by its name.
func zipKind(name string, head []byte) string {
	switch extension := strings.ToUpper(strings.TrimPrefix(path.Ext(name), ".")); {
	case bytes.Contains(head, []byte("application/epub+zip")):
		return "EPUB"
	case bytes.Contains(head, []byte("application/vnd.oasis.opendocument.text")):
		return "ODT"
	case extension == "EPUB" || extension == "ODT" || extension == "DOCX":
		return extension
	}
	return ""
}

// reader chooses how to read the archive by the parts that it has, and only then by what it claims to be.
func (a *archive) reader(claimed string) (kind string, read func(*prose) error) {
	kind = claimed
	if a.has("META-INF/container.xml") {
		kind = "EPUB"
	} else if a.mainPart() != "" {
		kind = "DOCX"
	} else if mimetype, _ := readHead(a.opener("mimetype")); zipKind("", mimetype) != "" {
		kind = zipKind("", mimetype)
	}
	return kind, map[string]func(*prose) error{"EPUB": a.readEPUB, "DOCX": a.readDOCX, "ODT": a.readODT}[kind]
}

func isImage(file *zip.File) bool {
	extensions := []string{".png", ".jpg", ".jpeg", ".gif", ".tif", ".tiff", ".bmp", ".webp"}
	return slices.Contains(extensions, strings.ToLower(path.Ext(file.Name))) && !strings.Contains(strings.ToLower(file.Name), "thumbnail")
}

func (a *archive) has(name string) bool { return a.parts[strings.ToLower(name)] != nil }

// opener returns a way to read one part.
func (a *archive) opener(name string) charset.Opener {
	file := a.parts[strings.ToLower(name)]
	if file == nil {
		return func() (io.Reader, error) { return nil, fmt.Errorf("%s is missing", name) }
	}
	if a.opened[file] == nil {
		a.opened[file] = a.fileOpener(file)
	}
	return a.opened[file]
}

// fileOpener refuses a file whose declared size is past the limit. Package zip sees to it that none
// is larger than declared.
func (a *archive) fileOpener(file *zip.File) charset.Opener {
	fits := file.UncompressedSize64 <= uint64(max(a.room, 0))
	return a.expanding(func() (io.Reader, error) {
		const encryptedFlag = 1
		if !fits {
			return nil, errExpands
		} else if file.Flags&encryptedFlag != 0 {
			return nil, errEncrypted
		}
		return file.Open()
	})
}

// readMetadata takes the title and the author from a part in the terms of Dublin Core, if it is there and sound.
func (a *archive) readMetadata(part string) {
	var m metadata
	_ = visitXML(a.opener(part), xmlVisitor{
		start: func(e xml.StartElement) (skip bool) {
			switch e.Name.Local {
			case "title":
				m.beginTitle()
			case "creator", "initial-creator":
				m.beginAuthor()
			}
			return false
		},
		end: func(string) { m.end() }, text: m.add,
	})
	m.report(&a.result)
}

// resolve returns the part, and the id in it, that a link in the part from names. A link
// that leads out of the archive names none.
func resolve(from, link string) (part, id string) {
	target, err := url.Parse(link)
	switch {
	case err != nil:
		target = &url.URL{Path: link}
	case target.Scheme != "" || target.Host != "":
		return "", ""
	}
	part = path.Join(path.Dir(from), target.Path)
	if target.Path == "" {
		part = from
	} else if path.IsAbs(target.Path) {
		part = path.Clean(target.Path)[1:]
	}
	return part, target.Fragment
}
