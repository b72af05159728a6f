package extract

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/concord-search/concord/internal/source/charset"
	"github.com/richardlehane/mscfb"
)

// unwrapOLE returns the file that an OLE object holds. It returns no content for an object that is in its program's
// own binary format, such as an old equation or workbook.
func (j *job) unwrapOLE(c content) (_ content, err error) {
	defer func() {
		if cause := recover(); cause != nil { // The library has met bytes that it did not expect.
			err = fmt.Errorf("it is broken: %v", cause)
		}
	}()
	if c, err = j.inMemory(c); err != nil {
		return content{}, err
	}
	object, err := openOLE(c.whole)
	if err != nil {
		return content{}, broken("OLE object", err)
	}
	for _, stream := range object.File {
		if len(stream.Path) > 0 {
			continue
		}
		var file []byte
		switch strings.ToLower(stream.Name) {
		case "encryptedpackage":
			return content{}, errEncrypted
		case strings.ToLower(wordStream): // The object is itself a DOC.
			c.name += ".doc"
			return c, nil
		case "package", "package_stream", "contents":
			file, err = io.ReadAll(io.LimitReader(stream, c.whole.Size()))
		case "ole10native":
			file, err = io.ReadAll(io.LimitReader(stream, c.whole.Size()))
			c.name, file = unpackage(file)
		}
		if err != nil || len(file) > 0 {
			return j.heldContent(c.name, file, c.depth), broken("OLE object", err)
		}
	}
	return content{}, nil
}

// largestOLEDirectory allows 2,048 streams in an object. The library takes memory by the square of their depth.
const largestOLEDirectory = 256 << 10

// openOLE reads the directory of a compound file.
func openOLE(file io.ReaderAt) (*mscfb.Reader, error) {
	source := &oleSource{file, largestOLEDirectory}
	container, err := mscfb.New(source)
	source.left = math.MaxInt64
	return container, err
}

// An oleSource limits how many bytes are read in whole sectors, as the directory of an OLE object is.
type oleSource struct {
	object io.ReaderAt
	left   int64
}

func (s *oleSource) ReadAt(p []byte, offset int64) (int, error) {
	if len(p) >= sectorSize {
		s.left -= int64(len(p))
	}
	if s.left < 0 {
		return 0, errors.New("it has too many streams")
	}
	return s.object.ReadAt(p, offset)
}

// unpackage returns the file in a stream of Windows' Object Packager, or nothing if the stream is another program's.
func unpackage(stream []byte) (name string, file []byte) {
	const sizeField, flagsField = 4, 4
	stream, ok := bytes.CutPrefix(stream[min(sizeField, len(stream)):], []byte{2, 0})
	fields := bytes.SplitN(stream, []byte{0}, 3) // They are the name, the original path and the rest.
	if !ok || len(fields) < 3 || len(fields[2]) < flagsField {
		return "", nil
	}
	rest := fields[2][flagsField:]
	for range 2 { // A temporary path comes first, and then the file. Each follows its size.
		if len(rest) < sizeField {
			return "", nil
		}
		size := min(uint64(binary.LittleEndian.Uint32(rest)), uint64(len(rest)-sizeField))
		file, rest = rest[sizeField:][:size], rest[sizeField:][size:]
	}
	return charset.String(string(fields[0]), ""), file
}
