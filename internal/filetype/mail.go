package filetype

import (
	"bytes"
	"strings"
)

// patchDate is the date that git puts on every patch. A patch is a mail in form, but is wanted as it stands.
const patchDate = " Mon Sep 17 00:00:00 2001"

func sniffMail(head []byte, extension string) Format {
	if extension == ".patch" || extension == ".diff" {
		return Plain
	}
	if first, rest, _ := bytes.Cut(head, []byte("\n")); IsMboxSeparator(first) {
		if !bytes.Contains(first, []byte(patchDate)) && isHeader(rest, true) {
			return Mbox
		}
	} else if isHeader(bytes.TrimPrefix(head, []byte("\ufeff")), extension == ".eml" || extension == ".mht" || extension == ".mhtml") {
		return Mail
	}
	return Plain
}

// IsMboxSeparator reports whether a line is one that begins a message: "From", a sender, and a date with a time.
func IsMboxSeparator(line []byte) bool {
	if !bytes.HasPrefix(line, []byte("From ")) {
		return false
	}
	fields := strings.Fields(string(line[:min(len(line), 400)]))
	for i, field := range fields {
		if i >= 4 && len(field) >= len("0:00") && strings.Contains(field, ":") && strings.Trim(field, "0123456789:") == "" {
			return true
		}
	}
	return false
}

// HeaderName returns the name of the field that a line of a mail's header begins, or "".
func HeaderName(line []byte) string {
	for i, b := range line[:min(len(line), 80)] {
		if b == ':' {
			return string(line[:i])
		} else if b != '-' && b != '_' && b != '.' && (b|0x20 < 'a' || b|0x20 > 'z') && (b < '0' || b > '9') {
			break
		}
	}
	return ""
}

// isHeader reports whether head opens with the header of a mail. Unless it is expected, it must have what
// only a mail would, since other files also open with lines of names and values.
func isHeader(head []byte, expected bool) bool {
	if HeaderName(head) == "" {
		return false
	}
	var usual, routing int
	for line := range bytes.Lines(head) {
		if len(bytes.TrimRight(line, "\r\n")) == 0 || line[len(line)-1] != '\n' {
			break
		}
		switch strings.ToLower(HeaderName(line)) {
		case "from", "to", "subject", "date", "content-type":
			usual++
		case "message-id", "received", "return-path", "delivered-to", "mime-version":
			routing++
		case "":
			if line[0] != ' ' && line[0] != '\t' && !expected {
				return false
			}
		}
	}
	return expected && usual+routing > 0 || usual+routing >= 4 || routing > 0 && usual+routing >= 3
}
