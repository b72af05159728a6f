package rank

import (
	"context"

	"github.com/concord-search/concord/internal/engine/scan"
	"github.com/concord-search/concord/internal/text/clause"
	"github.com/concord-search/concord/internal/text/fold"
	"github.com/concord-search/concord/internal/text/position"
	"github.com/concord-search/concord/matcher"
)

// A phrase is found in two steps. A scan finds the letters of its head, and the phrase is then matched there.
type phrase struct {
	*clause.Phrase
	typed string
	head  scan.Plan
}

func (t *term) setPhrase(typed string) (err error) {
	p := &phrase{Phrase: clause.NewPhrase(typed), typed: typed}
	p.head, err = scan.NewLiteral([]string{p.Head}, scan.Options{Mode: fold.Letters, WholeWords: !p.HasStar, Matcher: matcher.Auto})
	t.phrase = p
	return err
}

// findPhrase adds the hits of a phrase. It scans each document by itself, since a phrase would otherwise match
// across the separator.
func (f *finder) findPhrase(ctx context.Context, number int, p *phrase) error {
	f.phraseText.Segment = f.text.Segment
	f.phrases.Context, f.phrases.Text = ctx, &f.phraseText
	for at := f.wanted.From; at < f.wanted.To; at = f.phrases.Bounds.To + 1 {
		document, err := f.directory.Find(f.text.Segment, at)
		if err != nil {
			return err
		}
		f.phrases.Bounds = document.Span
		f.heads = f.heads[:0]
		if own := document.Clamp(at, f.wanted.To); own.Size() > 0 {
			err = p.head.Scan(&f.phrases, own, func(h scan.Hit) { f.heads = append(f.heads, position.Span{From: h.Start, To: h.End}) })
		}
		for i := 0; i < len(f.heads) && err == nil; i++ {
			err = f.matchPhrase(number, p, document.Span, f.heads[i])
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// matchPhrase adds a hit if a phrase matches where its head has been found.
func (f *finder) matchPhrase(number int, p *phrase, document, head position.Span) error {
	around := document.Clamp(head.From-clause.Context, head.To+clause.Context)
	if p.HasStar {
		around = document.Clamp(around.From, around.To+maxPassage)
	}
	text, err := f.phraseText.Read(around.From, around.To)
	if err != nil {
		return err
	}
	folded := &f.phraseMapping
	folded.Reset(text, fold.Loose)
	start := folded.Position(int(head.From - around.From))
	end, ok := p.Match(folded.Folded, start)
	if !ok {
		return nil
	}
	h := hit{Span: head, from: f.mapping.Position(int(head.From - f.base)), term: number}
	if p.HasStar {
		_, to := folded.Span(start, end)
		h.To = around.From + int64(to)
	}
	f.hits = append(f.hits, h)
	return nil
}
