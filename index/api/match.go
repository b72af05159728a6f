package api

// A Match is one occurrence of a pattern.
type Match struct {
	Pattern  int // The pattern's position in [Query.Patterns].
	Document *Document

	// Start and End are byte offsets from 0, End excluded. In a UTF-8 file they are offsets
	// in the file, byte order mark included; otherwise in the text as UTF-8.
	Start, End int64

	// Line and Column count from 1, the column in characters.
	Line, Column int64

	// Text is what matched. Before and After are the rest of its first and last
	// line, which CutBefore and CutAfter say was too long to give whole.
	Before, Text, After string
	CutBefore, CutAfter bool

	Distance int    // The number of edits, in an approximate search.
	Page     int    // The page number from 1, in a document that has pages.
	Section  string // The section's title, in a document that has sections.
}

// A DocumentCount is the number of matches of one pattern in one document.
type DocumentCount struct {
	Pattern  int
	Document *Document
	Count    int64
	Words    int64 // The document's length in the words of a [WordQuery]. It is 0 unless [Query.CountWords] is set.
}
