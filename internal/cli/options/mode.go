package options

// A Mode is what a run of query does. Each mode is one bit, so a union of modes is a set.
type Mode uint32

// The modes. If flags select several, the last in this list wins and must take the other flags.
// That is why --by-file counts when it is alone, and ranks documents when it is with --rank.
const (
	Search Mode = 1 << iota // No flag selects this mode: it is the default.
	Count
	FilesWithMatches
	FilesWithoutMatch
	Rank
	Suggest
	Complete
	Ladder
	Compare
	Frequencies
	Collocates
	Keywords
)

// Sets of modes.
const (
	// Searching is the modes that report the matches of the patterns, in full or in summary.
	Searching = Search | Count | FilesWithMatches | FilesWithoutMatch
	// Spelling is the modes that look words up in a vocabulary.
	Spelling = Suggest | Complete | Ladder
	// WordLists is the modes that print a list of words with their counts.
	WordLists = Frequencies | Collocates | Keywords

	// matchingModes is the modes that run an api.Query.
	matchingModes = Searching | Compare | Collocates
	// globModes is the modes that can be restricted to some documents.
	globModes = anyMode &^ Ladder
	anyMode   = ^Mode(0)
)

// In reports whether the mode is one of a set.
func (m Mode) In(set Mode) bool { return m&set != 0 }

// A Route is an operation of the HTTP API. Each route is one bit, so a union of routes is a set.
type Route uint32

// The routes.
const (
	SearchRoute Route = 1 << iota
	CountRoute
	BatchRoute
	RankRoute
	SuggestRoute
	CompleteRoute
	WordsRoute
	CollocatesRoute
	KeywordsRoute
	BreakdownRoute
	DispersionRoute
	DocumentsRoute
	ContentsRoute
	NeighboursRoute
	TextRoute
)

// Sets of routes.
const (
	// AnyRoute is every route.
	AnyRoute = ^Route(0)

	// matchingRoutes is the routes that run an api.Query.
	matchingRoutes = SearchRoute | CountRoute | BatchRoute | CollocatesRoute | BreakdownRoute | DispersionRoute | NeighboursRoute | TextRoute
	wordListRoutes = WordsRoute | CollocatesRoute | KeywordsRoute
	suggestRoutes  = SuggestRoute | CompleteRoute
	// scanningRoutes is the routes that go through the text of documents.
	scanningRoutes = matchingRoutes | wordListRoutes | RankRoute
	// globRoutes is the routes that can be restricted to some documents.
	globRoutes = scanningRoutes&^NeighboursRoute | suggestRoutes
	// hintRoutes is the routes that say why they found nothing.
	hintRoutes = SearchRoute | CountRoute | BatchRoute | RankRoute | wordListRoutes | suggestRoutes
	// documentRoutes is the routes that are about one document.
	documentRoutes = ContentsRoute | NeighboursRoute | TextRoute
)
