package index

import (
	"context"
	"errors"
	"os"
	"path/filepath"

	"github.com/concord-search/concord/internal/engine/update"
)

// OpenTemporary indexes paths in the system's temporary directory and opens the
// result, which is gone once it is closed. A path may be a pipe, or [StdinPath].
func OpenTemporary(ctx context.Context, paths []string, options Options) (*Index, *Report, error) {
	if err := options.Validate(); err != nil {
		return nil, nil, err
	}
	scratch, err := os.MkdirTemp("", "concord-")
	if err != nil {
		return nil, nil, err
	}
	dir := filepath.Join(scratch, "index")
	report, err := update.BuildTemporary(ctx, dir, paths, options)
	var ix *Index
	if err == nil {
		ix, err = Open(dir)
	}
	// Where open files can be removed, nothing is left however the process ends.
	if removeErr := os.RemoveAll(scratch); err != nil {
		return nil, nil, errors.Join(err, removeErr)
	} else if removeErr != nil {
		ix.temporary = scratch
	}
	return ix, report, nil
}
