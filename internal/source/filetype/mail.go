package filetype

import (
	"bytes"
	"slices"
	"strconv"
	"strings"

	"github.com/concord-search/concord/internal/source/charset"
)

// patchDate is the date that git puts on every patch. A patch is a mail in form, but is wanted as it stands.
const patchDate = " Mon Sep 17 00:00:00 2001"

func sniffMail(head []byte, extension string) Format {
	if extension == ".patch" || extension == ".diff" {
		return Plain
	}
	isNamed := slices.Contains([]string{".eml", ".emlx", ".mbox", ".mht", ".mhtml"}, extension)
	head = bytes.TrimPrefix(head, []byte(charset.BOM))
	if isNamed {
		head = bytes.TrimLeft(head, "\r\n")
	}
	if EndsLinesWithCR(head) {
		head = bytes.ReplaceAll(head, []byte("\r"), []byte("\n"))
	}
	first, rest, _ := bytes.Cut(head, []byte("\n"))
	if bytes.HasPrefix(first, []byte("From ")) && bytes.Contains(first, []byte(patchDate)) {
		return Plain
	} else if BeginsMessage(head) {
		return Mbox
	} else if _, ok := EmlxLength(first); ok && surveyHeader(rest).isMail(isNamed) {
		return Emlx
	} else if !isNamed && HeaderName(head) == "" || !surveyHeader(head).isMail(isNamed) {
		return Plain
	} else if extension == ".mbox" {
		return Mbox
	}
	return Mail
}

// EndsLinesWithCR reports whether the lines of head end in a carriage return alone, as on the classic Mac OS.
func EndsLinesWithCR(head []byte) bool {
	return bytes.IndexByte(head, '\n') < 0 && bytes.IndexByte(head, '\r') >= 0
}

// EmlxLength parses the first line of a file from Apple Mail, which is the length of the message that follows.
func EmlxLength(line []byte) (length int64, ok bool) {
	if len(line) == 0 || line[0] < '0' || line[0] > '9' {
		return 0, false
	}
	length, err := strconv.ParseInt(string(bytes.TrimSpace(line)), 10, 64)
	return length, err == nil
}

// BeginsMessage reports whether text opens with the "From " line that begins a message in an mbox.
// Many programs do not quote such lines in a body, so the less the line looks like an envelope,
// the more the lines after it must look like a header.
func BeginsMessage(text []byte) bool {
	if !bytes.HasPrefix(text, []byte("From ")) {
		return false
	}
	line, rest, _ := bytes.Cut(text, []byte("\n"))
	if HeaderName(line) != "" { // It is the field "From :".
		return false
	}
	words := envelopeWords(line)
	if endsInDate(words) && HeaderName(rest) != "" {
		return true
	}
	header := surveyHeader(rest)
	if IsEnvelope(line) {
		return header.isMail(true)
	}
	return header.isMail(false) && (header.routing > 0 || slices.ContainsFunc(words, isTime))
}

// IsEnvelope reports whether a "From " line has a form that mail programs write: a sender and
// a date, a sender alone, or nothing.
func IsEnvelope(line []byte) bool {
	words := envelopeWords(line)
	switch {
	case len(words) == 0 || endsInDate(words):
		return true
	case words[0] == "-" || words[0] == "MAILER-DAEMON" || strings.Contains(words[0], "@"):
		return !slices.ContainsFunc(words[1:], func(word string) bool { return !isOfDate(word) })
	}
	return false
}

// envelopeWords returns the words of a line after "From".
func envelopeWords(line []byte) []string {
	const longestEnvelope = 400
	text := strings.TrimPrefix(string(line[:min(len(line), longestEnvelope)]), "From")
	text, _, _ = strings.Cut(text, " remote from ") // UUCP adds this after the date.
	return strings.Fields(text)
}

// endsInDate reports whether the last words are a date with a time.
func endsInDate(words []string) bool {
	const fewestWords = 4 // The shortest date is like "Jan 2 00:00 2020".
	start := len(words)
	for start > 0 && isOfDate(words[start-1]) {
		start--
	}
	return len(words)-start >= fewestWords && slices.ContainsFunc(words[start:], isTime)
}

func isTime(word string) bool {
	return len(word) >= len("0:00") && strings.Contains(word, ":") && strings.Trim(word, "0123456789:") == ""
}

// isOfDate reports whether a word is a number, a time, a time zone, or the short name of a day or a month.
func isOfDate(word string) bool {
	const names = " mon tue wed thu fri sat sun jan feb mar apr may jun jul aug sep oct nov dec "
	word = strings.Trim(word, ",()")
	return strings.Trim(word, "0123456789:+-/ABCDEFGHIJKLMNOPQRSTUVWXYZ") == "" || strings.Contains(names, " "+strings.ToLower(word)+" ")
}

// HeaderName returns the name of the field that a line of a mail's header begins, or "". By RFC 5322
// a name is any printable ASCII, and in old mail white space may come before its colon.
func HeaderName(line []byte) string {
	end := 0
	for end < len(line) && line[end] > ' ' && line[end] <= '~' && line[end] != ':' {
		end++
	}
	if !bytes.HasPrefix(bytes.TrimLeft(line[end:], " \t"), []byte(":")) {
		return ""
	}
	return string(line[:end])
}

// HasMailField reports whether a field that is usual in mail comes before the first blank line of text.
func HasMailField(text []byte) bool {
	header := surveyHeader(text)
	return header.usual+header.routing+header.content > 0
}

// A headerSurvey counts the lines of what may be a header, by their kind.
type headerSurvey struct {
	usual   int // These are fields that other files have too, such as Date.
	routing int // These are fields that only a mail has.
	content int // These are fields that describe a body, other than Content-Type.
	other   int
	strays  int // These are lines that are not fields.

	isLong bool // The last line is so long that it may hide the other fields.
}

// surveyHeader reads up to a blank line, or to one that may be the boundary of a part.
func surveyHeader(text []byte) (s headerSurvey) {
	const mostStrays = 8
	for line := range bytes.Lines(text) {
		if s.strays > mostStrays || len(bytes.TrimRight(line, "\r\n")) == 0 || bytes.HasPrefix(line, []byte("--")) {
			break
		}
		switch strings.ToLower(HeaderName(line)) {
		case "from", "to", "subject", "date", "content-type":
			s.usual++
		case "message-id", "received", "return-path", "delivered-to", "mime-version":
			s.routing++
		case "content-transfer-encoding", "content-disposition":
			s.content++
		case "":
			if line[0] != ' ' && line[0] != '\t' && line[len(line)-1] == '\n' || s == (headerSurvey{}) {
				s.strays++
			}
		default:
			s.other++
		}
		s.isLong = len(line) > SniffSize/2
	}
	return s
}

// isMail reports whether the header is that of a mail. Unless one is expected, it must have what only
// a mail would, since other files also open with lines of names and values.
func (s headerSurvey) isMail(expected bool) bool {
	known := s.usual + s.routing
	if expected {
		return known+s.content > 0 || s.strays == 0 && (s.other >= 3 || s.isLong)
	}
	return s.strays == 0 && (known >= 4 || s.routing > 0 && known >= 3) || s.strays == 1 && s.routing >= 2 && known >= 5
}
