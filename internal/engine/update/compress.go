package update

import (
	"slices"

	"github.com/concord-search/concord/internal/format/segment"
)

// compress replaces the plain segments in the catalog with compressed ones, if the index asks for that. No later
// step reads documents, so u.live still points at the plain segments.
func (u *update) compress() error {
	c := u.catalog
	plain := slices.DeleteFunc(slices.Clone(c.Segments), func(s *segment.Segment) bool { return s.IsCompressed() || s.Incompressible })
	if !c.Settings.Compress || len(plain) == 0 {
		return nil
	}
	compressed, err := segment.Compress(u.ctx, u.writer.store, plain, u.Workers)
	if err != nil {
		return err
	}
	replace := func(s **segment.Segment) {
		if i := slices.Index(plain, *s); i >= 0 {
			*s = compressed[i]
		}
	}
	for i := range c.Segments {
		replace(&c.Segments[i])
	}
	for i := range c.Extents {
		replace(&c.Extents[i].Segment)
	}
	return nil
}
