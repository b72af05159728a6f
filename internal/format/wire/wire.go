// Package wire writes and reads the records of an index. A number is an unsigned
// varint, as in encoding/binary; a string is its length and then its bytes; a
// list is its length and then its items.
package wire

import (
	"encoding/binary"
	"errors"
)

// ErrMalformed is the error for bytes that no Encoder wrote.
var ErrMalformed = errors.New("malformed record")

// An Encoder is the bytes written so far.
type Encoder []byte

// Uint64 writes any number.
func (e *Encoder) Uint64(n uint64) { *e = binary.AppendUvarint(*e, n) }

// Int64 writes a size or an offset.
func (e *Encoder) Int64(n int64) { e.Uint64(uint64(n)) }

// Int writes a count.
func (e *Encoder) Int(n int) { e.Uint64(uint64(n)) }

// Bool writes 0 or 1.
func (e *Encoder) Bool(b bool) {
	if b {
		e.Int(1)
	} else {
		e.Int(0)
	}
}

// Text writes a string.
func (e *Encoder) Text(s string) {
	e.Int(len(s))
	*e = append(*e, s...)
}

// WriteList writes the length of items, then each of them with write.
func WriteList[T any](e *Encoder, items []T, write func(T)) {
	e.Int(len(items))
	for _, item := range items {
		write(item)
	}
}

// A Decoder reads what an Encoder wrote. After the first fault it returns zero
// values, so a caller reads a whole record and then checks Err once.
type Decoder struct {
	rest   []byte
	failed bool
}

// NewDecoder returns a Decoder of data.
func NewDecoder(data []byte) *Decoder { return &Decoder{rest: data} }

// Require records a fault unless ok.
func (d *Decoder) Require(ok bool) {
	if !ok {
		d.rest, d.failed = nil, true
	}
}

// Err returns ErrMalformed if there has been a fault.
func (d *Decoder) Err() error {
	if d.failed {
		return ErrMalformed
	}
	return nil
}

// Uint64 reads any number.
func (d *Decoder) Uint64() uint64 {
	n, size := binary.Uvarint(d.rest)
	d.Require(size > 0)
	if d.failed {
		return 0
	}
	d.rest = d.rest[size:]
	return n
}

func (d *Decoder) below(limit uint64) uint64 {
	n := d.Uint64()
	d.Require(n < limit)
	if d.failed {
		return 0
	}
	return n
}

// Int64 reads a size or an offset, small enough that adding a few cannot overflow.
func (d *Decoder) Int64() int64 { return int64(d.below(1 << 56)) }

// Int reads a count that fits 31 bits.
func (d *Decoder) Int() int { return int(d.below(1 << 31)) }

// Bool reads 0 or 1.
func (d *Decoder) Bool() bool { return d.below(2) == 1 }

// length reads the number of items that follow, each at least a byte long.
func (d *Decoder) length() int {
	n := d.Int()
	d.Require(n <= len(d.rest))
	if d.failed {
		return 0
	}
	return n
}

// Text reads a string.
func (d *Decoder) Text() string {
	n := d.length()
	s := string(d.rest[:n])
	d.rest = d.rest[n:]
	return s
}

// ReadList reads a list, calling read to decode each item.
func ReadList[T any](d *Decoder, read func() T) []T {
	n := d.length()
	if n == 0 {
		return nil
	}
	items := make([]T, n)
	for i := range items {
		items[i] = read()
	}
	return items
}

// More reports whether any bytes are left. A record can gain fields at its end, which an
// older record then lacks.
func (d *Decoder) More() bool { return len(d.rest) > 0 }
