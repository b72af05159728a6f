// Package position describes places in UTF-8 text: ranges of bytes, lines and columns.
package position

// A Span is the bytes of a text from one offset up to another.
type Span struct{ From, To int64 }

// Size returns the length of the span.
func (s Span) Size() int64 { return s.To - s.From }

// Clamp returns the part of [from, to) that is in the span.
func (s Span) Clamp(from, to int64) Span {
	return Span{min(max(from, s.From), s.To), min(max(to, s.From), s.To)}
}
