package api

import (
	"slices"
	"time"

	"github.com/concord-search/concord/matcher"
)

// The limits of a [Query].
const (
	MaxPatternSize = 64 << 10 // The bytes in one pattern.
	MaxPatterns    = 1_000_000
	MaxBatchSize   = 256 << 20 // The bytes in all the patterns together.
	MaxEdits       = 8

	MaxMultilineMatch = 64 << 10 // The bytes in a match under [Query.Multiline].
)

// Values of [Query.Within].
const (
	DefaultWithin = 200 // What the commands use.
	Touching      = -1  // No byte may lie between the two matches.
)

// A Kind says how a pattern is read.
type Kind int

// The kinds of pattern.
const (
	// Literal matches the same text.
	Literal Kind = iota

	// Regexp matches an RE2 expression within one line, leftmost and not overlapping.
	// Empty matches are not reported, but count for [Query.Lines]. Under [Query.Loose] it runs over a folded paragraph at a time.
	Regexp

	// Approximate matches within [Query.Edits] insertions, deletions and substitutions of
	// characters. Of overlapping candidates the closest is reported, then the
	// leftmost, then the longest.
	Approximate

	// Hamming matches within [Query.Edits] substitutions, at every position.
	Hamming
)

// An Order is an order of matches. All but the first put each pattern's matches together, and compare up
// to ten loosely folded words, the nearest to the match first. Many matches are sorted in the temporary directory.
type Order int

// The orders.
const (
	ByPosition Order = iota // By path, position and pattern.
	ByLeft                  // By the words before a match.
	ByRight                 // By the words after a match.
	ByMatch                 // By the match's own words.
)

// ParseOrder returns the order called "left", "right" or "match".
func ParseOrder(name string) (Order, error) {
	if order := slices.Index([]string{ByLeft: "left", ByRight: "right", ByMatch: "match"}, name); order > 0 {
		return Order(order), nil
	}
	return ByPosition, refuse("%q is not left, right or match", name)
}

// A Query says what to find. Each pattern gets exactly the answer that it would get alone, except under Longest.
type Query struct {
	Patterns []string
	Kind     Kind
	Edits    int // The most edits in a match, for [Approximate] and [Hamming].

	IgnoreCase bool // Ignore case, under Unicode simple case folding.
	SmartCase  bool // Ignore case in each pattern that has no capital letter.
	Loose      bool // Ignore case, accents, forms of quotes and dashes, and how text is spaced or wrapped.
	// Letters ignores all that Loose does, and then all but letters and digits. A quotation is
	// found without its punctuation, and "today" finds "to-day". A match runs from its first
	// letter to its last.
	Letters bool
	// WholeWords keeps the matches that no letter, digit or combining mark touches. In scripts
	// without spaces, such as Chinese, every letter counts as a word. No word starts or ends inside
	// a character that folds to several, such as æ.
	WholeWords bool
	// WholeLines keeps the matches that are one whole line. Under Loose the line may have white space at its
	// ends, and under Letters anything but letters and digits. Under Multiline a match may be several lines.
	WholeLines bool

	// Multiline lets a match of an expression cross line ends, which \n then matches whatever their
	// kind. Such a match is at most [MaxMultilineMatch] bytes.
	Multiline bool
	// NoUnicode keeps \w, \s and \b in an expression to ASCII. Otherwise they know every script.
	NoUnicode bool

	// Longest keeps matches that do not overlap, whichever patterns they are of: the leftmost, then the
	// longest, then the closest, then that of the first pattern. A pattern that is repeated gets the
	// same matches each time. Near, Lines, Invert and the limits apply to the matches that are kept.
	Longest bool

	// Lines finds the lines that have some part of a match of any pattern, each once and whole. Invert finds
	// the other lines, with Lines or without. Each line is a match of the first pattern, and the limits count lines.
	Lines, Invert bool

	// Near, unless empty, keeps the matches that have a separate match of it at most
	// Within bytes before or after them. Each text of AlsoNear must be as near.
	//
	// Set Within with them, to [DefaultWithin] for example. At 0 the texts must touch the match. Since a 0
	// is mostly an oversight, it gives a [*QueryError] if it alone is why nothing is found. [Touching] never does.
	Near     string
	AlsoNear []string
	Within   int64

	// And and Not keep the documents that have a match of each text of And, and of no text of
	// Not. Like those of Near, the texts are matched as the patterns are.
	And, Not []string

	// Globs restrict the documents. One with no slash matches a file or folder name, and
	// one with a slash the end of a path. Folders above a root count only if the glob spells
	// out the way to it. A leading ! excludes, and the last glob that matches decides.
	Globs []string
	// Filter restricts the documents by their authors and titles.
	Filter Filter

	// Document, unless nil, is the only one to search. It must come from the same [Corpus].
	Document *Document

	// Offset passes over the first matches of each pattern, and Limit, unless 0, stops
	// after that many more.
	Offset, Limit int64
	// PerDocument, unless 0, is the most matches of each pattern in one document.
	PerDocument int64

	// Order is the order of the matches from [Corpus.Search]. Offset and Limit apply to it.
	Order Order
	// CountWords makes [Corpus.CountByDocument] read each document that it yields, to count its words.
	CountWords bool
	// OffsetsOnly spares [Corpus.Search] the lines, columns and text of matches.
	OffsetsOnly bool

	// The rest change how the answer is found, and never what it is.

	Matcher matcher.Algorithm // The algorithm that scans. "" means [matcher.Auto].
	Workers int               // The number of goroutines. With 0, there is one for each core.
	NoSieve bool              // Read all of the text, and not only the blocks that the index admits.
	Stats   *Stats            // Unless it is nil, it is filled in when the search ends.
}

// Stats is the work that a search did.
type Stats struct {
	// Matcher names the algorithms that ran, such as "simd" or "simd+regexp". It is "none"
	// if the sieve left nothing to search.
	Matcher            string
	ChunksRead, Chunks int64 // The chunks that were read, and all that hold live documents.
	BytesRead, Bytes   int64 // The bytes of text that were read, and all that there are.
	Elapsed            time.Duration
}
