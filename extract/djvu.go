package extract

import (
	"cmp"
	"encoding/binary"
	"errors"
	"io"
	"strconv"
	"strings"
)

var errNoTextLayer = errors.New("it is a DjVu file with no text layer")

// readDjVu reads the text that is hidden behind the pictures of the pages.
func (v *conversion) readDjVu() error {
	v.format("djvu")
	const input = "book.djvu"
	if err := v.putSource(input); err != nil {
		return err
	}
	// Without --detail, djvutxt prints nothing for a page that has no text, and the later pages lose their numbers.
	output, _, failure := v.run(djvutxt, "--detail=page", input)
	if failure != nil && len(output) == 0 {
		return failure
	}
	if isDjVuCutShort(v.source.whole) {
		v.lose("%v", errCutShort)
	}
	var pages []string
	var failures []error
	blanks := 0
	for line := range strings.Lines(string(output)) {
		page, err := parseDjVuPage(strings.TrimSpace(line))
		if err == nil && isBlank(page) {
			blanks++
		}
		pages = append(pages, page)
		failures = append(failures, err)
	}
	if err := v.losePages(failures); err != nil {
		return err
	}
	switch {
	case blanks == len(pages):
		return cmp.Or(failure, errNoTextLayer)
	case isBlank(pages...):
		return failure
	case blanks*2 > len(pages): // Most books have a few plates and blank leaves.
		v.lose("%d of its %d pages have no text layer", blanks, len(pages))
	}
	text := &prose{out: v.out}
	writePages(text, pages, true)
	v.result.Marks = text.marks
	return cmp.Or(text.close(), failure)
}

// parseDjVuPage returns the text in a line such as (page 0 0 2550 3300 "The text\n").
func parseDjVuPage(line string) (string, error) {
	if line == "()" {
		return "", nil
	}
	start := strings.IndexByte(line, '"')
	if !strings.HasPrefix(line, "(page ") || start < 0 || !strings.HasSuffix(line, ")") {
		return "", errors.New("djvutxt cannot read it")
	}
	page, err := strconv.Unquote(line[start : len(line)-1])
	if err != nil {
		return "", errors.New("djvutxt has garbled it")
	}
	// Lines, paragraphs, regions and columns each end with a control of their own.
	lines := strings.FieldsFunc(strings.ToValidUTF8(page, "\ufffd"), func(r rune) bool { return r < ' ' && r != '\t' })
	for i := range lines {
		lines[i] = strings.TrimSpace(lines[i])
	}
	return strings.Join(lines, "\n"), nil
}

// isDjVuCutShort compares the size of a file with that which its header states.
func isDjVuCutShort(file *io.SectionReader) bool {
	var header [len("AT&TFORM") + 4]byte
	n, _ := file.ReadAt(header[:], 0)
	return n < len(header) || int64(binary.BigEndian.Uint32(header[len("AT&TFORM"):])) > file.Size()-int64(n)
}
