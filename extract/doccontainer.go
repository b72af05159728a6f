package extract

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
	"slices"
	"unicode/utf16"

	"github.com/richardlehane/mscfb"
)

// A DOC is a compound file: a small file system, whose files are called streams.
const (
	wordStream    = "WordDocument"
	summaryStream = "SummaryInformation"
	sectorSize    = 512
	largeStream   = 4096 // A stream of this size has sectors of its own. antiword refuses a smaller wordStream.
)

var errNoWordStream = fmt.Errorf("%w, or is no Word document", errEncrypted)

// putDOC writes the document in a form that antiword takes, and notes its title and author.
func (v *conversion) putDOC(name string) error {
	container, err := openOLE(v.source.whole)
	if err != nil { // It may be of Word 2, which has no container. If it is broken, antiword says so.
		return v.putSource(name)
	}
	var needed []stream
	var word *mscfb.File
	for _, f := range container.File {
		if len(f.Path) > 0 || !slices.Contains([]string{wordStream, "0Table", "1Table", summaryStream}, f.Name) || len(needed) == maxStreams {
			continue
		}
		content, err := io.ReadAll(io.LimitReader(f, 1<<20))
		if err != nil { // antiword makes what it can of the damage, and names it.
			return v.putSource(name)
		}
		switch f.Name {
		case summaryStream:
			v.result.Title, v.result.Author = parseSummary(content)
			continue
		case wordStream:
			word = f
		}
		needed = append(needed, stream{f.Name, content})
	}
	switch {
	case word == nil:
		return errNoWordStream
	case word.Size >= largeStream:
		return v.putSource(name)
	}
	// LibreOffice writes a short letter with a small stream, so the copy is made anew.
	return v.put(name, bytes.NewReader(compoundFile(needed)))
}

type stream struct {
	name    string
	content []byte
}

// maxStreams is how many streams [compoundFile] takes. Each may have a MiB.
const maxStreams = 3

// compoundFile returns a compound file, as [MS-CFB] defines it, in which each stream is padded to be a large one.
// The streams come first, then the directory, and then the table that chains the sectors.
func compoundFile(streams []stream) []byte {
	const none, endOfChain, tableSector = 0xFFFFFFFF, 0xFFFFFFFE, 0xFFFFFFFD
	const entrySize, streamEntry, rootEntry = 128, 2, 5
	le := binary.LittleEndian
	file := make([]byte, sectorSize)
	var table []uint32
	store := func(content []byte, size int) (first uint32) {
		first = uint32(len(table))
		sectors := (size + sectorSize - 1) / sectorSize
		file = append(append(file, content...), make([]byte, sectors*sectorSize-len(content))...)
		for range sectors - 1 {
			table = append(table, uint32(len(table)+1))
		}
		table = append(table, endOfChain)
		return first
	}
	var directory []byte
	list := func(name string, kind byte, sibling, child, first uint32, size int) {
		entry := make([]byte, entrySize)
		letters, _ := binary.Encode(entry, le, utf16.Encode([]rune(name))) // The names are short.
		le.PutUint16(entry[64:], uint16(letters+2))
		entry[66] = kind
		putNumbers(entry[68:], none, sibling, child)
		putNumbers(entry[116:], first, uint32(size))
		directory = append(directory, entry...)
	}
	list("Root Entry", rootEntry, none, 1, endOfChain, 0)
	for i, s := range streams {
		sibling := uint32(i + 2)
		if i == len(streams)-1 {
			sibling = none
		}
		size := max(len(s.content), largeStream)
		list(s.name, streamEntry, sibling, none, store(s.content, size), size)
	}
	directoryAt := store(directory, len(directory))

	const perSector, listedInHeader = sectorSize / 4, 109
	tableSectors := len(table)/(perSector-1) + 1
	places := slices.Repeat([]uint32{none}, listedInHeader)
	for i := range tableSectors {
		places[i] = uint32(len(table))
		table = append(table, tableSector)
	}
	table = append(table, slices.Repeat([]uint32{none}, tableSectors*perSector-len(table))...)
	file = append(file, make([]byte, tableSectors*sectorSize)...)
	putNumbers(file[len(file)-tableSectors*sectorSize:], table...)

	copy(file, "\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1")
	copy(file[24:], "\x3e\x00\x03\x00\xfe\xff\x09\x00\x06\x00") // These are the version, the byte order and the sizes of sectors.
	putNumbers(file[44:], uint32(tableSectors), directoryAt, 0, largeStream, endOfChain, 0, endOfChain, 0)
	putNumbers(file[76:], places...)
	return file
}

func putNumbers(into []byte, numbers ...uint32) {
	for i, n := range numbers {
		binary.LittleEndian.PutUint32(into[4*i:], n)
	}
}
