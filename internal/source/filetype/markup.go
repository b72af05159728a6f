package filetype

import (
	"bytes"
	"strings"

	"github.com/concord-search/concord/internal/source/charset"
)

// sniffMarkup tells the format from the first element or the DOCTYPE, after any XML declaration and comments. If the
// file is named like a web page, any tag makes it HTML.
func sniffMarkup(head []byte, extension string) Format {
	head = bytes.TrimSpace(charset.Unmarked(head))
	if (extension == ".html" || extension == ".htm" || extension == ".xhtml") && bytes.ContainsRune(head, '<') {
		return HTML
	}
	for len(head) > 0 && head[0] == '<' {
		switch {
		case bytes.HasPrefix(head, []byte("<?xml")), bytes.HasPrefix(head, []byte("<?oxygen")):
			_, head, _ = bytes.Cut(head, []byte("?>"))
		case bytes.HasPrefix(head, []byte("<!--")):
			_, head, _ = bytes.Cut(head, []byte("-->"))
		default:
			return formatOfRoot(string(head[1:min(len(head), 48)]))
		}
		head = bytes.TrimSpace(head)
	}
	return Plain
}

func formatOfRoot(tag string) Format {
	names := strings.FieldsFunc(strings.ToLower(tag), func(r rune) bool { return r <= ' ' || r == '>' || r == '[' })
	if len(names) > 1 && names[0] == "!doctype" {
		names = names[1:]
	}
	if len(names) == 0 {
		return Plain
	}
	switch strings.TrimPrefix(names[0], "tei:") {
	case "html":
		return HTML
	case "fictionbook":
		return FB2
	case "tei", "tei.2", "teicorpus":
		return TEI
	}
	return Plain
}
