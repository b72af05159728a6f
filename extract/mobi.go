package extract

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/concord-search/concord/internal/source/filetype"
	"github.com/concord-search/concord/internal/source/read"
)

var errProtected = errors.New("it is protected by DRM")

// readMOBI has a Kindle book turned into an EPUB, which keeps its title, its authors and its chapters.
func (v *conversion) readMOBI(format filetype.Format) error {
	isProtected, isWhole := inspectMOBI(v.source.whole)
	if isProtected {
		return errProtected
	}
	v.format(strings.ToLower(string(format)))
	const input, output = "book.mobi", "book.epub"
	if err := v.putSource(input); err != nil {
		return err
	}
	err := read.WithoutProgram(mobitool.program+" or "+ebookConvert.program, mobitool.debianPackage+" or "+ebookConvert.debianPackage)
	if mobitool.isInstalled() {
		var printed []byte
		printed, _, err = v.run(mobitool, "-e", "-o", ".", input)
		if err != nil && len(printed) > 0 { // mobitool prints its errors with its other output.
			err = fmt.Errorf("%w: %s", err, lastLine(printed))
		}
	}
	// calibre takes seconds where mobitool takes milliseconds, so it comes second.
	if _, isLimit := errors.AsType[limitError](err); err != nil && !isLimit && !v.isFatal(err) && ebookConvert.isInstalled() {
		_, _, err = v.run(ebookConvert, input, output, "--no-default-epub-cover", "--flow-size=0")
	}
	if err == nil {
		err = v.readConvertedEPUB(output)
	}
	if !isWhole {
		v.lose("%v", errCutShort)
	}
	return err
}

func (v *conversion) readConvertedEPUB(name string) error {
	file, err := os.Open(filepath.Join(v.dir, name))
	if err != nil {
		return errors.New("its converter has written no book")
	}
	defer file.Close()
	size, err := file.Seek(0, io.SeekEnd)
	if err != nil {
		return err
	}
	format := v.result.Format
	err = v.readZip(v.wholeContent(name, io.NewSectionReader(file, 0, size), v.source.depth), nil)
	v.result.Format = format
	if v.result.Author == "Unknown" { // calibre writes this for a book that names none.
		v.result.Author = ""
	}
	return err
}

// inspectMOBI reads the list of a book's records, and the header in the first. Converters pass over a missing end.
func inspectMOBI(book *io.SectionReader) (isProtected, isWhole bool) {
	const typeAt, countAt, listAt, entrySize, encryptionAt = 60, 76, 78, 8, 12
	isWhole = true
	number := func(at int64, size int) int64 {
		var field [4]byte
		n, _ := book.ReadAt(field[len(field)-size:], at)
		isWhole = isWhole && n == size
		return int64(binary.BigEndian.Uint32(field[:]))
	}
	isMOBI := number(typeAt, 1) == 'B' // The older PalmDOC has another field in place of the encryption.
	isProtected = isMOBI && number(number(listAt, 4)+encryptionAt, 2) != 0
	lastRecord := number(listAt+entrySize*max(number(countAt, 2)-1, 0), 4)
	return isProtected, isWhole && lastRecord <= book.Size()
}
