package update

import (
	"github.com/concord-search/concord/internal/format/catalog"
	"github.com/concord-search/concord/internal/text/words"
)

const (
	// bytesPerLayerWord is about the room that one word takes in a layer.
	bytesPerLayerWord = 40
	// The layer of changes is joined to the base once it would pass 1/baseToChanges of it.
	baseToChanges = 16
)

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
		toCount = catalog.Append(toCount, u.gone[i].extent())
	}
	if u.recountWords || u.Compact {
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
