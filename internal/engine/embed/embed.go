// Package embed gives the segments of an index the vectors that they lack.
//
// A model is slow, a few kilobytes a second on a small machine, so this runs after the text has been committed, and
// never asks for a text twice. It cuts the segments into units (units.go) and looks each up by its hash, in the
// tables that the index has and in the journal (stock.go). It asks for the rest (fetch.go), and writes a table for each
// segment. It commits as it goes, so a search by meaning has what has come so far.
package embed

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/format/catalog"
	"github.com/concord-search/concord/internal/format/segment"
	"github.com/concord-search/concord/internal/format/vectors"
	"github.com/concord-search/concord/store"
)

// A Job embeds one state of an index, which has been committed.
type Job struct {
	Store   *store.Writer
	Dir     string
	Catalog *catalog.Catalog // The Job changes it, and commits it.
	Options *api.Options
	Report  *api.Report // The Job fills in its fields on embedding.

	ctx       context.Context
	isChecked bool // The Embedder has been shown to have the model of the index.
	stock     stock
	wanted    int // This is how many vectors are to be asked for.
}

// Run does the job. A failure of the Embedder goes in the report, and is no error.
func (j *Job) Run(ctx context.Context) error {
	j.ctx = ctx
	if err := j.chooseModel(); err != nil || len(j.Catalog.Models) == 0 {
		return err
	}
	c := j.Catalog
	// An incomplete table can gain nothing without an Embedder.
	lacking := slices.DeleteFunc(slices.Clone(c.Segments), func(s *segment.Segment) bool {
		t := c.TableOf(s)
		return t != nil && (t.Missing == 0 || j.Options.Embedder == nil)
	})
	if len(lacking) > 0 {
		if err := errors.Join(j.fill(lacking), j.stock.close()); err != nil {
			return err
		}
	}
	for _, t := range c.Tables {
		if t.Segment != nil {
			j.Report.MissingVectors += t.Missing
		}
	}
	if j.Report.MissingVectors > 0 && j.Report.EmbedError == nil {
		j.Report.EmbedError = errNoEmbedder
	}
	// Every vector that is of any use is now in the table of a live segment.
	if slices.ContainsFunc(c.Tables, isOrphan) {
		c.Tables = slices.DeleteFunc(c.Tables, isOrphan)
		if err := j.commit(); err != nil {
			return err
		}
	}
	if j.Options.Embedder == nil && j.Report.MissingVectors > 0 {
		return nil // The journal may have some of those.
	}
	return vectors.RemoveJournal(j.Dir)
}

func isOrphan(t catalog.VectorTable) bool { return t.Segment == nil }

func (j *Job) commit() error { return j.Store.Commit(j.ctx, j.Catalog.Encode(), j.Catalog.Files()) }

// chooseModel makes the model in the options that of the index. Vectors take long to get, so those that the index
// has are given up only once the new model has answered, and has proved to be another.
func (j *Job) chooseModel() error {
	c, wanted := j.Catalog, j.Options.Embedding
	var old catalog.Model
	if len(c.Models) > 0 {
		old = c.Models[0]
	}
	switch {
	case wanted == nil || *wanted == old.Embedding:
		return nil
	case wanted.Model == "":
		c.Models, c.Tables = nil, nil
		return cmp.Or(j.commit(), vectors.RemoveJournal(j.Dir))
	case old.Fingerprint == nil:
		c.Models = []catalog.Model{{Embedding: *wanted}}
		return j.commit()
	}
	fingerprint, err := j.fingerprint(wanted)
	if fingerprint == nil {
		return err
	}
	if fingerprint.IsLike(old.Fingerprint) && wanted.TextPrefix == old.TextPrefix {
		fingerprint = old.Fingerprint
	} else {
		c.Tables = nil
	}
	c.Models = []catalog.Model{{Embedding: *wanted, Fingerprint: fingerprint}}
	j.isChecked = true
	return j.commit()
}

