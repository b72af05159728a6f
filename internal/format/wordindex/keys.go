package wordindex

import (
	"bytes"
	"encoding/binary"
)

// A key is a text that is loosely folded. It is there as a token, as a word, as a stretch, or mostly as all three.
// Its entry is these, with numbers as unsigned varints:
//
//	a byte     how much it shares with the key before it in the block (4 high bits), and the size of the
//	           rest (4 low bits). A 15 is followed by a number that is added to it
//	the rest of the key
//	a number   the size of its list of postings <<5 | the coding of that
//	a number   how many documents have it as a word <<2 | whether the part's first does <<1 | whether its last does
//	for each spelling, a number: its count <<5 | whether another follows <<4 | its use <<2 | its shape.
//	           A spelling of the last shape is followed by its size and its bytes. With no spelling, the number is 0

// EmptyKey is the key of the texts that fold to nothing. It sorts before every other.
const EmptyKey = "\x01"

// A Use says as what a spelling has been counted.
type Use uint8

// The uses. A stretch that is just one word has both.
const (
	AsStretch Use = 1 << iota // It has been counted as a stretch, in the sense of package words.
	AsWord                    // It has been counted as a word of a word list.
)

// A shape says how a spelling follows from its key.
type shape uint8

const (
	sameAsKey   shape = iota
	capitalised       // The first byte is an ASCII letter, in upper case.
	upperCase         // Every ASCII letter is in upper case.
	spelledOut
)

// An Entry is what a part knows of one key.
type Entry struct {
	Key       []byte
	Spellings []Spelling
	// Documents is how many documents have the key as a word. The first and the last of the part may go on in other parts.
	Documents       int64
	InFirst, InLast bool

	list list
}

// IsToken reports whether the key occurs as a token, and so has postings.
func (e *Entry) IsToken() bool { return e.list.size > 0 }

// A Spelling is one way in which a key is written in the text.
type Spelling struct {
	Count int64
	Use   Use

	shape shape
	text  []byte // It is set only if the shape is spelledOut.
}

// Append appends the text of a spelling of some key.
func (s *Spelling) Append(text, key []byte) []byte {
	if s.shape == spelledOut {
		return append(text, s.text...)
	}
	start := len(text)
	text = append(text, key...)
	switch s.shape {
	case capitalised:
		text[start] = upper(text[start])
	case upperCase:
		for i := start; i < len(text); i++ {
			text[i] = upper(text[i])
		}
	}
	return text
}

func upper(b byte) byte {
	if b-'a' < 26 {
		return b - 'a' + 'A'
	}
	return b
}

func newSpelling(text, key []byte, use Use, count int64) Spelling {
	s := Spelling{Count: count, Use: use}
	var buffer [32]byte
	for s.shape < spelledOut && (len(text) != len(key) || !bytes.Equal(s.Append(buffer[:0], key), text)) {
		s.shape++
	}
	if s.shape == spelledOut {
		s.text = text
	}
	return s
}

const longSize = 15

// append appends the stored form of an entry, given the key before it in its block.
func (e *Entry) append(out, before []byte) []byte {
	shared := 0
	for shared < min(len(before), len(e.Key)) && before[shared] == e.Key[shared] {
		shared++
	}
	rest := len(e.Key) - shared
	out = append(out, byte(min(shared, longSize)<<4|min(rest, longSize)))
	for _, size := range [...]int{shared, rest} {
		if size >= longSize {
			out = binary.AppendUvarint(out, uint64(size-longSize))
		}
	}
	out = append(out, e.Key[shared:]...)
	out = binary.AppendUvarint(out, uint64(e.list.size)<<codingBits|uint64(e.list.coding))
	out = binary.AppendUvarint(out, uint64(e.Documents)<<2|bit(e.InFirst)<<1|bit(e.InLast))
	if len(e.Spellings) == 0 {
		return append(out, 0)
	}
	for i, s := range e.Spellings {
		out = binary.AppendUvarint(out, uint64(s.Count)<<5|bit(i+1 < len(e.Spellings))<<4|uint64(s.Use)<<2|uint64(s.shape))
		if s.shape == spelledOut {
			out = append(binary.AppendUvarint(out, uint64(len(s.text))), s.text...)
		}
	}
	return out
}

func bit(b bool) uint64 {
	if b {
		return 1
	}
	return 0
}

// An entryDecoder reads stored entries. It is like a wire.Decoder, but quick enough for millions of them.
type entryDecoder struct {
	data   []byte
	at     int
	failed bool
}

func (d *entryDecoder) number() uint64 {
	if d.at < len(d.data) && d.data[d.at] < 0x80 {
		d.at++
		return uint64(d.data[d.at-1])
	}
	return d.longNumber()
}

func (d *entryDecoder) longNumber() uint64 {
	n, size := binary.Uvarint(d.data[d.at:])
	if size <= 0 || n > 1<<56 {
		d.failed = true
		return 0
	}
	d.at += size
	return n
}

func (d *entryDecoder) bytes(size uint64) []byte {
	if size > uint64(len(d.data)-d.at) {
		d.failed = true
		return nil
	}
	d.at += int(size)
	return d.data[d.at-int(size) : d.at]
}

// next turns an entry into the one that follows it. There is at least one more byte.
func (d *entryDecoder) next(e *Entry) {
	shared, rest := uint64(d.data[d.at]>>4), uint64(d.data[d.at]&longSize)
	d.at++
	if shared == longSize {
		shared += d.number()
	}
	if rest == longSize {
		rest += d.number()
	}
	e.Key = append(e.Key[:min(shared, uint64(len(e.Key)))], d.bytes(rest)...)
	d.failed = d.failed || len(e.Key) == 0

	n := d.number()
	e.list = list{e.list.offset + e.list.size, int64(n >> codingBits), uint8(n & asBitmap)}
	n = d.number()
	e.Documents, e.InFirst, e.InLast = int64(n>>2), n&2 != 0, n&1 != 0

	e.Spellings = e.Spellings[:0]
	for n = d.number(); n != 0; n = d.number() {
		s := Spelling{Count: int64(n >> 5), Use: Use(n >> 2 & 3), shape: shape(n & 3)}
		if s.shape == spelledOut {
			s.text = d.bytes(d.number())
		}
		e.Spellings = append(e.Spellings, s)
		if n>>4&1 == 0 {
			break
		}
	}
}
