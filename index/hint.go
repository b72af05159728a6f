package index

import (
	"context"

	"github.com/concord-search/concord/internal/engine/hint"
)

// Hints tells why a request found nothing, or less than was meant. It returns a hint for each cause, the likeliest
// first, and none if no cause can be told. It searches again only if some pattern found nothing, or if the attempt is
// Thorough.
func Hints(ctx context.Context, c Corpus, a Attempt) ([]Hint, error) {
	if files, ok := c.(*Files); ok {
		c = files.files // That can list its paths without reading them.
	}
	return hint.Hints(ctx, c, a)
}
