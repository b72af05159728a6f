package grep

import (
	"context"

	"github.com/concord-search/concord/fuzzy"
	"github.com/concord-search/concord/internal/base/fanout"
	"github.com/concord-search/concord/internal/engine/search"
	"github.com/concord-search/concord/internal/text/words"
)

// readDictionary reads all the files, and returns their words.
func (f *Files) readDictionary(ctx context.Context) (*fuzzy.Dictionary, error) {
	counter := words.NewCounter()
	texts := make([]fileText, fanout.Workers(f.options.Workers))
	tallies := make([]*words.Tally, len(texts))
	err := fanout.Each(ctx, len(texts), len(f.files), func(worker, i int) error {
		if tallies[worker] == nil {
			tallies[worker] = counter.Tally(1)
		}
		count := func(text search.Stream, confirm func() error) error {
			if err := confirm(); err != nil {
				return err
			}
			return countWords(ctx, text, tallies[worker])
		}
		each := &f.files[i]
		err := f.read(ctx, each, &texts[worker], false, count)
		for n := 0; n < len(each.members) && err == nil; n++ {
			err = f.read(ctx, each.members[n], &texts[worker], false, count)
		}
		return err
	})
	for i := range texts {
		texts[i].close()
	}
	if err != nil {
		return nil, err
	}
	for _, tally := range tallies {
		if tally != nil {
			tally.Flush()
		}
	}
	return fuzzy.New(counter.Counts())
}

func countWords(ctx context.Context, stream search.Stream, tally *words.Tally) error {
	defer tally.EndText()
	for at := int64(0); ctx.Err() == nil; at += search.StreamStep {
		text, err := stream.Read(at, at+search.StreamStep)
		if err != nil || len(text) == 0 {
			return err
		}
		_, _ = tally.Write(text) // A Tally never fails.
		stream.Release(at)
	}
	return ctx.Err()
}
