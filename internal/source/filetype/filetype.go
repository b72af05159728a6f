// Package filetype tells from a file's first bytes whether its text has to be extracted.
package filetype

import (
	"bytes"
	"cmp"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// A Format is a kind of file whose text has to be extracted.
type Format string

// The formats.
const (
	Plain  Format = ""
	Gzip   Format = "gzip"
	Bzip2  Format = "bzip2"
	XZ     Format = "xz"
	Zstd   Format = "zstd"
	Zip    Format = "zip"    // EPUB and office documents are zip archives.
	OLE    Format = "office" // It is the container of an encrypted DOCX, PPTX or XLSX.
	PDF    Format = "pdf"
	Tar    Format = "tar"
	HTML   Format = "html"
	FB2    Format = "fb2"
	TEI    Format = "tei"
	RTF    Format = "rtf"
	Mail   Format = "mail"
	Mbox   Format = "mbox"
	Emlx   Format = "emlx" // It is a mail as Apple Mail stores it.
	SRT    Format = "srt"
	WebVTT Format = "vtt"
	Image  Format = "image" // An image has text only under OCR.
)

// IsMarkup reports whether the format is HTML or a kind of XML, whose source is text too.
func (f Format) IsMarkup() bool { return f == HTML || f == FB2 || f == TEI }

// SniffSize is how much of a file Sniff needs.
const SniffSize = 4096

// Sniff tells a file's format from its first bytes. The name counts only where the
// content leaves doubt.
func Sniff(name string, head []byte) Format {
	starts := func(magic string) bool { return bytes.HasPrefix(head, []byte(magic)) }
	extension := strings.ToLower(filepath.Ext(name))
	switch {
	case starts("\x1f\x8b\x08"):
		return Gzip
	case starts("BZh") && len(head) >= 10 && (string(head[4:10]) == "1AY&SY" || string(head[4:10]) == "\x17rE8P\x90"):
		return Bzip2
	case starts("\xfd7zXZ\x00"):
		return XZ
	case starts("\x28\xb5\x2f\xfd") || len(head) >= 4 && head[0]&0xF0 == 0x50 && string(head[1:4]) == "\x2a\x4d\x18": // The second is a skippable frame.
		return Zstd
	case starts("PK\x03\x04"):
		return Zip
	case starts("\xd0\xcf\x11\xe0") && slices.Contains(strings.Fields(".docx .docm .pptx .pptm .ppsx .xlsx .xlsm"), extension):
		return OLE
	case starts("%PDF-1.") || starts("%PDF-2.") || extension == ".pdf" && bytes.Contains(head, []byte("%PDF-")):
		return PDF
	case isTar(head):
		return Tar
	case starts(`{\rtf`):
		return RTF
	case isImage(head):
		return Image
	}
	if format, _ := sniffForeign(head, extension); format != Plain {
		return format
	}
	return cmp.Or(sniffMarkup(head, extension), sniffMail(head, extension), sniffSubtitles(name, head))
}

// isTar verifies the checksum of the first header, since the oldest form of tar has no other sign.
func isTar(head []byte) bool {
	const blockSize, nameEnd, sumStart, sumEnd = 512, 99, 148, 156
	if len(head) < blockSize || bytes.IndexByte(head[nameEnd:sumEnd], 0) < 0 {
		return false
	}
	stated, err := strconv.ParseUint(strings.Trim(string(head[sumStart:sumEnd]), " \x00"), 8, 32)
	sum := uint64(' ' * (sumEnd - sumStart))
	for _, b := range slices.Concat(head[:sumStart], head[sumEnd:blockSize]) {
		sum += uint64(b)
	}
	return err == nil && sum == stated
}

func isImage(head []byte) bool {
	for _, magic := range [...]string{"\x89PNG\r\n", "\xff\xd8\xff", "II*\x00", "MM\x00*", "GIF87a", "GIF89a"} {
		if bytes.HasPrefix(head, []byte(magic)) {
			return bytes.IndexByte(head, 0) >= 0 || head[0] != 'G' // A text may begin with "GIF89a" too, but has no NUL.
		}
	}
	const enough = 18
	return len(head) >= enough && (string(head[:4]) == "RIFF" && string(head[8:12]) == "WEBP" ||
		string(head[:2]) == "BM" && string(head[6:10]) == "\x00\x00\x00\x00" && string(head[15:18]) == "\x00\x00\x00")
}

// MayHoldMembers reports whether a file is named like an archive or a mail.
func MayHoldMembers(name string) bool {
	return slices.Contains(strings.Fields(".zip .jar .tar .tgz .tbz2 .txz .gz .bz2 .xz .zst .eml .emlx .mbox"), strings.ToLower(filepath.Ext(name)))
}
