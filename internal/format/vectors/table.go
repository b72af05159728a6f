package vectors

import (
	"cmp"
	"context"
	"encoding/binary"
	"io"
	"math"
	"slices"
	"sort"

	"github.com/concord-search/concord/internal/text/position"
	"github.com/concord-search/concord/store"
)

// A table is a file of the store with two sections, which list the same units in the order of the text.
//
//	vectors  a Vector for each unit
//	units    20 bytes for each, little-endian: the hash of its text (8), its offset in the segment (5), its document's
//	         number (3), its size, with the top bit set if it follows on from the unit before (2), and
//	         the length of its blend, in units of 1/blendScale (2)
const (
	vectorsSection = "vectors"
	unitsSection   = "units"

	unitSize     = 20
	offsetBits   = 40
	followsOnBit = 1 << 15
	blendScale   = 1 << 14

	// neighbourShare is how much of each neighbour's vector is blended with a unit's own. A scene runs over several
	// units, and one alone seldom says who is there or what happens.
	neighbourShare = 0.5
)

// A Unit is a few sentences of a document.
type Unit struct {
	position.Span        // The span is in the segment.
	Hash          uint64 // This is the hash of the text that the model was given.
	Document      int
	FollowsOn     bool // The unit before it in the table is the one before it in the document.
}

// A Table is the vectors of one segment. It is safe for concurrent use.
type Table struct {
	File *store.Segment

	units, vectors *store.Section
	vectorSize     int64
}

// Open returns the table in a file, whose vectors have the size of a sample. It reads nothing yet.
func Open(file *store.Segment, sample Vector) *Table {
	return &Table{file, file.Section(unitsSection), file.Section(vectorsSection), int64(len(sample))}
}

// Len returns the number of units.
func (t *Table) Len() int { return int(t.units.Size() / unitSize) }

// A Reader reads tables. The zero Reader is ready, and is for one goroutine.
type Reader struct {
	units, vectors store.Reader
	cosines        []float32
}

// Units are some consecutive units of a table, as they are stored.
type Units []byte

// Units returns the units from first up to end. They are valid until the next call of a method that reads units.
func (r *Reader) Units(t *Table, first, end int) (Units, error) {
	return r.units.Read(t.units, int64(first)*unitSize, int64(end)*unitSize)
}

// Len returns how many there are.
func (u Units) Len() int { return len(u) / unitSize }

// At returns one of them.
func (u Units) At(i int) Unit {
	stored := u[i*unitSize:][:unitSize]
	place := binary.LittleEndian.Uint64(stored[8:])
	from, size := int64(place&(1<<offsetBits-1)), int64(binary.LittleEndian.Uint16(stored[16:])&^followsOnBit)
	return Unit{
		Span: position.Span{From: from, To: from + size}, Hash: binary.LittleEndian.Uint64(stored),
		Document: int(place >> offsetBits), FollowsOn: u.followsOn(i),
	}
}

func (u Units) followsOn(i int) bool {
	return binary.LittleEndian.Uint16(u[i*unitSize+16:])&followsOnBit != 0
}

func (u Units) blendLength(i int) float32 {
	return float32(binary.LittleEndian.Uint16(u[i*unitSize+18:])) / blendScale
}

// Vector returns the vector of one unit. It is valid until the next call of a method that reads vectors.
func (r *Reader) Vector(t *Table, i int) (Vector, error) {
	return r.vectors.ReadOn(t.vectors, int64(i)*t.vectorSize, int64(i+1)*t.vectorSize)
}

// Find returns the number of the first unit that starts at or after an offset.
func (r *Reader) Find(t *Table, offset int64) (i int, err error) {
	i = sort.Search(t.Len(), func(i int) bool {
		units, readErr := r.Units(t, i, i+1)
		err = cmp.Or(err, readErr)
		return err != nil || units.At(0).From >= offset
	})
	return i, err
}

// A Score says how near a unit is to a query.
type Score struct {
	Own     float32 // This is the cosine to the unit's own vector.
	Blended float32 // This is the cosine to the blend of that with its neighbours'.
}

