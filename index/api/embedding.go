package api

import "context"

// An Embedder returns a vector for each text, from the model with some name. The vectors may have any length but the
// same dimensions. It must be safe for concurrent use, and does its own retrying: an error is final.
type Embedder func(ctx context.Context, model string, texts []string) ([][]float32, error)

// An Embedding says how an index turns text into vectors, for [RankQuery.Meaning].
type Embedding struct {
	Model string // This is the name that the [Embedder] is given. With "", the index has no vectors.
	// Some models were trained with a prefix on what is searched and on what is asked, such as "passage: " and "query: ".
	TextPrefix, QueryPrefix string
}

// An EmbedError is a failure of an [Embedder], or a result of one that makes no sense.
type EmbedError struct{ Err error }

func (e *EmbedError) Error() string { return e.Err.Error() }
func (e *EmbedError) Unwrap() error { return e.Err }
