package embed

import (
	"bytes"
	"cmp"
	"context"
	"hash/fnv"
	"slices"
	"unicode"

	"github.com/concord-search/concord/internal/format/catalog"
	"github.com/concord-search/concord/internal/format/segment"
	"github.com/concord-search/concord/internal/format/vectors"
	"github.com/concord-search/concord/internal/text/fold"
	"github.com/concord-search/concord/internal/text/position"
	"github.com/concord-search/concord/internal/text/sentence"
)

// cut returns the units of the live documents of a segment, in the order of its text.
func cut(ctx context.Context, c *catalog.Catalog, s *segment.Segment) (units []vectors.Unit, _ error) {
	extents := slices.DeleteFunc(slices.Clone(c.Extents), func(x catalog.Extent) bool { return x.Segment != s })
	slices.SortFunc(extents, func(a, b catalog.Extent) int { return a.First - b.First })
	var directory segment.Directory
	text := segment.TextReader{Segment: s}
	for id := range catalog.Documents(extents) {
		document, err := directory.Entry(s, id.Number)
		if err == nil {
			units, err = appendUnits(ctx, units, &text, document)
		}
		if err != nil {
			return nil, err
		}
	}
	return units, nil
}

// appendUnits appends the units of one document. It leaves out those with no letter or digit, which mean nothing.
func appendUnits(ctx context.Context, units []vectors.Unit, text *segment.TextReader, document segment.Entry) ([]vectors.Unit, error) {
	const readSize = 256 << 10
	followsOn := false
	for at := document.From; at < document.To; {
		end := min(at+readSize, document.To)
		rest, err := text.Read(at, end)
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return nil, err
		}
		for {
			rest = bytes.TrimLeftFunc(rest, isBlank)
			at = end - int64(len(rest))
			if len(rest) == 0 || len(rest) < sentence.UnitLookAhead && end < document.To {
				break
			}
			size := sentence.UnitSize(rest[:min(len(rest), sentence.UnitLookAhead)])
			if own := bytes.TrimRightFunc(rest[:size], isBlank); bytes.ContainsFunc(own, fold.IsWordRune) {
				span := position.Span{From: at, To: at + int64(len(own))}
				units = append(units, vectors.Unit{Span: span, Hash: hashOf(own), Document: document.Number, FollowsOn: followsOn})
				followsOn = true
			}
			rest = rest[size:]
		}
	}
	return units, nil
}

func isBlank(r rune) bool { return unicode.IsSpace(r) || r == '\uFEFF' }

// hashOf returns the same hash for texts that a model is given alike.
func hashOf(text []byte) uint64 {
	hash := fnv.New64a()
	_, _ = hash.Write([]byte(Tidy(string(text)))) // A hash never fails.
	return hash.Sum64()
}
