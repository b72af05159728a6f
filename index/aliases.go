package index

import "github.com/concord-search/concord/index/api"

// These say how to update an index, and what an update did. Package [api] describes their fields.
type (
	Options   = api.Options
	Partition = api.Partition
	Report    = api.Report
	Flaw      = api.Flaw
	Skip      = api.Skip
	SkipKind  = api.SkipKind
	Info      = api.Info
)

// These are for writing an [Extractor], which finds the text of a file that is not plain text.
// Package [api] describes their fields.
type (
	Extractor = api.Extractor
	File      = api.File
	Members   = api.Members
	Member    = api.Member
	Extracted = api.Extracted
	Mark      = api.Mark
)

// The size of chunks, and of their overlap, in a new index.
const (
	DefaultChunkSize = api.DefaultChunkSize // 256 KiB
	DefaultOverlap   = api.DefaultOverlap   // 1 KiB
	MinChunkSize     = api.MinChunkSize     // 64
)

// AutoEncoding is the Options.Encoding that goes back to finding encodings from the bytes.
const AutoEncoding = api.AutoEncoding

// StdinPath is the path of the document that is read from Options.Stdin.
const StdinPath = api.StdinPath

// The kinds of [Skip].
const (
	Ignored        = api.Ignored        // A rule leaves it out: it is hidden, ignored, a link or a device.
	Binary         = api.Binary         // It holds no text.
	NeedsExtractor = api.NeedsExtractor // It needs an [Extractor], and there was none.
	Unreadable     = api.Unreadable     // Reading it failed. What was indexed of it before is kept.
)

// ErrBinary is what an [Extractor] returns for a file that turns out to hold no text.
var ErrBinary = api.ErrBinary
