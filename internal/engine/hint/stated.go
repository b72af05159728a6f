package hint

import (
	"cmp"
	"math"
	"strings"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/text/fold"
)

func (in *inquiry) nearestAuthor() (string, api.Retry, error) {
	f := in.Query.Filter
	author, err := in.nearestStated(f.Authors, api.Filter{Titles: f.Titles}, func(d *api.Document) string { return d.Author })
	return author, api.Retry{Filter: api.Filter{Authors: []string{author}}}, err
}

func (in *inquiry) nearestTitle() (string, api.Retry, error) {
	f := in.Query.Filter
	title, err := in.nearestStated(f.Titles, api.Filter{Authors: f.Authors}, func(d *api.Document) string { return d.Title })
	return title, api.Retry{Filter: api.Filter{Titles: []string{title}}}, err
}

// nearestStated returns the author or the title that is most like one of some texts, or "". It looks only at the
// documents that the rest of the request admits.
func (in *inquiry) nearestStated(typed []string, rest api.Filter, stated func(*api.Document) string) (nearest string, _ error) {
	const mostCompared = 20_000 // A hint must stay quick among a million records.
	least := math.Inf(1)
	isCompared := map[string]bool{"": true}
	for d, err := range in.documents(in.Query.Globs, rest) {
		if err != nil {
			return "", err
		} else if len(isCompared) > mostCompared {
			break
		}
		name := stated(d)
		if isCompared[name] {
			continue
		}
		isCompared[name] = true
		for _, text := range typed {
			if distance := wordsDistance(text, name); distance < least {
				nearest, least = name, distance
			}
		}
	}
	return nearest, nil
}

// wordsDistance returns the edits from each typed word to the nearest word of a name, in all. So "Dickens, Charles" is
// near to "Charles Dickens". The distance is infinite if some word is like none.
func wordsDistance(typed, name string) (sum float64) {
	words := func(text string) []string {
		return strings.FieldsFunc(fold.Loose.String(text), func(r rune) bool { return !fold.IsWordRune(r) })
	}
	others := words(name)
	for _, word := range words(typed) {
		least := math.Inf(1)
		for _, other := range others {
			least = min(least, nameDistance(word, other))
		}
		sum += least
	}
	return cmp.Or(sum, float64(len(others))/100) // Of names that have every word, the shortest is nearest.
}
