package cli

import (
	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/source/records"
)

// UnusedFields returns an error if some of the fields that were asked for are in no record of any file. A file that
// has none of them is in the report already. Nothing can be said if some documents were not read again.
func UnusedFields(asked []string, r *index.Report) error {
	if len(r.Fields) == 0 || r.Unchanged > 0 {
		return nil
	}
	return records.Lacking(asked, r.Fields)
}
