package update

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/base/fanout"
	"github.com/concord-search/concord/internal/format/catalog"
	"github.com/concord-search/concord/internal/format/segment"
	"github.com/concord-search/concord/store"
)

// load reads the state that the update starts from, and leaves out whatever is damaged.
func (u *update) load() error {
	base, damage, err := u.writer.base()
	if err != nil {
		return err
	}
	u.rootsLost = base == nil && damage != nil
	if base != nil {
		if loaded, err := catalog.Load(base, u.writer.home); err != nil {
			damage = err
			u.rootsLost = true
		} else {
			u.catalog = loaded
		}
	}
	if damage != nil {
		u.report.Repaired = append(u.report.Repaired, damage)
	}
	u.applySettings(&u.catalog.Settings)
	if p := u.Partition; p.Count > 0 {
		if p.Count == 1 {
			p = api.Partition{}
		}
		u.repartitioned = p != u.catalog.Partition
		u.catalog.Partition = p
	}
	if err := u.verify(); err != nil {
		return err
	}
	if u.catalog.Format < store.FormatVersion {
		u.report.MigratedFrom = u.catalog.Format
	}
	// An older format may have folded text differently, which gives the same text other words.
	u.recountWords = u.report.MigratedFrom != 0 || slices.ContainsFunc(u.catalog.Vocabulary, func(layer *store.Segment) bool { return u.unsound[layer] })
	if !u.unsound[u.catalog.NotesFile()] {
		u.stored, err = u.catalog.Notes()
		if err != nil {
			return err
		}
		u.skips = slices.Clone(u.stored.Skips)
	}
	return u.loadDocuments()
}

func (u *update) applySettings(settings *segment.Settings) {
	settings.ChunkSize = min(cmp.Or(u.ChunkSize, settings.ChunkSize), math.MaxInt32)
	settings.Overlap = min(*cmp.Or(u.Overlap, &settings.Overlap), math.MaxInt32)
	settings.SuffixArray = *cmp.Or(u.SuffixArray, &settings.SuffixArray)
	settings.Compress = *cmp.Or(u.Compress, &settings.Compress)
}

// verify finds the segments that are damaged, or that cannot be read even at a second try.
func (u *update) verify() error {
	files := u.catalog.Files()
	faults := make([]error, len(files))
	trusted := make([]bool, len(files))
	err := fanout.Each(u.ctx, u.Workers, len(files), func(_, i int) error {
		faults[i] = files[i].Err()
		if faults[i] != nil {
			return nil //nolint:nilerr // the fault is reported below
		}
		trusted[i], faults[i] = u.writer.store.Verify(u.ctx, files[i])
		if faults[i] != nil && !isDamage(faults[i]) {
			_, faults[i] = u.writer.store.Verify(u.ctx, files[i])
		}
		return u.ctx.Err()
	})
	u.writer.trusted = slices.Contains(trusted, true)
	for i, fault := range faults {
		if fault != nil {
			u.unsound[files[i]] = true
			u.report.Repaired = append(u.report.Repaired, fault)
		}
	}
	return err
}

func isDamage(err error) bool {
	_, ok := errors.AsType[*store.DamagedError](err)
	return ok
}

// loadDocuments lists the live documents. In an unsound segment it tries to read the text of each document, and
// gives a document up only if its bytes were read and are wrong.
func (u *update) loadDocuments() error {
	if err := u.readRecords(); err != nil {
		return err
	}
	u.applyRestamps()
	var text segment.TextReader
	for i := 0; i < len(u.live) && len(u.unsound) > 0; i++ {
		d := &u.live[i]
		if d.unread == nil && u.unsound[d.Segment.File] {
			d.unread = d.Segment.Copy(u.ctx, io.Discard, &text, d.span)
		}
		if isDamage(d.unread) && d.Path != "" {
			u.lost = append(u.lost, d.Path)
		}
		u.recountWords = u.recountWords || d.unread != nil
	}
	if len(u.unsound) > 0 {
		u.live = slices.DeleteFunc(u.live, func(d document) bool { return isDamage(d.unread) })
	}
	// A move can change the order of paths, and can land one root on another.
	if err := u.order(); err != nil {
		return err
	}
	previous := ""
	u.drop(func(d *document) bool {
		repeated := d.Path == previous
		previous = d.Path
		return repeated
	})
	return u.ctx.Err()
}

// readRecords fills in u.live. A document whose record is damaged has no path, and has the error in its unread
// field.
func (u *update) readRecords() error {
	if u.mayHaveRuns() {
		return u.readRuns()
	}
	const share = 2048 // Each task reads this many records.
	count, _ := u.catalog.Size()
	u.live = make([]document, 0, count)
	for id := range catalog.Documents(u.catalog.Extents) {
		u.live = append(u.live, document{DocumentID: id})
	}
	directories := make([]segment.Directory, u.Workers)
	return fanout.Each(u.ctx, u.Workers, (count+share-1)/share, func(worker, task int) error {
		for i := task * share; i < min((task+1)*share, count); i++ {
			d := &u.live[i]
			switch record, span, err := directories[worker].Record(d.Segment, d.Number); {
			case err == nil:
				*d = newDocument(d.DocumentID, &record, span)
			case u.unsound[d.Segment.File] && isDamage(err):
				d.unread = err
			default:
				// Without the document's path, nothing says whether a file could give its text back.
				return fmt.Errorf("%w; the index is unchanged: try again, or if its disk is failing, delete that file and run indexer", err)
			}
		}
		return nil
	})
}
