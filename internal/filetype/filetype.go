// Package filetype tells from a file's first bytes whether its text has to be extracted.
package filetype

import (
	"bytes"
	"path/filepath"
	"slices"
	"strings"

	"github.com/concord-search/concord/internal/charset"
)

// A Format is a kind of file whose text has to be extracted.
type Format string

// The formats.
const (
	Plain Format = ""
	Gzip  Format = "gzip"
	Bzip2 Format = "bzip2"
	XZ    Format = "xz"
	Zstd  Format = "zstd"
	Zip   Format = "zip"    // EPUB, DOCX and ODT are zip archives
	OLE   Format = "office" // the container of an encrypted DOCX
	PDF   Format = "pdf"
	HTML  Format = "html"
)

// SniffSize is how much of a file Sniff needs.
const SniffSize = 2048

// Sniff tells a file's format from its first bytes. The name counts only where the
// content leaves doubt.
func Sniff(name string, head []byte) Format {
	starts := func(magic string) bool { return bytes.HasPrefix(head, []byte(magic)) }
	extension := strings.ToLower(filepath.Ext(name))
	switch {
	case starts("\x1f\x8b\x08"):
		return Gzip
	case starts("BZh") && len(head) >= 10 && (string(head[4:10]) == "1AY&SY" || string(head[4:10]) == "\x17rE8P\x90"):
		return Bzip2
	case starts("\xfd7zXZ\x00"):
		return XZ
	case starts("\x28\xb5\x2f\xfd") || starts("\x50\x2a\x4d\x18"):
		return Zstd
	case starts("PK\x03\x04"):
		return Zip
	case starts("\xd0\xcf\x11\xe0") && extension == ".docx":
		return OLE
	case starts("%PDF-1.") || starts("%PDF-2.") || extension == ".pdf" && bytes.Contains(head, []byte("%PDF-")):
		return PDF
	case isHTML(head, slices.Contains([]string{".html", ".htm", ".xhtml"}, extension)):
		return HTML
	}
	return Plain
}

// isHTML looks past any XML declaration and comments for the start of a page. If the file
// is named like a page, any tag will do.
func isHTML(head []byte, named bool) bool {
	head = bytes.TrimSpace(charset.Unmarked(head))
	if named {
		return bytes.ContainsRune(head, '<')
	}
	for len(head) > 0 && head[0] == '<' {
		opening := strings.ToLower(strings.Join(strings.Fields(string(head[:min(len(head), 24)])), " "))
		switch {
		case strings.HasPrefix(opening, "<!doctype html"), strings.HasPrefix(opening, "<html>"), strings.HasPrefix(opening, "<html "):
			return true
		case strings.HasPrefix(opening, "<?xml"):
			_, head, _ = bytes.Cut(head, []byte("?>"))
		case strings.HasPrefix(opening, "<!--"):
			_, head, _ = bytes.Cut(head, []byte("-->"))
		default:
			return false
		}
		head = bytes.TrimSpace(head)
	}
	return false
}
