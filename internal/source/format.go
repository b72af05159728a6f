package source

import (
	"bytes"
	"path/filepath"
	"slices"
	"strings"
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

func isHTML(head []byte, named bool) bool {
	if c, ok := charsetByBOM(head); ok {
		head, _ = c.encoding.NewDecoder().Bytes(head[len(c.bom):]) // bad input is replaced, not refused
	}
	if head = bytes.TrimSpace(head); named {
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

// hasBinaryMagic knows the formats that can have too few control bytes to give them away.
func hasBinaryMagic(head []byte) bool {
	for _, magic := range [...]string{"\x89PNG\r\n", "\xff\xd8\xff", "\x7fELF", "SQLite format 3\x00", "\xd0\xcf\x11\xe0"} {
		if bytes.HasPrefix(head, []byte(magic)) {
			return true
		}
	}
	const tarMagicAt = 257
	return len(head) > tarMagicAt && head[tarMagicAt-1] == 0 && bytes.HasPrefix(head[tarMagicAt:], []byte("ustar"))
}
