package wordindex

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/concord-search/concord/internal/test/testkit"
)

func TestPostingMayLagBehindNumbering(t *testing.T) {
	const pieceSize = 10_000
	text := oddText(rand.New(rand.NewPCG(1, 2)), 3000)
	limits := Limits{Texts: 3000, Size: 200_000, Trifle: 1 << 20}
	want, parts := build(t, text, limits, pieceSize)
	if len(parts) < 3 {
		t.Fatalf("the text makes only %d parts", len(parts))
	}

	b := NewBuilder(t.Context(), limits, 2, nil)
	posts := make(chan func(), 8)
	go func() {
		defer close(posts)
		var offset int64
		for piece := range slices.Chunk([]byte(text), pieceSize) {
			posts <- b.Add(piece, documentStarts(piece, offset))
			offset += int64(len(piece))
		}
	}()
	for post := range posts {
		post()
	}
	b.Finish(nil)
	var got bytes.Buffer
	testkit.Must(t, b.Drain(&got))
	if !bytes.Equal(got.Bytes(), want) {
		t.Error("the stages give another index when they run side by side")
	}
}
