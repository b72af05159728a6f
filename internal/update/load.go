package update

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/concord-search/concord/internal/catalog"
	"github.com/concord-search/concord/internal/fanout"
	"github.com/concord-search/concord/internal/segment"
	"github.com/concord-search/concord/store"
)

// load reads the state that the update starts from, less what is damaged.
func (u *update) load() error {
	base, damage, err := u.writer.base()
	if err != nil {
		return err
	}
	u.rootsLost = base == nil && damage != nil
	if base != nil {
		if loaded, err := catalog.Load(base, u.writer.home); err != nil {
			damage, u.rootsLost = err, true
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
			p = catalog.Partition{}
		}
		u.catalog.Partition, u.repartitioned = p, p != u.catalog.Partition
	}
	if err := u.verify(); err != nil {
		return err
	}
	if u.catalog.Format < store.FormatVersion {
		u.report.MigratedFrom = u.catalog.Format
	}
	// Under another edition of folding, the same text has other words.
	u.recountWords = u.report.MigratedFrom != 0 || slices.ContainsFunc(u.catalog.Vocabulary, func(layer *store.Segment) bool { return u.unsound[layer] })
	if !u.unsound[u.catalog.SkippedFile()] {
		u.storedSkips, err = u.catalog.Skipped()
		if err != nil {
			return err
		}
		u.skips = slices.Clone(u.storedSkips)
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
	err := fanout.Each(u.ctx, u.Workers, len(files), func(_, i int) error {
		faults[i] = files[i].Err()
		if faults[i] != nil || u.writer.verified {
			return nil //nolint:nilerr // the fault is reported below
		}
		faults[i] = files[i].Verify(u.ctx)
		if faults[i] != nil && !isDamage(faults[i]) {
			faults[i] = files[i].Verify(u.ctx)
		}
		return u.ctx.Err()
	})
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

// loadDocuments lists the live documents. In an unsound segment it tries the text of each,
// and gives one up only if its bytes were read and are wrong.
func (u *update) loadDocuments() error {
	var directory segment.Directory
	var text segment.TextReader
	count, _ := u.catalog.Size()
	u.live = make([]document, 0, count)
	for id := range catalog.Documents(u.catalog.Extents) {
		unsound := u.unsound[id.Segment.File]
		record, span, err := directory.Record(id.Segment, id.Number)
		switch {
		case unsound && isDamage(err):
			u.recountWords = true
			continue
		case err != nil:
			// Without its path there is no telling whether a file could give the text back.
			return fmt.Errorf("%w; the index is unchanged: try again, or if its disk is failing, delete that file and run indexer", err)
		case unsound:
			err = id.Segment.Copy(u.ctx, io.Discard, &text, span)
		}
		d := newDocument(id, &record, span)
		switch {
		case u.ctx.Err() != nil:
			return u.ctx.Err()
		case isDamage(err):
			u.recountWords, u.lost = true, append(u.lost, d.Path)
			continue
		case err != nil:
			u.recountWords, d.unread = true, err
		}
		u.live = append(u.live, d)
	}

	// A move can change the order of paths, and can land one root on another.
	u.sortLive()
	previous := ""
	u.drop(func(d *document) bool {
		repeated := d.Path == previous
		previous = d.Path
		return repeated
	})
	return nil
}
