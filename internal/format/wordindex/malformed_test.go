package wordindex

import (
	"errors"
	"math/bits"
	"slices"
	"strings"
	"testing"

	"github.com/concord-search/concord/internal/format/wire"
	"github.com/concord-search/concord/internal/test/testkit"
	"github.com/concord-search/concord/internal/text/words"
)

// sample returns a small stored form with two parts, both codings and every shape, and the size of its text.
func sample(tb testing.TB) (inMemory, int64) {
	text := testkit.Letters(testkit.Seeded(1), "abc  ", 900) + strings.Repeat(" Don't NASA café rock'n'roll"+separator, 100) +
		strings.Repeat("x", words.MaxStretch+1) + " incomprehensibilities incomprehensibility" + separator
	stored, _ := build(tb, text, DefaultLimits, len(text))
	return stored, int64(len(text))
}

// readAll makes every kind of read, and checks that no posting lies outside its part.
func readAll(t *testing.T, stored inMemory, textSize int64) error {
	parts, err := Open(stored, int64(len(stored)), textSize)
	if err != nil {
		return err
	}
	var c Cursor
	variety := make([]byte, (textSize+CellSize-1)/CellSize)
	for _, p := range parts {
		c.Seek(stored, p, []byte("cafe"))
		c.Next()
		err = errors.Join(err, c.Err(), p.Variety(stored, 0, variety))
		for c.Range(stored, p, 0, p.Blocks()); c.Next(); {
			countsOf(&c.Entry)
			cells := make([]uint64, (len(variety)+63)/64)
			err = errors.Join(err, p.Mark(stored, &c.Entry, cells))
			for i, word := range cells {
				if word != 0 && (64*i+bits.TrailingZeros64(word) < p.firstCell() || 64*i+bits.Len64(word) > p.firstCell()+p.cells()) {
					t.Fatalf("%q is posted outside %v", c.Key, p.Span)
				}
			}
		}
		err = errors.Join(err, c.Err())
	}
	return err
}

// Checksums catch damage before it gets here. This is about what the reader does even so.
func TestAnyChangedBitIsReadSafely(t *testing.T) {
	stored, textSize := sample(t)
	testkit.Must(t, readAll(t, stored, textSize))
	for bit := range 8 * len(stored) {
		changed := slices.Clone(stored)
		changed[bit/8] ^= 1 << (bit % 8)
		if err := readAll(t, changed, textSize); err != nil && !errors.Is(err, wire.ErrMalformed) {
			t.Fatalf("bit %d: %v", bit, err)
		}
	}
	for _, err := range []error{readAll(t, nil, textSize), readAll(t, stored[1:], textSize), readAll(t, stored, textSize-1)} {
		if !errors.Is(err, wire.ErrMalformed) {
			t.Errorf("a stored form or a text that is cut short gave %v", err)
		}
	}
}

func FuzzReader(f *testing.F) {
	stored, textSize := sample(f)
	f.Add([]byte(stored))
	f.Fuzz(func(t *testing.T, stored []byte) {
		if err := readAll(t, stored, textSize); err != nil && !errors.Is(err, wire.ErrMalformed) {
			t.Error(err)
		}
	})
}
