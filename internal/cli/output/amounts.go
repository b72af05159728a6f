package output

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/source/filetype"
	"github.com/concord-search/concord/internal/source/walk"
)

// Size formats a number of bytes in a unit that is easy to read.
func Size(bytes int64) string {
	if bytes < 1000 {
		return Plural(bytes, "byte")
	}
	size, unit := float64(bytes)/1000, 0
	for ; size >= 999.95 && unit < 3; unit++ {
		size /= 1000
	}
	return fmt.Sprintf("%.1f %cB", size, "kMGT"[unit])
}

// Plural returns a number and its noun.
func Plural[N int | int64](n N, noun string) string {
	switch {
	case n == 1:
		return "1 " + noun
	case strings.HasSuffix(noun, "ch"):
		return fmt.Sprintf("%d %ses", n, noun)
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// Skips says how many files were skipped for each kind of reason, in the order given, and
// then how many symbolic links were skipped.
func Skips(skips []index.Skip, order ...index.SkipKind) string {
	counts := map[index.SkipKind]int{}
	formats := map[filetype.Refusal]int{}
	links := 0
	unfollowed := false
	for _, skip := range skips {
		switch {
		case skip.IsLink():
			links++
			unfollowed = unfollowed || skip.Reason == walk.Link
		case skip.Kind == index.Binary && skip.Reason != index.ErrBinary.Error():
			formats[filetype.Refusal(skip.Reason)]++
		default:
			counts[skip.Kind]++
		}
	}
	names := [...]string{
		index.Ignored: "hidden or ignored", index.Binary: "binary", index.NeedsExtractor: "that only indexer reads", index.Unreadable: "unreadable",
	}
	var parts []string
	for _, kind := range order {
		if counts[kind] > 0 {
			parts = append(parts, fmt.Sprint(counts[kind], " ", names[kind]))
		}
		if kind == index.Binary {
			parts = append(parts, countedFormats(formats)...)
		}
	}
	if unfollowed {
		parts = append(parts, Plural(links, "symbolic link")+" (see --follow)")
	} else if links > 0 {
		parts = append(parts, Plural(links, "symbolic link"))
	}
	return strings.Join(parts, ", ")
}

// countedFormats says how many files of each known format were skipped, and which flag would read them.
func countedFormats(formats map[filetype.Refusal]int) (parts []string) {
	for _, refusal := range slices.Sorted(maps.Keys(formats)) {
		name, flag := refusal.Parts()
		part := Plural(formats[refusal], name)
		if flag != "" {
			part += " (see indexer " + flag + ")"
		}
		parts = append(parts, part)
	}
	return parts
}

// Doubts names the first few files whose encodings were hard to guess, and says how to name the encoding.
func Doubts(paths []string) string {
	const maxNamed = 3
	var names []string
	for _, path := range paths[:min(len(paths), maxNamed)] {
		names = append(names, FromHere().Show(path))
	}
	if more := len(paths) - len(names); more > 0 {
		names = append(names, fmt.Sprint("and ", more, " more"))
	}
	return "doubtful encoding: " + strings.Join(names, ", ") + "; name the right one with --encoding"
}
