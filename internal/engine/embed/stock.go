package embed

import (
	"github.com/concord-search/concord/internal/format/catalog"
	"github.com/concord-search/concord/internal/format/vectors"
)

// A stock is all the vectors that an index has, by the hashes of their texts. They stay on the disk.
type stock struct {
	places  map[uint64]place
	tables  []*vectors.Table
	journal *vectors.Journal
	reader  vectors.Reader
}

// A place is a unit of a table, or a record of the journal.
type place struct{ table, number int32 }

const inJournal = -1

// open lists the vectors of an index whose model has a fingerprint.
func (s *stock) open(dir string, c *catalog.Catalog) (err error) {
	const unitsPerRead = 1 << 14
	s.places = map[uint64]place{}
	for _, t := range c.Tables {
		for first := 0; first < t.Len(); first += unitsPerRead {
			units, err := s.reader.Units(t.Table, first, min(first+unitsPerRead, t.Len()))
			if err != nil {
				return err
			}
			for i := range units.Len() {
				s.places[units.At(i).Hash] = place{int32(len(s.tables)), int32(first + i)}
			}
		}
		s.tables = append(s.tables, t.Table)
	}
	s.journal, err = vectors.OpenJournal(dir, c.Models[0].Fingerprint, func(hash uint64, record int) {
		s.places[hash] = place{inJournal, int32(record)}
	})
	return err
}

func (s *stock) close() error {
	if s.journal == nil {
		return nil
	}
	return s.journal.Close()
}

func (s *stock) has(hash uint64) bool {
	_, ok := s.places[hash]
	return ok
}

// unknown returns, of some lists of units, the first unit with each text that has no vector.
func (s *stock) unknown(lists [][]vectors.Unit) [][]vectors.Unit {
	unknown := make([][]vectors.Unit, len(lists))
	isListed := map[uint64]bool{}
	for i, units := range lists {
		for _, u := range units {
			if !s.has(u.Hash) && !isListed[u.Hash] {
				isListed[u.Hash] = true
				unknown[i] = append(unknown[i], u)
			}
		}
	}
	return unknown
}

func (s *stock) add(hash uint64, v vectors.Vector) error {
	record, err := s.journal.Append(hash, v)
	if err == nil {
		s.places[hash] = place{inJournal, int32(record)}
	}
	return err
}

// vector returns one that the stock has. It is valid until the next call of any method.
func (s *stock) vector(hash uint64) (vectors.Vector, error) {
	p := s.places[hash]
	if p.table == inJournal {
		return s.journal.Vector(int(p.number))
	}
	return s.reader.Vector(s.tables[p.table], int(p.number))
}
