package filetype

import (
	"bytes"
	"strings"
)

// Gutenberg returns the title and the author that the header of a book from Project Gutenberg states.
// The head is UTF-8.
func Gutenberg(head []byte) (title, author string) {
	if !bytes.Contains(head[:min(len(head), 400)], []byte("Project Gutenberg")) {
		return "", ""
	}
	var field *string // An indented line continues this field.
	for line := range strings.Lines(string(head)) {
		name, value, _ := strings.Cut(line, ":")
		switch {
		case name == "Title" && title == "":
			title = strings.TrimSpace(value)
			field = &title
		case (name == "Author" || name == "Authors") && author == "":
			author = strings.TrimSpace(value)
			field = &author
		case field != nil && line[0] == ' ' && strings.TrimSpace(line) != "":
			*field += " " + strings.TrimSpace(line)
		default:
			field = nil
		}
	}
	return strings.ToValidUTF8(title, ""), strings.ToValidUTF8(author, "")
}
