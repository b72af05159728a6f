package index

import (
	"cmp"
	"context"
	"errors"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/concord-search/concord/internal/catalog"
	"github.com/concord-search/concord/internal/fanout"
	"github.com/concord-search/concord/internal/segment"
	"github.com/concord-search/concord/internal/words"
	"github.com/concord-search/concord/store"
)

// An update is the next state of an index, in the making.
type update struct {
	Options
	ctx       context.Context
	writer    *Writer
	temporary bool

	catalog *catalog.Catalog
	live    []held
	gone    []held // whose words are still in the vocabulary
	skips   []catalog.Skip
	stored  []catalog.Skip // skips, as the catalog has them

	words        *words.Counter // changes to the vocabulary; nil if there is none
	recountWords bool           // the changes cannot be known

	damaged map[*store.Segment]bool
	lost    []string // documents whose text was damaged
	report  Report
}

// held is a document in a segment.
type held struct {
	documentID
	segment.Origin
	span segment.Span
}

func newUpdate(ctx context.Context, w *Writer, options Options) *update {
	const segmentSize = 256 << 20
	options.Workers, options.segmentSize = fanout.Workers(options.Workers), cmp.Or(options.segmentSize, segmentSize)
	return &update{
		Options: options, ctx: ctx, writer: w, words: words.NewCounter(), damaged: map[*store.Segment]bool{},
		report:  Report{Guessed: map[string]int{}},
		catalog: &catalog.Catalog{Home: w.home, Settings: segment.Settings{Layout: store.Layout{ChunkSize: DefaultChunkSize, Overlap: DefaultOverlap}}},
	}
}

// load reads the state that the update starts from, less what is damaged.
func (u *update) load() (err error) {
	base, damage := u.writer.store.Base()
	if base != nil {
		if loaded, err := catalog.Load(base, u.writer.home); err != nil {
			damage = err
		} else {
			u.catalog = loaded
		}
	}
	if damage != nil {
		u.report.Repaired = append(u.report.Repaired, damage)
	}
	settings := &u.catalog.Settings
	settings.ChunkSize = min(cmp.Or(u.ChunkSize, settings.ChunkSize), math.MaxInt32)
	settings.Overlap = min(*cmp.Or(u.Overlap, &settings.Overlap), math.MaxInt32)
	settings.SuffixArray = *cmp.Or(u.SuffixArray, &settings.SuffixArray)

	if err := u.verify(); err != nil {
		return err
	}
	u.recountWords = slices.ContainsFunc(u.catalog.Vocabulary, func(layer *store.Segment) bool { return u.damaged[layer] })
	if !u.damaged[u.catalog.SkippedFile()] {
		if u.stored, err = u.catalog.Skipped(); err != nil {
			return err
		}
		u.skips = slices.Clone(u.stored)
	}
	return u.loadDocuments()
}

func (u *update) verify() error {
	files := u.catalog.Files()
	faults := make([]error, len(files))
	err := fanout.Each(u.ctx, u.Workers, len(files), func(_, i int) error {
		if faults[i] = files[i].Err(); faults[i] == nil && !u.writer.verified {
			faults[i] = files[i].Verify(u.ctx)
		}
		if isDamage(faults[i]) {
			return nil
		}
		return faults[i]
	})
	for i, fault := range faults {
		if fault != nil {
			u.damaged[files[i]], u.report.Repaired = true, append(u.report.Repaired, fault)
		}
	}
	return err
}

func isDamage(err error) bool {
	_, ok := errors.AsType[*store.DamagedError](err)
	return ok
}

// loadDocuments keeps those documents of a damaged segment that can still be read.
func (u *update) loadDocuments() error {
	var directory segment.Directory
	var text store.Reader
	u.live = make([]held, 0, describe(u.catalog).Documents)
	for id := range documentIDs(u.catalog.Extents) {
		record, span, err := directory.Record(id.segment, id.number)
		h, damaged := held{id, record.Origin, span}, u.damaged[id.segment.File]
		if err == nil && damaged {
			err = id.segment.Copy(u.ctx, io.Discard, &text, span)
		}
		switch {
		case err == nil:
			u.live = append(u.live, h)
		case damaged && isDamage(err):
			if u.recountWords = true; h.Path != "" {
				u.lost = append(u.lost, h.Path)
			}
		default:
			return err
		}
	}
	return nil
}

func (u *update) commit() error {
	slices.SortFunc(u.live, func(a, b held) int { return strings.Compare(a.Path, b.Path) })
	slices.SortFunc(u.skips, func(a, b catalog.Skip) int { return strings.Compare(a.Path, b.Path) })
	if err := u.merge(); err != nil {
		return err
	}
	if err := u.writeVocabulary(); err != nil {
		return err
	}
	if !slices.Equal(u.skips, u.stored) || u.damaged[u.catalog.SkippedFile()] {
		if err := u.catalog.SetSkipped(u.ctx, u.writer.store, u.skips); err != nil {
			return err
		}
	}
	u.report.Index = describe(u.catalog)
	return u.writer.store.Commit(u.ctx, u.catalog.Encode(), u.catalog.Files())
}