// fingerprint returns a model's fingerprint, or nil if the Embedder has failed.
func (j *Job) fingerprint(e *api.Embedding) (vectors.Vector, error) {
	found, err := askForVectors(j.ctx, j.Options.Embedder, e.Model, []string{e.TextPrefix + TestSentence})
	if err != nil {
		return nil, j.note(err)
	}
	return found[0], nil
}

// note puts a failure of the Embedder in the report, after which it is asked no more. It returns any other error.
func (j *Job) note(err error) error {
	if _, ok := errors.AsType[*api.EmbedError](err); !ok {
		return err
	}
	j.Report.EmbedError = cmp.Or(j.Report.EmbedError, err)
	return nil
}

func (j *Job) hasGivenUp() bool { return j.Report.EmbedError != nil }

// checkModel sees that the Embedder has the model of the index. The first time, it stores the fingerprint.
func (j *Job) checkModel() error {
	model := &j.Catalog.Models[0]
	if j.isChecked || j.hasGivenUp() {
		return nil
	}
	fingerprint, err := j.fingerprint(&model.Embedding)
	switch {
	case fingerprint == nil:
		return err
	case model.Fingerprint == nil:
		model.Fingerprint = fingerprint
		err = j.commit()
	case !fingerprint.IsLike(model.Fingerprint):
		return j.note(&api.EmbedError{Err: OtherModelError(model.Model)})
	}
	j.isChecked = true
	return err
}

// fill gives each of some segments a table, with all the vectors that can be had.
func (j *Job) fill(segments []*segment.Segment) (err error) {
	units := make([][]vectors.Unit, len(segments))
	for i, s := range segments {
		if units[i], err = cut(j.ctx, j.Catalog, s); err != nil {
			return err
		}
	}
	if j.Catalog.Models[0].Fingerprint == nil {
		if err := j.checkModel(); err != nil {
			return err
		} else if !j.isChecked { // Without a vector to go by, not even an empty table can be written.
			j.Report.MissingVectors = len(slices.Concat(units...))
			return nil
		}
	}
	if err := j.stock.open(j.Dir, j.Catalog); err != nil {
		return err
	}
	unknown := j.stock.unknown(units)
	for _, list := range unknown {
		j.wanted += len(list)
	}
	if j.wanted > 0 {
		err = j.checkModel()
	}
	for i := 0; i < len(segments) && err == nil; i++ {
		err = j.fillSegment(segments[i], units[i], unknown[i])
	}
	return err
}

// fillSegment asks for the vectors of the unknown units, and commits the segment's table.
func (j *Job) fillSegment(s *segment.Segment, units, unknown []vectors.Unit) error {
	save := func() error { return j.saveTable(s, units) }
	if err := j.note(j.fetch(s, unknown, save)); err != nil {
		return err
	}
	return save()
}

// saveTable commits a table of those units of a segment whose vectors are known, unless that would add nothing.
func (j *Job) saveTable(s *segment.Segment, units []vectors.Unit) error {
	c := j.Catalog
	table := catalog.VectorTable{Segment: s}
	for _, u := range units {
		if !j.stock.has(u.Hash) {
			table.Missing++
			table.MissingBytes += u.Size()
		}
	}
	old := c.TableOf(s)
	if old != nil && old.Missing == table.Missing && old.MissingBytes == table.MissingBytes {
		return nil
	}
	w := vectors.NewWriter(j.ctx, j.Store, c.Models[0].Fingerprint)
	for i, u := range units {
		if !j.stock.has(u.Hash) {
			continue
		}
		u.FollowsOn = u.FollowsOn && j.stock.has(units[i-1].Hash)
		v, err := j.stock.vector(u.Hash)
		if err == nil {
			err = w.Add(u, v)
		}
		if err != nil {
			return err
		}
	}
	var err error
	if table.Table, err = w.Seal(); err != nil {
		return err
	}
	if old != nil {
		*old = table
	} else {
		c.Tables = append(c.Tables, table)
	}
	return j.commit()
}
