// Package cluster searches indexes on several machines as one.
//
// A [Shard] serves one index (shard.go, respond.go). A [Front] holds none. For each request it pins one state of one
// replica of each shard (front.go, replica.go), and offers that view as an api.Searcher (view.go). It merges the
// shards' responses by path (search.go, merge.go), and adds up their statistics before it scores (rank.go, words.go).
// It refuses shards that share a document (overlap.go). If a replica is lost, the front starts the request again, so a
// result never mixes two states.
//
// Package transport carries the bytes: a request, and then a response, which is a sequence of items. encoding.go says
// how they are written, so that servers of different releases understand each other.
package cluster

import (
	"errors"
	"fmt"
	"io/fs"
	"regexp"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/engine/meaning"
	"github.com/concord-search/concord/internal/engine/rank"
	"github.com/concord-search/concord/internal/engine/wordlist"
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

// A topic says what a request asks for. Each has a case in respond.go.
type topic string

const (
	topicProfile    topic = "profile"
	topicSearch     topic = "search"
	topicCount      topic = "count"
	topicByDocument topic = "count-by-document"
	topicUnmatched  topic = "unmatched"
	topicDocuments  topic = "documents"
	topicDocument   topic = "document"
	topicText       topic = "text"
	topicVocabulary topic = "vocabulary"
	topicStatistics topic = "statistics"
	topicRank       topic = "rank"
	topicNearest    topic = "nearest"
	topicTallies    topic = "tallies"

	topicUnknown topic = "unknown" // It stands for any other topic in metrics, whose labels must be few.
)

var topics = []topic{
	topicProfile, topicSearch, topicCount, topicByDocument, topicUnmatched, topicDocuments,
	topicDocument, topicText, topicVocabulary, topicStatistics, topicRank, topicNearest, topicTallies,
}

// Topics returns every topic that [Shard.Responded] may be given.
func Topics() []string {
	names := []string{string(topicUnknown)}
	for _, t := range topics {
		names = append(names, string(t))
	}
	return names
}

// A request is what a front sends to a replica. Only the fields that its topic needs are set.
type request struct {
	State string // It names the state of the index, as the replica did in its greeting.
	Topic topic

	Path      string // It is the only document to search, or "" for all.
	Elsewhere bool   // The request is about one document, which another shard holds.

	WithVectors bool // The profile is to describe the vectors too.

	Query        *api.Query
	Words        *api.WordQuery
	Selection    wordlist.Selection
	Rank         *rankRequest
	Nearest      *nearestRequest
	Offset, Size int64 // These give the range of text that is wanted.
}

// kind returns a name that similar requests share, for a shard's scheduler.
func (q *request) kind() string {
	if q.Query == nil {
		return string(q.Topic)
	}
	return fmt.Sprint(q.Topic, q.Query.Kind, q.Query.Order, len(q.Query.Patterns) > 1)
}

type rankRequest struct {
	Plan       rank.Outline
	Scope      api.RankQuery   // It has only what the plan does not say: the globs, the limit and the way of working.
	Statistics rank.Statistics // These are of all the shards together.
}

type nearestRequest struct {
	Description meaning.Description
	Scope       api.RankQuery
}

// An item is one part of a response. Only the fields that the topic needs are set.
type item struct {
	Fault    *fault    `cbor:",omitempty"` // A fault ends the response.
	Document *document `cbor:",omitempty"` // It applies to this item and to those that follow.

	Match      *api.Match         `cbor:",omitempty"`
	Key        []byte             `cbor:",omitempty"` // It is the sort key, if matches are sorted by their words.
	Count      *api.DocumentCount `cbor:",omitempty"`
	Counts     []int64            `cbor:",omitempty"`
	Bytes      []byte             `cbor:",omitempty"` // It is some text, or a layer of the vocabulary.
	Profile    *profile           `cbor:",omitempty"`
	Statistics *rank.Statistics   `cbor:",omitempty"`
	Passage    *api.Passage       `cbor:",omitempty"`
	Tallies    [][]byte           `cbor:",omitempty"`
	Totals     wordlist.Totals    `cbor:",omitzero"`
}

// A profile is what a front needs to know of each state of a shard.
type profile struct {
	Info    api.Info
	HasPuts bool
}

// A document is an [api.Document] on its way to a front. The names of its fields are those of version 1 of the messages.
type document struct {
	Record struct {
		Path, Format, Encoding, Title, Author string
		Guessed, Doubtful, Put                bool
		Strays                                int64
		Bookmarks                             []api.Mark
	}
	Size int64
}

// newDocument returns a document as it is sent. It leaves out the marks, which can be many.
func newDocument(d *api.Document) *document {
	sent := &document{Size: d.Size}
	r := &sent.Record
	r.Path = d.Path
	r.Put = !d.IsFile()
	r.Title, r.Author = d.Title, d.Author
	r.Format, r.Encoding = d.Format, d.Encoding
	r.Guessed, r.Doubtful, r.Strays = d.Guessed, d.Doubtful, d.Strays
	return sent
}

// in returns the received document as an [api.Document] whose text is read from a replica.
func (d *document) in(replica *replica) *api.Document {
	r := &d.Record
	return api.Document{
		Path: r.Path, Size: d.Size, Title: r.Title, Author: r.Author,
		Format: r.Format, Encoding: r.Encoding, Guessed: r.Guessed, Doubtful: r.Doubtful, Strays: r.Strays,
	}.WithText(&remoteText{replica, d})
}

// A fault is an error that every replica would give: an api.QueryError, or a missing document.
type fault struct {
	Message  string
	Pattern  int
	NotExist bool
}

func (f *fault) err() error {
	if f.NotExist {
		return fs.ErrNotExist
	}
	return &api.QueryError{Pattern: f.Pattern, Err: errors.New(f.Message)}
}
