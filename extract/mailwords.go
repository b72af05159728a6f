package extract

import (
	"encoding/base64"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/concord-search/concord/internal/source/charset"
)

// decodeField returns the value of a field as text, with its encoded words (RFC 2047) decoded.
// Other bytes that are not UTF-8 are taken to be in the charset of the body.
//
// Neighbouring words are joined before their charset is decoded, because mail programs split
// them within a character. Package mime does not do that.
func decodeField(value, bodyCharset string) string {
	value = charset.String(value, bodyCharset)
	if !strings.Contains(value, "=?") {
		return strings.ToValidUTF8(value, "\ufffd")
	}
	var text strings.Builder
	var joined []byte // These are the bytes of the last run of encoded words.
	var label string  // It names the charset of that run.
	endRun := func() {
		text.WriteString(strings.Map(lineBreakToSpace, decodeLabelled(string(joined), label)))
		joined = joined[:0]
	}
	for afterWord := false; value != ""; {
		before, word, after := cutEncodedWord(value)
		if before != "" && (!afterWord || strings.Trim(before, " \t") != "") {
			endRun()
			text.WriteString(before)
		} else if word.label != label {
			endRun()
		}
		joined = append(joined, word.bytes...)
		label = word.label
		value = after
		afterWord = true
	}
	endRun()
	return strings.ToValidUTF8(text.String(), "\ufffd")
}

func lineBreakToSpace(r rune) rune {
	if r == '\r' || r == '\n' {
		return ' '
	}
	return r
}

type encodedWord struct {
	label string // It names the charset.
	bytes []byte
}

// cutEncodedWord cuts text around its first encoded word. If there is none, all of text comes before.
func cutEncodedWord(text string) (before string, word encodedWord, after string) {
	for from := 0; ; {
		start := strings.Index(text[from:], "=?")
		if start < 0 {
			return text, word, ""
		}
		start += from
		from = start + len("=?")
		label, rest, _ := strings.Cut(text[from:], "?")
		if len(rest) < len("q?") || rest[1] != '?' || !strings.ContainsAny(rest[:1], "bBqQ") {
			continue
		}
		encoded, after, ok := strings.Cut(rest[len("q?"):], "?=")
		if !ok {
			return text, word, ""
		}
		if rest[0] == 'q' || rest[0] == 'Q' {
			word.bytes = appendUnescaped(nil, []byte(strings.ReplaceAll(encoded, "_", " ")), '=')
		} else if word.bytes, ok = decodeBase64Word(encoded); !ok {
			return text[:len(text)-len(after)], encodedWord{}, after // It is shown as it is written.
		}
		word.label, _, _ = strings.Cut(strings.ToLower(label), "*") // A language may follow the charset.
		return text[:start], word, after
	}
}

func decodeBase64Word(encoded string) (decoded []byte, ok bool) {
	for run := range strings.SplitSeq(encoded, "=") {
		var err error
		if decoded, err = base64.RawStdEncoding.AppendDecode(decoded, appendBase64Letters(nil, []byte(run))); err != nil {
			return nil, false
		}
	}
	return decoded, true
}

// decodeLabelled returns a short text as UTF-8, given the label of its charset. The label is heeded even if the bytes
// are valid UTF-8, as a few Chinese characters often are by chance. The exceptions are the labels that programs put on
// any text.
func decodeLabelled(text, label string) string {
	switch label {
	case "", "utf-8", "utf8", "us-ascii", "ascii", "iso-8859-1", "windows-1252":
		if label == "utf-8" && hasMultibyteRune(text) {
			return text
		}
		return charset.String(text, label)
	}
	if r, err := charset.NewReader(label, strings.NewReader(text)); err == nil {
		if decoded, err := io.ReadAll(r); err == nil {
			return strings.ReplaceAll(string(decoded), charset.BOM, "")
		}
	}
	return charset.String(text, "") // The charset is unknown, so it is guessed.
}

func hasMultibyteRune(text string) bool {
	return strings.ContainsFunc(text, func(r rune) bool { return r >= utf8.RuneSelf && r != utf8.RuneError })
}