// Score appends the score of each unit from first up to end, and returns those units too. The query fits the table.
func (r *Reader) Score(scores []Score, t *Table, q Query, first, end int) ([]Score, Units, error) {
	from, to := max(first-1, 0), min(end+1, t.Len())
	stored, err := r.vectors.Read(t.vectors, int64(from)*t.vectorSize, int64(to)*t.vectorSize)
	if err != nil {
		return nil, nil, err
	}
	r.cosines = r.cosines[:0]
	for v := range slices.Chunk(stored, int(t.vectorSize)) {
		r.cosines = append(r.cosines, q.Cosine(v))
	}
	units, err := r.Units(t, from, to)
	if err != nil {
		return nil, nil, err
	}
	for i := first - from; i < end-from; i++ {
		var neighbours float32
		if i > 0 && units.followsOn(i) {
			neighbours = r.cosines[i-1]
		}
		if i+1 < to-from && units.followsOn(i+1) {
			neighbours += r.cosines[i+1]
		}
		// A dot product is linear, so the blend itself is never made.
		scores = append(scores, Score{r.cosines[i], (r.cosines[i] + neighbourShare*neighbours) / units.blendLength(i)})
	}
	return scores, units[(first-from)*unitSize : (end-from)*unitSize], nil
}

// A Writer makes a table, in memory that does not grow with it.
type Writer struct {
	file           *store.SegmentWriter
	units, vectors io.Writer

	// A unit is written only when the next has come, since its blend depends on that.
	held          Unit
	vector, blend []float32 // These are the held unit's vector, and its blend so far.
	sample        Vector
}

// NewWriter starts a table, whose vectors have the size of a sample.
func NewWriter(ctx context.Context, w *store.Writer, sample Vector) *Writer {
	file := w.NewSegment(ctx)
	// A search reads whole runs, so large chunks do no harm, and they waste less of bbolt's pages.
	layout := store.Layout{ChunkSize: 1 << 20}
	return &Writer{
		file: file, units: file.Section(unitsSection, layout), vectors: file.Section(vectorsSection, layout),
		vector: make([]float32, len(sample)-scaleSize), blend: make([]float32, len(sample)-scaleSize), sample: sample,
	}
}

// Add adds the next unit.
func (w *Writer) Add(u Unit, v Vector) error {
	var share float32
	if u.FollowsOn {
		share = neighbourShare
	}
	var squares float64
	for i, b := range v[scaleSize:] {
		x := float32(int8(b)) * v.scale()
		whole := float64(w.blend[i] + share*x)
		squares += whole * whole
		w.blend[i] = x + share*w.vector[i]
		w.vector[i] = x
	}
	if err := w.writeHeld(squares); err != nil {
		return err
	}
	w.held = u
	_, err := w.vectors.Write(v)
	return err
}

// writeHeld writes the held unit, if there is one, given the sum of the squares of its blend.
func (w *Writer) writeHeld(squares float64) error {
	if w.held.Size() == 0 {
		return nil
	}
	size := uint16(w.held.Size())
	if w.held.FollowsOn {
		size |= followsOnBit
	}
	stored := binary.LittleEndian.AppendUint64(make([]byte, 0, unitSize), w.held.Hash)
	stored = binary.LittleEndian.AppendUint64(stored, uint64(w.held.From)|uint64(w.held.Document)<<offsetBits)
	stored = binary.LittleEndian.AppendUint16(stored, size)
	stored = binary.LittleEndian.AppendUint16(stored, uint16(max(math.Round(math.Sqrt(squares)*blendScale), 1)))
	_, err := w.units.Write(stored)
	return err
}

// Seal finishes the table.
func (w *Writer) Seal() (*Table, error) {
	var squares float64
	for _, x := range w.blend {
		squares += float64(x) * float64(x)
	}
	if err := w.writeHeld(squares); err != nil {
		return nil, err
	}
	file, err := w.file.Seal()
	if err != nil {
		return nil, err
	}
	return Open(file, w.sample), nil
}
