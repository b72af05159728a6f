package update

import (
	"cmp"

	"golang.org/x/sync/errgroup"

	"github.com/concord-search/concord/internal/format/catalog"
	"github.com/concord-search/concord/internal/format/segment"
	"github.com/concord-search/concord/internal/text/words"
)

const (
	// bytesPerLayerWord is about the room that one word takes in a layer.
	bytesPerLayerWord = 40
	// The layer of changes is joined to the base once it would pass 1/baseToChanges of it.
	baseToChanges = 16
)

// sealLast seals the last segment of an ingest. If that brings the first words of the index, it writes the vocabulary
// meanwhile, since each of the two has steps that keep only one core busy.
func (u *update) sealLast(out *output) error {
	isFirst := len(u.catalog.Vocabulary) == 0 && len(u.live) == 0 && len(u.gone) == 0 && len(out.failed) == 0
	if !isFirst || u.words == nil || u.recountsWords() || u.Workers == 1 || out.builder == nil {
		return out.seal()
	}
	var writing errgroup.Group
	out.builder.Counted = func() {
		writing.Go(func() error {
			counts := u.words.Counts()
			u.words = words.NewCounter()
			layer, err := catalog.WriteVocabulary(u.ctx, u.writer.store, counts)
			u.catalog.Vocabulary = append(u.catalog.Vocabulary, layer)
			return err
		})
	}
	return cmp.Or(out.seal(), writing.Wait())
}

// subtractEarly starts to subtract the words of the documents whose files are about to be read again, so that
// a small refresh uses a second core. It returns a function that waits for that.
func (u *update) subtractEarly(files []segment.Origin) (wait func() error) {
	var extents []catalog.Extent
	for i := 0; i < len(files) && u.words != nil && !u.recountsWords() && u.Workers > 1; i++ {
		if d := u.find(files[i].Path); d != nil && !d.subtracted {
			d.subtracted = true
			extents = catalog.Append(extents, d.extent())
		}
	}
	var counting errgroup.Group
	if len(extents) > 0 {
		counting.Go(func() error { return catalog.CountWords(u.ctx, u.Workers, extents, u.words, -1) })
	}
	return counting.Wait
}

// restoreWords undoes subtractEarly for the documents that have stayed, since their files could not be read.
func (u *update) restoreWords() error {
	var extents []catalog.Extent
	for i := range u.live {
		if d := &u.live[i]; d.subtracted {
			d.subtracted = false
			extents = catalog.Append(extents, d.extent())
		}
	}
	return catalog.CountWords(u.ctx, u.Workers, extents, u.words, 1)
}

func (u *update) recountsWords() bool { return u.recountWords || u.Compact }

// writeVocabulary keeps all the changes since the base layer in one small layer over it, until they are too many
// for that to save time. A deleted document's words count negatively.
func (u *update) writeVocabulary() error {
	if u.words == nil {
		return nil
	}
	layers := u.catalog.Vocabulary
	var toCount []catalog.Extent
	sign := int64(-1)
	for i := range u.gone {
		if !u.gone[i].subtracted {
			toCount = catalog.Append(toCount, u.gone[i].extent())
		}
	}
	if u.recountsWords() {
		u.words = words.NewCounter()
		layers = nil
		toCount = u.catalog.Extents
		sign = 1
	}
	if err := catalog.CountWords(u.ctx, u.Workers, toCount, u.words, sign); err != nil {
		return err
	}
	if len(layers) > 0 && u.words.Len() == 0 {
		return nil
	}
	for len(layers) > 0 {
		top := layers[len(layers)-1]
		if len(layers) == 1 && int64(u.words.Len())*bytesPerLayerWord*baseToChanges < catalog.VocabularySize(top) {
			break
		}
		d, err := catalog.OpenVocabulary(top)
		if err != nil {
			return err
		}
		if err := d.Spellings(u.words.Add); err != nil {
			return err
		}
		layers = layers[:len(layers)-1]
	}
	layer, err := catalog.WriteVocabulary(u.ctx, u.writer.store, u.words.Counts())
	layers = append(layers, layer)
	u.catalog.Vocabulary = layers
	return err
}
