// Package vectors stores what the text of a segment means, as an embedding model sees it.
//
// The text is cut into units of a few sentences, and each unit has a vector. A [Table] lists those of one segment in
// the order of the text (table.go). A search compares a [Query] with every one of them: at a byte for each
// dimension that is bound by memory, and it is exact. A [Journal] keeps the vectors that are in no table yet (journal.go).
package vectors

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/concord-search/concord/internal/algo/simd"
)

const (
	// maxDimensions and maxWeight keep a dot product within 31 bits.
	maxDimensions = 8192
	maxWeight     = 2047

	scaleSize = 4

	// sameModel is the least cosine between two vectors of one text from one model. Another build of a model, or
	// another precision, gives about 0.99, and another model about 0.
	sameModel = 0.95
)

// A Vector is of unit length, or is zero. It is a scale (a little-endian float32), and then a signed byte for each
// dimension, which is multiplied by that. Zeros pad the dimensions to a multiple of 16.
type Vector []byte

// New returns the Vector that points the same way as an embedding.
func New(embedding []float32) (Vector, error) {
	largest, err := largestOf(embedding)
	if err != nil {
		return nil, err
	}
	v := make(Vector, scaleSize+padded(len(embedding)))
	var squares float64
	for i := 0; i < len(embedding) && largest > 0; i++ {
		rounded := math.Round(float64(embedding[i]) / largest * math.MaxInt8)
		v[scaleSize+i] = byte(int8(rounded))
		squares += rounded * rounded
	}
	binary.LittleEndian.PutUint32(v, math.Float32bits(inverseRoot(squares)))
	return v, nil
}

func largestOf(embedding []float32) (largest float64, _ error) {
	if len(embedding) == 0 || len(embedding) > maxDimensions {
		return 0, fmt.Errorf("a vector has %d dimensions; it must have from 1 to %d", len(embedding), maxDimensions)
	}
	for _, x := range embedding {
		largest = max(largest, math.Abs(float64(x)))
	}
	if math.IsNaN(largest) || math.IsInf(largest, 0) {
		return 0, errors.New("a vector has a number that is not finite")
	}
	return largest, nil
}

func padded(dimensions int) int { return (dimensions + simd.DotStep - 1) / simd.DotStep * simd.DotStep }

func inverseRoot(squares float64) float32 {
	if squares == 0 {
		return 0
	}
	return float32(1 / math.Sqrt(squares))
}

// IsWellFormed reports whether the vector has a size that New gives.
func (v Vector) IsWellFormed() bool {
	dimensions := len(v) - scaleSize
	return dimensions > 0 && dimensions <= maxDimensions && dimensions == padded(dimensions)
}

func (v Vector) scale() float32 { return math.Float32frombits(binary.LittleEndian.Uint32(v)) }

// query returns the Query that points the same way.
func (v Vector) query(buffer []int16) Query {
	weights := slices.Grow(buffer[:0], len(v)-scaleSize)
	for _, b := range v[scaleSize:] {
		weights = append(weights, int16(int8(b)))
	}
	return Query{weights, v.scale()}
}

// IsLike reports whether two vectors of the same text may have come from the same model.
func (v Vector) IsLike(other Vector) bool {
	return len(v) == len(other) && (slices.Equal(v, other) || v.query(nil).Cosine(other) >= sameModel)
}

// A Query is a vector that is compared with many. It is more precise than those that are stored.
type Query struct {
	weights []int16
	scale   float32
}

// NewQuery returns the Query that points the same way as an embedding.
func NewQuery(embedding []float32) (Query, error) {
	largest, err := largestOf(embedding)
	if err != nil {
		return Query{}, err
	}
	weights := make([]int16, padded(len(embedding)))
	var squares float64
	for i := 0; i < len(embedding) && largest > 0; i++ {
		rounded := math.Round(float64(embedding[i]) / largest * maxWeight)
		weights[i] = int16(rounded)
		squares += rounded * rounded
	}
	return Query{weights, inverseRoot(squares)}, nil
}

// Fits reports whether a vector has as many dimensions as the query.
func (q Query) Fits(v Vector) bool { return len(v) == scaleSize+len(q.weights) }

// Cosine returns the cosine of the angle to a vector that fits.
func (q Query) Cosine(v Vector) float32 {
	return float32(simd.Dot(v[scaleSize:], q.weights)) * v.scale() * q.scale
}
