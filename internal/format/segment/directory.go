package segment

import (
	"encoding/binary"
	"errors"
	"sort"

	"github.com/concord-search/concord/internal/text/position"
	"github.com/concord-search/concord/store"
)

const (
	startSize    = 16
	landmarkSize = 8

	// The landmarks are a sparse index of the table of documents.
	// documentsPerLandmark is how many documents share a landmark, and are read
	// together.
	documentsPerLandmark = 256
)

var errDirectory = errors.New("the table of documents is malformed")

// An Entry says where a document lies.
type Entry struct {
	Number        int
	position.Span // The span of its text, without the separator.

	record position.Span
}

// A Directory looks up documents, reading only the part of a segment's table that it needs.
// It is for one goroutine, and quickest when asked in order. The zero value is ready.
type Directory struct {
	landmarks, starts, records store.Reader

	segment *Segment // The segment that last belongs to.
	last    Entry    // The entry that was looked up most recently.
}

// Find returns the document that holds an offset in the text, or whose separator is there.
// The landmarks narrow the search to 256 documents, whose rows take one read.
func (d *Directory) Find(s *Segment, offset int64) (Entry, error) {
	if d.segment == s && d.last.From <= offset && offset <= d.last.To {
		return d.last, nil
	}
	landmarks, err := d.landmarks.Read(s.landmarks, 0, s.landmarks.Size())
	if err != nil {
		return Entry{}, err
	}
	first := countUpTo(landmarks, landmarkSize, offset) * documentsPerLandmark
	rows, err := d.startsFrom(s, first)
	if err != nil {
		return Entry{}, err
	}
	entry, err := d.Entry(s, first+countUpTo(rows, startSize, offset)-1)
	if err == nil && (offset < entry.From || offset > entry.To) {
		return Entry{}, s.File.Damaged(errDirectory)
	}
	return entry, err
}

// countUpTo returns how many rows of a sorted table begin with a number of at most limit.
func countUpTo(table []byte, width int, limit int64) int {
	return sort.Search(len(table)/width, func(i int) bool { return int64(binary.LittleEndian.Uint64(table[i*width:])) > limit })
}

// startsFrom returns the rows of the documents that share a landmark with first, and one more.
func (d *Directory) startsFrom(s *Segment, first int) ([]byte, error) {
	return d.starts.ReadOn(s.starts, int64(first)*startSize, min(int64(first+documentsPerLandmark+1)*startSize, s.starts.Size()))
}

// Entry returns document n.
func (d *Directory) Entry(s *Segment, n int) (Entry, error) {
	if d.segment == s && d.last.Number == n {
		return d.last, nil
	}
	rows, err := d.starts.ReadOn(s.starts, int64(n)*startSize, int64(n+2)*startSize)
	if err != nil {
		return Entry{}, err
	}
	field := func(i int) int64 { return int64(binary.LittleEndian.Uint64(rows[8*i:])) }
	if field(0) < 0 || field(0) >= field(2) || field(2) > s.TextSize() {
		return Entry{}, s.File.Damaged(errDirectory)
	}
	d.segment = s
	d.last = Entry{n, position.Span{From: field(0), To: field(2) - 1}, position.Span{From: field(1), To: field(3)}}
	return d.last, nil
}

// Record returns the record of document n, and where its text lies.
func (d *Directory) Record(s *Segment, n int) (Record, position.Span, error) {
	entry, err := d.Entry(s, n)
	if err != nil {
		return Record{}, position.Span{}, err
	}
	data, err := d.records.ReadOn(s.records, entry.record.From, entry.record.To)
	if err != nil {
		return Record{}, position.Span{}, err
	}
	record, err := decodeRecord(data)
	if err != nil {
		return Record{}, position.Span{}, s.File.Damaged(err)
	}
	if !record.Put {
		record.Path = Moved(record.Path, s.Moves)
	}
	return record, entry.Span, nil
}
