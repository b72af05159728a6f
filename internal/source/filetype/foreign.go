package filetype

import (
	"bytes"
	"encoding/binary"
	"slices"
	"strings"
)

// The formats that only an outside program reads.
const (
	DOC  Format = "DOC"
	MOBI Format = "MOBI"
	AZW3 Format = "AZW3"
	DjVu Format = "DjVu"
	// Compound is Microsoft's container of streams, when its start does not show what it holds. That may be a DOC.
	Compound Format = "OLE"
)

// Foreign is a format that nothing here reads. [Refuse] tells its name.
const Foreign Format = "foreign"

// NeedsConverter reports whether only an outside program can read the format.
func (f Format) NeedsConverter() bool {
	return f == DOC || f == MOBI || f == AZW3 || f == DjVu || f == Compound
}

const compoundMagic = "\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"

// A signature is some bytes at an offset.
type signature struct {
	at    int
	magic string
	name  string
}

// signatures name the foreign formats. The first that fits counts.
var signatures = [...]signature{
	{0, "7z\xbc\xaf\x27\x1c", "7z archive"},
	{0, "Rar!\x1a\x07", "RAR archive"},
	{0, "MSCF\x00\x00\x00\x00", "CAB archive"},
	{0, "\x04\x22\x4d\x18", "LZ4 file"},
	{0, "LZIP\x01", "lzip file"},
	{0, "\x1f\x9d\x90", "Unix compress file"},
	{0, "\xed\xab\xee\xdb", "RPM package"},
	{0, "!<arch>\ndebian-binary", "Debian package"},
	{0, "ITSF\x03\x00\x00\x00", "CHM file"},
	{0, "ITOLITLS\x01\x00", "LIT book"},
	{0, "\xeaDRMION\xee", "KFX book"},
	{0, "CONT\x02\x00", "KFX book"},
	{0, "\xffWPC", "WordPerfect file"},
	{0, "\xf7\x02\x01\x83\x92\xc0", "DVI file"},
	{0, "!BDN", "Outlook PST file"},
	{0, "\x78\x9f\x3e\x22", "Outlook TNEF file"},
	{0, "\xe4\x52\x5c\x7b\x8c\xd8\xa7\x4d", "OneNote file"},
	{0, "ZIM\x04", "ZIM archive"},
	{0, "SQLite format 3\x00", "SQLite database"},
	{0, "\x00\x01\x00\x00Standard ", "Access database"},
	{0, "PAR1\x15", "Parquet file"},
	{0, "ARROW1\x00\x00", "Arrow file"},
	{0, "Obj\x01", "Avro file"},
	{0, "\x89HDF\r\n", "HDF5 file"},
	{0, "\x93NUMPY", "NumPy file"},
	{0, "GGUF", "GGUF model"},
	{0, "bplist0", "Apple property list"},
	{0, "\x7fELF", "ELF executable"},
	{0, "MZ", "Windows executable"},
	{0, "\xcf\xfa\xed\xfe", "Mach-O executable"},
	{0, "\xce\xfa\xed\xfe", "Mach-O executable"},
	{0, "\xca\xfe\xba\xbe\x00\x00\x00\x02", "Mach-O executable"},
	{0, "\xca\xfe\xba\xbe", "Java class file"},
	{0, "\x00asm", "WebAssembly module"},
	{0, "ID3", "MP3 sound file"},
	{0, "\xff\xfb", "MP3 sound file"},
	{0, "fLaC", "FLAC sound file"},
	{0, "OggS\x00", "Ogg media file"},
	{0, "MThd\x00\x00\x00\x06", "MIDI file"},
	{8, "WAVE", "WAV sound file"},
	{8, "AIFF", "AIFF sound file"},
	{8, "AVI LIST", "AVI video"},
	{4, "ftypM4A", "M4A sound file"},
	{4, "ftypM4B", "M4B sound file"},
	{4, "ftyphei", "HEIC image"},
	{4, "ftypavif", "AVIF image"},
	{4, "ftypqt", "QuickTime video"},
	{4, "ftyp", "MP4 video"},
	{0, "\x1a\x45\xdf\xa3", "Matroska or WebM video"},
	{0, "\x00\x00\x01\xba", "MPEG video"},
	{0, "FLV\x01", "Flash video"},
	{0, "\x30\x26\xb2\x75\x8e\x66\xcf\x11", "Windows Media file"},
	{0, "8BPS\x00", "Photoshop image"},
	{0, "\x00\x00\x00\x0cjP  ", "JPEG 2000 image"},
	{0, "\x00\x01\x00\x00\x00", "TrueType font"},
	{0, "ttcf\x00", "TrueType font"},
	{0, "OTTO\x00", "OpenType font"},
	{0, "wOFF", "WOFF font"},
	{0, "wOF2", "WOFF font"},
}

