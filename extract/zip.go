package extract

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"net/url"
	"path"
	"slices"
	"strings"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/source/charset"
)

var errMissing = errors.New("it is missing")

// An archive is a zip file, which may be an EPUB or an office document. Nothing in it is written to disk.
type archive struct {
	*job
	entries []*zipEntry
	parts   map[string]*zipEntry // The keys are the names in lower case.
	depth   int

	used     map[string]bool // These parts have been read. The keys are in lower case.
	from1904 bool            // The workbook counts days from 1904, and not from 1900.
	threads  map[string]bool // These cells of the current sheet have threads of comments.
}

func (j *job) readZip(c content, head []byte) error {
	claimed := zipKind(c.name, head)
	entries, err := listZip(c.whole)
	if err != nil {
		if claimed == "" && !strings.EqualFold(path.Ext(c.name), ".zip") {
			return index.ErrBinary
		}
		j.lose("broken %s: it is cut short, or its directory is damaged", cmp.Or(claimed, "zip"))
		entries, err = j.salvageZip(c.whole)
		if err != nil || len(entries) == 0 {
			return err
		}
	}
	a := &archive{job: j, entries: entries, parts: map[string]*zipEntry{}, depth: c.depth, used: map[string]bool{}, threads: map[string]bool{}}
	for _, entry := range entries {
		entry.open = a.guard(entry)
		a.parts[strings.ToLower(strings.ReplaceAll(entry.name, `\`, "/"))] = entry
	}
	kind, read := a.reader(claimed)
	if read == nil {
		return a.readMembers()
	}
	j.format(strings.ToLower(kind))
	text := &prose{out: j.out}
	err = read(text)
	if j.room.Load() < 0 {
		err = errExpands
	}
	if err == nil && !text.hasText && j.losses.String() == "" && slices.ContainsFunc(entries, isImage) {
		err = errOnlyImages
	}
	j.result.Marks = text.marks
	return cmp.Or(text.close(), broken(kind, err))
}

// zipKind returns what an archive claims to be, by its first entry or else by its name.
func zipKind(name string, head []byte) string {
	// Only the first entry counts: a later one may be that of a book which the archive holds uncompressed.
	if first, ok := parseLocalHeader(head); ok && first.size() <= len(head) && string(head[localHeaderSize:][:first.NameSize]) == "mimetype" {
		if kind := kindOfMediaType(head[first.size():]); kind != "" {
			return kind
		}
	}
	switch extension := strings.ToUpper(strings.TrimPrefix(path.Ext(name), ".")); extension {
	case "EPUB", "ODT", "ODP", "ODS", "DOCX", "PPTX", "XLSX":
		return extension
	case "DOCM", "DOTX", "DOTM":
		return "DOCX"
	case "PPTM", "POTX", "POTM", "PPSX", "PPSM":
		return "PPTX"
	case "XLSM", "XLTX", "XLTM":
		return "XLSX"
	case "OTT", "OTP", "OTS":
		return "OD" + extension[2:]
	}
	return ""
}

func kindOfMediaType(mediaType []byte) string {
	switch mediaType = bytes.TrimLeft(mediaType, charset.BOM+" \r\n"); {
	case bytes.HasPrefix(mediaType, []byte("application/epub+zip")):
		return "EPUB"
	case bytes.HasPrefix(mediaType, []byte("application/vnd.oasis.opendocument.text")):
		return "ODT"
	case bytes.HasPrefix(mediaType, []byte("application/vnd.oasis.opendocument.presentation")):
		return "ODP"
	case bytes.HasPrefix(mediaType, []byte("application/vnd.oasis.opendocument.spreadsheet")):
		return "ODS"
	}
	return ""
}

// reader chooses how to read the archive by the parts that it has, and only then by what it claims to be.
func (a *archive) reader(claimed string) (kind string, read func(*prose) error) {
	if bytes.Contains(a.head(epubContainer), []byte(".opf")) {
		return "EPUB", a.readEPUB
	}
	kind, _ = a.mainPart()
	kind = cmp.Or(kind, kindOfMediaType(a.head("mimetype")), claimed)
	return kind, map[string]func(*prose) error{
		"EPUB": a.readEPUB, "DOCX": a.readDOCX, "PPTX": a.readPPTX, "XLSX": a.readXLSX,
		"ODT": a.readOpenDocument, "ODP": a.readOpenDocument, "ODS": a.readOpenDocument,
	}[kind]
}

func isImage(entry *zipEntry) bool {
	name := strings.ToLower(entry.name)
	extensions := []string{".png", ".jpg", ".jpeg", ".gif", ".tif", ".tiff", ".bmp", ".webp"}
	return slices.Contains(extensions, path.Ext(name)) && !strings.Contains(name, "thumbnail")
}

// guard returns an Opener of an entry that keeps to the limit of expansion. It refuses at once an entry
// whose declared size is past that limit.
func (a *archive) guard(entry *zipEntry) charset.Opener {
	open := entry.open
	return a.expanding(func() (io.Reader, error) {
		if entry.size > uint64(a.limits.sizeFor(a.file.Content.Size())) {
			return nil, errExpands
		} else if entry.isEncrypted {
			return nil, errEncrypted
		}
		return open()
	})
}

func (a *archive) has(name string) bool { return a.parts[strings.ToLower(name)] != nil }

// opener returns a way to read as much as can be read of one part.
func (a *archive) opener(name string) charset.Opener {
	if !a.has(name) {
		return func() (io.Reader, error) { return nil, errMissing }
	}
	return a.salvaging(name+": ", a.parts[strings.ToLower(name)].open)
}

// head returns the start of a part, to tell what the part is. Any flaw shows when the part is read.
func (a *archive) head(name string) []byte {
	if !a.has(name) {
		return nil
	}
	head, _ := readHead(a.parts[strings.ToLower(name)].open)
	return head
}

func (a *archive) markup(part string) markup {
	return markup{open: a.opener(part), lose: func(loss string) { a.lose("%s: %s", part, loss) }}
}

// visit reads one part as XML. A flaw in the part is a loss, so it returns only a fatal error.
func (a *archive) visit(part string, v xmlVisitor) error {
	_, err := a.markup(part).visit(v)
	return a.survive(part, err)
}

// visitOptional is visit for a part that a sound document may lack.
func (a *archive) visitOptional(part string, v xmlVisitor) error {
	if len(a.head(part)) == 0 && (!a.has(part) || a.parts[strings.ToLower(part)].size == 0) {
		return nil
	}
	return a.visit(part, v)
}

// readMetadata takes the title and the author from a part in the terms of Dublin Core.
func (a *archive) readMetadata(part string) error {
	var m metadata
	defer m.report(&a.result)
	return a.visitOptional(part, xmlVisitor{
		start: func(e xmlTag) (skip bool) {
			switch e.name {
			case "title":
				m.beginTitle()
			case "creator", "initial-creator":
				m.beginAuthor()
			}
			return false
		},
		end: func(string) { m.end() }, text: m.add,
	})
}

// resolve returns the part and the id that a link names, given the part that holds the link. A link that leads out of
// the archive names no part.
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
