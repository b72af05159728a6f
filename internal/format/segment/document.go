package segment

import (
	"sort"
	"strings"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/format/wire"
	"github.com/concord-search/concord/internal/source/fspath"
)

// A DocumentID names a document by its segment and its number there.
type DocumentID struct {
	Segment *Segment
	Number  int
}

// An Origin is a file as it was when it was read.
type Origin struct {
	Path  string
	Stamp fspath.Stamp
	Asked string // The encoding that was asked for, or "".
	Method
}

// A Method holds the options with which a file's text was extracted. Format 1
// has only the zero Method.
type Method struct {
	Raw bool   // No extractor was to be used.
	OCR string // The languages in which images were to be read, or "".

	Convert bool // Outside programs were to read the formats that need them.
	// Records has the fields of records that were to be taken, one to a line. It is no list, so that methods can be compared.
	Records string
}

// RecordFields returns the fields in m.Records.
func (m Method) RecordFields() []string {
	return strings.FieldsFunc(m.Records, func(r rune) bool { return r == '\n' })
}

// A stored record has these bits. Format 2 has only the first.
const (
	putBit = 1 << iota
	numberedBit
)

func bitIf(isSet bool, bit int) int {
	if isSet {
		return bit
	}
	return 0
}

// The bits of the number with which a method begins. Format 2 has only the first.
const (
	methodRaw = 1 << iota
	methodConvert
	methodRecords
	methodBitsEnd
)

// Encode writes the method: its bits, the languages, and the fields if there are any.
func (m Method) Encode(e *wire.Encoder) {
	e.Int(bitIf(m.Raw, methodRaw) | bitIf(m.Convert, methodConvert) | bitIf(m.Records != "", methodRecords))
	e.Text(m.OCR)
	if m.Records != "" {
		e.Text(m.Records)
	}
}

// DecodeMethod reads what [Method.Encode] wrote.
func DecodeMethod(d *wire.Decoder) Method {
	bits := d.Int()
	d.Require(bits < methodBitsEnd)
	m := Method{Raw: bits&methodRaw != 0, Convert: bits&methodConvert != 0, OCR: d.Text()}
	if bits&methodRecords != 0 {
		m.Records = d.Text()
	}
	return m
}

// Encode writes the origin, without its method.
func (o Origin) Encode(e *wire.Encoder) {
	e.Text(o.Path)
	e.Int64(o.Stamp.Size)
	e.Uint64(uint64(o.Stamp.Modified))
	e.Uint64(uint64(o.Stamp.Changed))
	e.Text(o.Asked)
}

// DecodeOrigin reads what [Origin.Encode] wrote.
func DecodeOrigin(d *wire.Decoder) Origin {
	return Origin{Path: d.Text(), Stamp: fspath.Stamp{Size: d.Int64(), Modified: int64(d.Uint64()), Changed: int64(d.Uint64())}, Asked: d.Text()}
}

// Versions says which code read a file, so that better code knows to read it again.
// Both count from 1, which is what format 1 stands for.
type Versions struct {
	Reader    int // The version of Concord's own sniffing, decoding and extraction.
	Extractor int // The version of the update's extractor, or 0 if the file needed none.
}

// Before reports whether the code whose versions are now might get other text
// from the file.
func (v Versions) Before(now Versions) bool {
	return v.Reader < now.Reader || v.Extractor != 0 && v.Extractor < now.Extractor
}

// Encode writes the versions.
func (v Versions) Encode(e *wire.Encoder) {
	e.Int(v.Reader)
	e.Int(v.Extractor)
}

// DecodeVersions reads what [Versions.Encode] wrote.
func DecodeVersions(d *wire.Decoder) Versions { return Versions{d.Int(), d.Int()} }

// A Record is what is known of a document besides its text.
type Record struct {
	Origin
	api.Extracted // Its Scans, OnlyMembers, Fields and Escaped are not stored.
	Versions      Versions
	Put           bool // A program supplied the text, so Path is only a name.
	Numbered      bool // The document is a line, element or row of a file, and Path ends with its number.
	// Inner is the length of the end of Path that names a member within its
	// file, such as an archive. It is 0 if the document is a whole file.
	Inner int
	// Digest is a hash of the bytes of the file. It is 0 in format 1.
	Digest uint64
}

// File returns the path of the file that holds the document.
func (r *Record) File() string { return r.Path[:len(r.Path)-r.Inner] }

// MarkAt returns the last mark at or before an offset, or the zero Mark.
func MarkAt(marks []api.Mark, offset int64) api.Mark {
	if n := sort.Search(len(marks), func(i int) bool { return marks[i].Offset > offset }); n > 0 {
		return marks[n-1]
	}
	return api.Mark{}
}

func (r *Record) encode(e *wire.Encoder) {
	r.Encode(e)
	e.Text(r.Encoding)
	e.Bool(r.Guessed)
	e.Int64(r.Strays)
	e.Text(r.Format)
	wire.WriteList(e, r.Marks, func(b api.Mark) {
		e.Int64(b.Offset)
		e.Int(b.Page)
		e.Text(b.Section)
	})
	r.Versions.Encode(e)
	e.Int(bitIf(r.Put, putBit) | bitIf(r.Numbered, numberedBit))
	r.Method.Encode(e)
	e.Int(r.Inner)
	e.Bool(r.Doubtful)
	e.Text(r.Title)
	e.Text(r.Author)
	e.Uint64(r.Digest)
	if r.Loss != "" {
		e.Text(r.Loss)
	}
}

func decodeRecord(data []byte) (Record, error) {
	d := wire.NewDecoder(data)
	r := Record{Origin: DecodeOrigin(d), Versions: Versions{Reader: 1}}
	r.Encoding = d.Text()
	r.Guessed = d.Bool()
	r.Strays = d.Int64()
	r.Format = d.Text()
	r.Marks = wire.ReadList(d, func() api.Mark { return api.Mark{Offset: d.Int64(), Page: d.Int(), Section: d.Text()} })
	if d.More() {
		r.Versions = DecodeVersions(d)
		bits := d.Int()
		r.Put = bits&putBit != 0
		r.Numbered = bits&numberedBit != 0
		r.Method = DecodeMethod(d)
		r.Inner = d.Int()
		r.Doubtful = d.Bool()
		r.Title = d.Text()
		r.Author = d.Text()
		r.Digest = d.Uint64()
		if d.More() {
			r.Loss = d.Text()
		}
		d.Require(r.Inner == 0 || r.Inner < len(r.Path))
	} else if r.Format != "" { // A record of format 1 ends here.
		r.Versions.Extractor = 1
	}
	return r, d.Err()
}
