package extract

import (
	"archive/zip"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"net/url"
	"path"
	"slices"
	"strings"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/charset"
)

// An archive is the parts of an EPUB, DOCX or ODT. Nothing in it is written to disk.
type archive struct {
	*job
	parts map[string]*zip.File // by name in lower case
	used  map[*zip.File]bool
	size  uint64 // of the parts used
}

func (j *job) readZip(name string, head []byte, whole *io.SectionReader) error {
	r, err := zip.NewReader(whole, whole.Size())
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		if kind := zipKind(name, head); kind != "" {
			return broken(kind, fmt.Errorf("it is cut short or %w", err))
		}
		return index.ErrBinary
	}
	a := &archive{job: j, parts: map[string]*zip.File{}, used: map[*zip.File]bool{}}
	for _, file := range r.File {
		a.parts[strings.ToLower(file.Name)] = file
	}
	kind, read := a.reader(zipKind(name, head))
	if read == nil {
		return index.ErrBinary
	}
	j.format(strings.ToLower(kind))
	text := &prose{out: j.out}
	err = read(text)
	if err == nil && !text.hasText && slices.ContainsFunc(r.File, isImage) {
		err = errNoText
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
	} else if a.has("word/document.xml") || a.has("word/document2.xml") {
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

// opener returns a way to read one part. It refuses a part whose declared size is past the
// limit; package zip sees to it that no part is larger than declared.
func (a *archive) opener(name string) charset.Opener {
	return func() (io.Reader, error) {
		file := a.parts[strings.ToLower(name)]
		if file == nil {
			return nil, fmt.Errorf("%s is missing", name)
		}
		if !a.used[file] {
			a.used[file], a.size = true, a.size+min(file.UncompressedSize64, 1<<62)
		}
		const encryptedFlag = 1
		if a.size > uint64(a.maxSize) {
			return nil, errExpands
		} else if file.Flags&encryptedFlag != 0 {
			return nil, errEncrypted
		}
		r, err := file.Open()
		return a.guard(r), err
	}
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
