package extractproc

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/format/wire"
)

// Embed is an [index.Embedder].
func (c *Client) Embed(ctx context.Context, model string, texts []string) ([][]float32, error) {
	s, err := c.take()
	if err != nil {
		return nil, fmt.Errorf("only indexer can ask the embedding server, and %w", err)
	}
	d, err := s.talk(ctx, func() (*wire.Decoder, error) {
		var e wire.Encoder
		e.Text(model)
		wire.WriteList(&e, texts, e.Text)
		if err := cmp.Or(send(s.in, embedRequest, e), s.in.Flush()); err != nil {
			return nil, err
		}
		kind, err := receive(s.out, &s.buffer)
		if err == nil && kind != embedded {
			err = errGarbled
		}
		return wire.NewDecoder(s.buffer.Bytes()), err
	})
	if err != nil {
		return nil, fmt.Errorf("the indexer that was asking the embedding server failed: %w", err)
	}
	defer c.giveBack(s)
	if message := d.Text(); message != "" {
		return nil, errors.New(message)
	}
	vectors := wire.ReadList(d, func() []float32 {
		return wire.ReadList(d, func() float32 { return math.Float32frombits(uint32(d.Uint64())) })
	})
	return vectors, d.Err()
}

func respondWithVectors(ctx context.Context, d *wire.Decoder, embed index.Embedder) (e wire.Encoder) {
	model, texts := d.Text(), wire.ReadList(d, d.Text)
	vectors, err := embed(ctx, model, texts)
	if err != nil {
		e.Text(err.Error())
		return e
	}
	e.Text("")
	wire.WriteList(&e, vectors, func(vector []float32) {
		wire.WriteList(&e, vector, func(x float32) { e.Uint64(uint64(math.Float32bits(x))) })
	})
	return e
}
