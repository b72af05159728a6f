package hint

import (
	"cmp"
	"math"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/concord-search/concord/fuzzy"
	"github.com/concord-search/concord/internal/text/fold"
)

// nearestNames returns the names in some paths that resemble a glob, the nearest first.
func nearestNames(glob string, paths []string) []string {
	const wildcards = "*?"
	typed := path.Base(strings.TrimRight(glob, "/"+wildcards))
	wantsExtension := strings.HasPrefix(typed, "*.")
	typed = fold.Loose.String(strings.Trim(typed, wildcards))
	distances := map[string]float64{}
	consider := func(name, glob string) {
		if _, isKnown := distances[glob]; !isKnown {
			distances[glob] = nameDistance(typed, fold.Loose.String(name))
		}
	}
	for _, each := range paths {
		if extension := filepath.Ext(each); wantsExtension || strings.EqualFold(strings.TrimPrefix(extension, "."), strings.TrimPrefix(typed, ".")) {
			consider(extension, "*"+extension)
			continue
		}
		for name := range strings.SplitSeq(filepath.ToSlash(each), "/") {
			consider(name, name)
		}
	}
	var names []string
	for name, distance := range distances {
		if distance < math.Inf(1) {
			names = append(names, name)
		}
	}
	slices.SortFunc(names, func(a, b string) int {
		return cmp.Or(cmp.Compare(distances[a], distances[b]), cmp.Compare(len(a), len(b)), cmp.Compare(a, b))
	})
	return names
}

// nameDistance returns the edits from what was typed to a name, with or without its extension. A part of the name counts
// as half an edit. The distance is infinite if the two are not alike.
func nameDistance(typed, name string) float64 {
	distance := math.Inf(1)
	if typed == "" || name == "" {
		return distance
	}
	if hasInOrder(name, strings.Split(typed, "*")) {
		distance = 0.5
	}
	length := utf8.RuneCountInString(typed)
	most := max(length/3, 1)
	for _, form := range [...]string{name, strings.TrimSuffix(name, path.Ext(name))} {
		if gap := utf8.RuneCountInString(form) - length; max(gap, -gap) > most {
			continue
		}
		if edits := fuzzy.Damerau(typed, form); edits <= most {
			distance = min(distance, float64(edits))
		}
	}
	return distance
}

func hasInOrder(name string, parts []string) bool {
	for _, part := range parts {
		var isFound bool
		if _, name, isFound = strings.Cut(name, part); !isFound {
			return false
		}
	}
	return true
}
