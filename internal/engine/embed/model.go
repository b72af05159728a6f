package embed

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/format/vectors"
)

// TestSentence is the sentence whose vector identifies a model. A server may ignore the name that it is sent, so the name
// proves nothing. The sentence is part of the index format.
const TestSentence = "The quiet harbour town counted its boats before the storm."

// Ask returns the embeddings of some texts, all with the same dimensions. A failure is an [*api.EmbedError].
func Ask(ctx context.Context, embedder api.Embedder, model string, texts []string) ([][]float32, error) {
	if embedder == nil {
		return nil, errNoEmbedder
	}
	embeddings, err := embedder(ctx, model, texts)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	} else if err == nil && len(embeddings) != len(texts) {
		err = fmt.Errorf("%d texts were given %d vectors", len(texts), len(embeddings))
	}
	for i := 1; i < len(embeddings) && err == nil; i++ {
		if len(embeddings[i]) != len(embeddings[0]) {
			err = errDimensions
		}
	}
	if err != nil {
		return nil, &api.EmbedError{Err: err}
	}
	return embeddings, nil
}

var (
	errNoEmbedder = &api.EmbedError{Err: errors.New("no Embedder was given")}
	errDimensions = errors.New("the vectors differ in their dimensions")
)

// askForVectors is Ask with the embeddings made ready to be stored.
func askForVectors(ctx context.Context, embedder api.Embedder, model string, texts []string) ([]vectors.Vector, error) {
	embeddings, err := Ask(ctx, embedder, model, texts)
	if err != nil {
		return nil, err
	}
	all := make([]vectors.Vector, len(embeddings))
	for i, embedding := range embeddings {
		if all[i], err = vectors.New(embedding); err != nil {
			return nil, &api.EmbedError{Err: err}
		}
	}
	return all, nil
}

// Tidy returns a text as a model is given it: valid UTF-8, with single spaces.
func Tidy(text string) string {
	return strings.Join(strings.Fields(strings.ToValidUTF8(strings.TrimPrefix(text, "\uFEFF"), " ")), " ")
}

// OtherModelError returns the error for vectors that do not come from the model of an index.
func OtherModelError(model string) error {
	return fmt.Errorf("the embedding server has another model than %q, which the index was built with; serve that one, "+
		"or embed the text anew with indexer --embed and another name", model)
}
