// Package cluster searches indexes on several machines as one.
//
// A [Shard] answers for one index (shard.go, answers.go). A [Front] holds none. For each request it pins one
// state of one replica of each shard (front.go), and offers that view as an index.Searcher: it merges the
// shards' answers by path (search.go, merge.go), and adds up their statistics before it scores (rank.go,
// words.go). If a replica is lost, the front starts the request again, so an answer never mixes two states.
//
// Package exchange carries the bytes. They are CBOR, under the names of the Go fields: a question, and then
// a sequence of items. Any change to those types needs a new [exchange.Version].
package cluster

import (
	"errors"
	"fmt"
	"io/fs"
	"math"
	"regexp"

	"github.com/fxamacker/cbor/v2"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/bridge"
	"github.com/concord-search/concord/internal/concordance"
	"github.com/concord-search/concord/internal/rank"
	"github.com/concord-search/concord/internal/segment"
)

var validName = regexp.MustCompile(`^[A-Za-z0-9_-]{1,64}$`)

// ValidateName returns an error for a name that cannot be part of a NATS subject, or of a bucket's name.
func ValidateName(shard string) error {
	if !validName.MatchString(shard) {
		return fmt.Errorf("%q is not the name of a shard, which is up to 64 ASCII letters, digits, - and _", shard)
	}
	return nil
}

func subject(shard string) string { return "concord.shard." + shard }

// A topic says what a question asks for. Each has a case in answers.go.
type topic string

const (
	askProfile    topic = "profile"
	askSearch     topic = "search"
	askCount      topic = "count"
	askByDocument topic = "count-by-document"
	askUnmatched  topic = "unmatched"
	askDocuments  topic = "documents"
	askDocument   topic = "document"
	askText       topic = "text"
	askVocabulary topic = "vocabulary"
	askStatistics topic = "statistics"
	askRank       topic = "rank"
	askTallies    topic = "tallies"

	unknownTopic topic = "unknown" // stands for any other in metrics, whose labels must be few
)

var topics = []topic{
	askProfile, askSearch, askCount, askByDocument, askUnmatched, askDocuments,
	askDocument, askText, askVocabulary, askStatistics, askRank, askTallies,
}

// Topics returns every topic that [Shard.Answered] may be given.
func Topics() []string {
	names := []string{string(unknownTopic)}
	for _, t := range topics {
		names = append(names, string(t))
	}
	return names
}

// A question has the fields that its topic needs.
type question struct {
	State string // which the replica gave in its greeting
	Topic topic

	Path      string `cbor:",omitempty"` // of the only document to ask about
	Elsewhere bool   `cbor:",omitempty"` // there is such a document, in another shard

	Query        *index.Query     `cbor:",omitempty"`
	Words        *index.WordQuery `cbor:",omitempty"`
	Rank         *rankQuestion    `cbor:",omitempty"`
	Offset, Size int64            `cbor:",omitempty"` // of text
}

// kind returns a name that similar questions share, for a shard's scheduler.
func (q *question) kind() string {
	if q.Query == nil {
		return string(q.Topic)
	}
	return fmt.Sprint(q.Topic, q.Query.Kind, q.Query.Order, len(q.Query.Patterns) > 1)
}

type rankQuestion struct {
	Plan       rank.Outline
	Scope      rank.Scope
	Statistics rank.Statistics // of all the shards
}

// An item is one part of an answer. It has the fields that the topic needs.
type item struct {
	Fault    *fault    `cbor:",omitempty"` // ends the answer
	Document *document `cbor:",omitempty"` // of this item and of those that follow

	Match      *index.Match         `cbor:",omitempty"`
	Key        []byte               `cbor:",omitempty"` // of the match, if they are sorted by their words
	Count      *index.DocumentCount `cbor:",omitempty"`
	Counts     []int64              `cbor:",omitempty"`
	Bytes      []byte               `cbor:",omitempty"` // some text, or a layer of the vocabulary
	Profile    *profile             `cbor:",omitempty"`
	Statistics *rank.Statistics     `cbor:",omitempty"`
	Passage    *rank.Passage        `cbor:",omitempty"`
	Tallies    [][]byte             `cbor:",omitempty"`
	Totals     concordance.Totals   `cbor:",omitzero"`
}

// A profile is what a front needs to know of each state of a shard.
type profile struct {
	Info    index.Info
	HasPuts bool
}

type document struct {
	Record segment.Record
	Size   int64
}

// newDocument leaves out the marks, which can be many.
func newDocument(d *index.Document) *document {
	own := &document{bridge.Stored(d).Record, d.Size}
	own.Record.Marks = nil
	return own
}

// A fault is an error that any replica would give too: an index.QueryError, or that there is no such document.
type fault struct {
	Message  string
	Pattern  int
	NotExist bool
}

// Paths and patterns need not be UTF-8. A field that is unknown is an option that would be ignored.
var decoding, _ = cbor.DecOptions{ // constant options cannot be refused
	UTF8: cbor.UTF8DecodeInvalid, ExtraReturnErrors: cbor.ExtraDecErrorUnknownField,
	MaxArrayElements: math.MaxInt32, MaxMapPairs: math.MaxInt32,
}.DecMode()

func (f *fault) err() error {
	if f.NotExist {
		return fs.ErrNotExist
	}
	return &index.QueryError{Pattern: f.Pattern, Err: errors.New(f.Message)}
}
