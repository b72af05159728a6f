package extract

import (
	"bytes"
	"cmp"
	"errors"
	"regexp"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/concord-search/concord/internal/source/filetype"
)

// readDOC runs antiword twice. Its plain text has every line break and note, but draws tables and wraps their
// cells. Its DocBook has whole cells and tells the headings, but drops line breaks and some notes.
func (v *conversion) readDOC(format filetype.Format, head []byte) error {
	const input = "letter.doc"
	if err := v.putDOC(input); errors.Is(err, errNoWordStream) && format == filetype.Compound {
		return filetype.Refuse(v.source.name, head)
	} else if err != nil {
		return err
	}
	v.format("doc")
	plain, complaint, failure := v.run(antiword, "-m", "UTF-8.txt", "-w", "0", input)
	if isBlank(string(plain)) {
		return cmp.Or(failure, errors.New("antiword has found no text in it"))
	} else if failure == nil && complaint != "" { // antiword exits with 0 after it has left out a row, or the rest of the text.
		v.lose("antiword: %s", complaint)
	}
	// A failure here costs no text: the tables are then cut along their rules.
	docBook, _, err := v.run(antiword, "-m", "UTF-8.txt", "-x", "db", input)
	if v.isFatal(err) {
		return err
	}
	outline := readDocBook(withoutSurrogates(docBook))
	text := &prose{out: v.out}
	hadPictures := writeDOC(text, withoutSurrogates(plain), outline)
	if !text.hasText && hadPictures {
		return errOnlyImages
	}
	v.result.Marks = text.marks
	return cmp.Or(text.close(), failure)
}

// withoutSurrogates returns valid UTF-8. antiword encodes each half of a UTF-16 pair as if it were a character.
func withoutSurrogates(text []byte) string {
	const halfSize = 3
	half := func(b []byte) rune { return rune(b[0]&0x0F)<<12 | rune(b[1]&0x3F)<<6 | rune(b[2]&0x3F) }
	mended := make([]byte, 0, len(text))
	for at := 0; at < len(text); at++ {
		if rest := text[at:]; rest[0] == 0xED && len(rest) >= 2*halfSize && rest[halfSize] == 0xED {
			if r := utf16.DecodeRune(half(rest), half(rest[halfSize:])); r != utf8.RuneError {
				mended = utf8.AppendRune(mended, r)
				at += 2*halfSize - 1
				continue
			}
		}
		mended = append(mended, text[at])
	}
	return string(bytes.ToValidUTF8(mended, []byte("\ufffd")))
}

// What antiword writes for a picture, and before the notes.
const pictureSign, notesRule = "[pic]", "-----------------------"

// writeDOC writes antiword's plain text without what antiword has drawn.
func writeDOC(text *prose, plain string, outline *docOutline) (hadPictures bool) {
	lines := strings.Split(withoutNoteMarkers(strings.ReplaceAll(plain, "\r\n", "\n")), "\n")
	for len(lines) > 0 {
		cells, used := outline.takeRow(lines)
		if used == 0 {
			cells, used = lines[:1], 1
			if heading, ok := outline.takeHeading(lines[0]); ok {
				text.mark(0, heading)
			}
		}
		lines = lines[used:]
		for line := range strings.Lines(strings.Join(cells, "\n")) {
			text.flow([]byte(strings.ReplaceAll(line, pictureSign, " ")))
			text.endLine()
		}
	}
	return strings.Contains(plain, pictureSign)
}

// withoutNoteMarkers leaves out the rule before the notes, and the marker of each note, both there and in the body.
func withoutNoteMarkers(plain string) string {
	body, notes, ok := strings.Cut(plain, "\n"+notesRule+"\n")
	if !ok {
		return plain
	}
	markers := regexp.MustCompile(`\[(\d+|[ivxlcdm]+)\]`)
	unused := map[string]bool{}
	var kept []string
	for line := range strings.Lines(notes) {
		if at := markers.FindStringIndex(line); at != nil && at[0] == 0 {
			unused[line[:at[1]]] = true
			line = line[at[1]:]
		}
		if strings.TrimSpace(line) != notesRule {
			kept = append(kept, line)
		}
	}
	body = markers.ReplaceAllStringFunc(body, func(marker string) string {
		if !unused[marker] {
			return marker
		}
		delete(unused, marker)
		return ""
	})
	return body + "\n" + strings.Join(kept, "")
}
