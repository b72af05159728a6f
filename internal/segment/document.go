package segment

import (
	"path/filepath"

	"github.com/concord-search/concord/internal/charset"
	"github.com/concord-search/concord/internal/pathname"
	"github.com/concord-search/concord/internal/stamp"
	"github.com/concord-search/concord/internal/wire"
)

// An Origin is a file as it was when read, and the encoding that was asked for. While
// it stays the same there is no need to read the file again.
type Origin struct {
	Path  string
	Stamp stamp.Stamp
	Asked string
}

// Encode writes the origin.
func (o Origin) Encode(e *wire.Encoder) {
	e.Text(o.Path)
	e.Int64(o.Stamp.Size)
	e.Uint64(uint64(o.Stamp.Modified))
	e.Uint64(uint64(o.Stamp.Changed))
	e.Text(o.Asked)
}

// DecodeOrigin reads what Encode wrote.
func DecodeOrigin(d *wire.Decoder) Origin {
	return Origin{d.Text(), stamp.Stamp{Size: d.Int64(), Modified: int64(d.Uint64()), Changed: int64(d.Uint64())}, d.Text()}
}

// A Record is what is known of a document besides its text.
type Record struct {
	Origin
	charset.Decoded
	Format string
	Marks  []Mark
}

// A Mark says in which page or section the text is from an offset on.
type Mark struct {
	Offset  int64
	Page    int
	Section string
}

func (r *Record) encode(e *wire.Encoder) {
	r.Encode(e)
	e.Text(r.Encoding)
	e.Bool(r.Guessed)
	e.Int64(r.Strays)
	e.Text(r.Format)
	wire.WriteList(e, r.Marks, func(m Mark) {
		e.Int64(m.Offset)
		e.Int(m.Page)
		e.Text(m.Section)
	})
}

func decodeRecord(data []byte) (Record, error) {
	d := wire.NewDecoder(data)
	r := Record{Origin: DecodeOrigin(d)}
	r.Encoding, r.Guessed, r.Strays, r.Format = d.Text(), d.Bool(), d.Int64(), d.Text()
	r.Marks = wire.ReadList(d, func() Mark { return Mark{d.Int64(), d.Int(), d.Text()} })
	return r, d.Err()
}

// A Move says that what was at From is now at To.
type Move struct{ From, To string }

// Moved returns where path is after moves.
func Moved(path string, moves []Move) string {
	for _, move := range moves {
		if pathname.Within(path, move.From) {
			path = filepath.Join(move.To, path[len(move.From):])
		}
	}
	return path
}
