package update

import (
	"slices"

	"github.com/concord-search/concord/internal/engine/embed"
	"github.com/concord-search/concord/internal/format/catalog"
)

// detachTables drops the tables of vectors that are damaged, and keeps those of the segments that have gone, so
// that the same text is not embedded again in its new place.
func (u *update) detachTables() {
	c := u.catalog
	c.Tables = slices.DeleteFunc(c.Tables, func(t catalog.VectorTable) bool { return u.unsound[t.File] })
	for i := range c.Tables {
		if !slices.Contains(c.Segments, c.Tables[i].Segment) {
			c.Tables[i].Segment = nil
		}
	}
}

// embed gives the committed segments their vectors, if the index keeps any.
func (u *update) embed() error {
	if u.Embedding == nil && len(u.catalog.Models) == 0 {
		return nil
	}
	job := embed.Job{Store: u.writer.store, Dir: u.writer.home, Catalog: u.catalog, Options: &u.Options, Report: &u.report}
	err := job.Run(u.ctx)
	u.report.Index = u.catalog.Info()
	return err
}