// sniffForeign tells the formats that are not read, or only by an outside program. It also returns what a
// file of the format is called.
func sniffForeign(head []byte, extension string) (_ Format, name string) {
	has := func(at int, magic string) bool { return len(head) >= at && bytes.HasPrefix(head[at:], []byte(magic)) }
	const bookTypeAt = 60
	switch {
	case !startsLikeData(head):
		return Plain, ""
	case has(0, compoundMagic):
		return sniffCompound(head, extension)
	case has(0, "\xdb\xa5\x2d\x00"): // Word 2 has no container.
		return DOC, "DOC file"
	case has(0, "AT&TFORM"):
		return DjVu, "DjVu file"
	case has(bookTypeAt, "BOOKMOBI") && extension == ".azw3":
		return AZW3, "AZW3 book"
	case has(bookTypeAt, "BOOKMOBI") || has(bookTypeAt, "TEXtREAd"):
		return MOBI, "MOBI book"
	}
	for i := range signatures {
		if s := &signatures[i]; has(s.at, s.magic) {
			return Foreign, s.name
		}
	}
	return Plain, ""
}

// startsLikeData tells a binary header from a text that happens to begin with a signature, such as "MZ". A header has
// small numbers, and so both NULs and other controls. Either alone proves nothing: a log may have a run of NULs.
func startsLikeData(head []byte) bool {
	const headerSize = 128
	const usual = 1<<0 | 1<<'\t' | 1<<'\n' | 1<<'\f' | 1<<'\r' | 1<<0x1B
	head = head[:min(len(head), headerSize)]
	hasByteOrderMark := bytes.HasPrefix(head, []byte("\xff\xfe")) || bytes.HasPrefix(head, []byte("\xfe\xff"))
	return bytes.IndexByte(head, 0) >= 0 && !hasByteOrderMark &&
		slices.ContainsFunc(head, func(b byte) bool { return b < ' ' && usual&(uint32(1)<<b) == 0 })
}

// compoundKinds are what a compound file may be, by its extensions or by a stream that it has.
var compoundKinds = [...]struct{ extensions, stream, name string }{
	{".doc .dot", "WordDocument", "DOC file"},
	{".xls .xlt", "Workbook", "XLS workbook"},
	{".ppt .pps .pot", "PowerPoint Document", "PPT presentation"},
	{".msg", "__substg1.0_", "Outlook MSG file"},
	{".vsd", "VisioDocument", "Visio drawing"},
	{".hwp", "HwpSummaryInformation", "HWP file"},
	{".msi", "", "MSI installer"},
}

// sniffCompound trusts the extension first. The list of streams often lies past the head, and may
// include those of embedded documents.
func sniffCompound(head []byte, extension string) (_ Format, name string) {
	for _, kind := range compoundKinds {
		byName := strings.Contains(kind.extensions+" ", extension+" ") && extension != ""
		if byName || name == "" && kind.stream != "" && bytes.Contains(head, utf16Of(kind.stream)) {
			name = kind.name
		}
	}
	switch name {
	case "":
		return Compound, "OLE compound file"
	case compoundKinds[0].name:
		return DOC, name
	}
	return Foreign, name
}

func utf16Of(ascii string) (wide []byte) {
	for _, letter := range []byte(ascii) {
		wide = binary.LittleEndian.AppendUint16(wide, uint16(letter))
	}
	return wide
}
