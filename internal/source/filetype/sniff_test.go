package filetype

import "testing"

func TestTextThatOnlyLooksLikeADocumentStaysPlain(t *testing.T) {
	const fields = "From: a@example.org\nTo: b@example.org\nSubject: c\nDate: today\n\nd\n"
	for head, want := range map[string]Format{
		fields: Mail, "From a@example.org Mon Jan  6 09:00:00 2020\n" + fields: Mbox,
		"From the start at about 9:00 we waited\nfor the ferry.\n": Plain, "From 0123abcd" + patchDate + "\n" + fields: Plain,
		"Package: a\nVersion: 1\nDate: today\n\n": Plain, "GIF89a is a format\n": Plain,
		`<?xml version="1.0"?><!-- a --><!DOCTYPE TEI.2 [`: TEI, `<?xml version="1.0"?><project><TEI/>`: Plain, "<FictionBook\nxmlns=": FB2,
	} {
		if got := Sniff("a", []byte(head)); got != want {
			t.Errorf("%q is %q, want %q", head, got, want)
		}
	}
}

func TestGutenberg(t *testing.T) {
	title, author := Gutenberg([]byte("\ufeffThe Project Gutenberg eBook\r\n\r\nTitle: The Ferry\r\n       A Tale\r\n\r\nAuthor: Anonymous\r\n"))
	if title != "The Ferry A Tale" || author != "Anonymous" {
		t.Errorf("got %q by %q", title, author)
	}
}
