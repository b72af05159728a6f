package hint

import (
	"iter"
	"slices"
	"strings"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/engine/grep"
)

// A filter is an option that chooses documents by some name of theirs.
type filter struct {
	option string
	values []string // The filter is not in use if there are none.
	// nearest returns the name that is nearest to the values, or "". It also returns a change that uses the name.
	nearest func() (string, api.Retry, error)
}

func (in *inquiry) filters() []filter {
	return []filter{
		{option: "glob", values: in.Query.Globs, nearest: in.nearestFileName},
		{option: "author", values: in.Query.Filter.Authors, nearest: in.nearestAuthor},
		{option: "title", values: in.Query.Filter.Titles, nearest: in.nearestTitle},
	}
}

func (in *inquiry) noDocument() (*api.Hint, error) {
	if in.total > 0 {
		return nil, nil
	}
	filters := slices.DeleteFunc(in.filters(), func(f filter) bool { return len(f.values) == 0 })
	if len(filters) == 0 {
		return nil, nil
	}
	if admits, err := in.admitsAny(in.Query.Globs, in.Query.Filter); admits || err != nil {
		return nil, err
	}
	var given []string
	for _, f := range filters {
		for _, value := range f.values {
			given = append(given, in.option(f.option, value))
		}
	}
	hint := aboutAll(strings.Join(given, " ") + " leaves no document")
	for _, f := range filters {
		name, retry, err := f.nearest()
		if err != nil {
			return nil, err
		} else if name != "" {
			hint.Message += "; the nearest name is " + name
			hint.Retries = []api.Retry{retry}
			break
		}
	}
	return hint, nil
}

func (in *inquiry) noContrast() (*api.Hint, error) {
	if in.total > 0 {
		return nil, nil
	}
	return aboutAll("no word stands out; choose some documents, and leave others to compare them with"), nil
}

// documents yields the documents that some globs and a filter admit.
func (in *inquiry) documents(globs []string, f api.Filter) iter.Seq2[*api.Document, error] {
	if files, ok := in.corpus.(*grep.Files); ok {
		return files.Documents(in.ctx, globs, f)
	}
	// With no pattern, every document is unmatched.
	return in.corpus.Unmatched(in.ctx, api.Query{Globs: globs, Filter: f, Document: in.Query.Document})
}

func (in *inquiry) admitsAny(globs []string, f api.Filter) (bool, error) {
	if files, ok := in.corpus.(*grep.Files); ok && f.IsZero() {
		return len(files.Paths(globs)) > 0, nil
	}
	for _, err := range in.documents(globs, f) {
		return err == nil, err
	}
	return false, nil
}

// paths returns the paths of all the documents. It reads no file.
func (in *inquiry) paths() (paths []string, _ error) {
	if files, ok := in.corpus.(*grep.Files); ok {
		return files.Paths(nil), nil
	}
	for d, err := range in.documents(nil, api.Filter{}) {
		if err != nil {
			return nil, err
		}
		paths = append(paths, d.Path)
	}
	return paths, nil
}

// nearestFileName corrects the first glob that takes documents, to the name of a file or a folder or to an extension.
func (in *inquiry) nearestFileName() (string, api.Retry, error) {
	const mostTried = 3 // A folder above the root has a name too, but a glob does not see it.
	at := slices.IndexFunc(in.Query.Globs, func(glob string) bool { return !strings.HasPrefix(glob, "!") })
	if at < 0 {
		return "", api.Retry{}, nil
	}
	paths, err := in.paths()
	if err != nil {
		return "", api.Retry{}, err
	}
	names := nearestNames(in.Query.Globs[at], paths)
	for _, name := range names[:min(len(names), mostTried)] {
		globs := slices.Clone(in.Query.Globs)
		globs[at] = name
		if admits, err := in.admitsAny(globs, in.Query.Filter); admits || err != nil {
			return name, api.Retry{Globs: globs}, err
		}
	}
	return "", api.Retry{}, nil
}

// AreSmall reports whether some documents are few enough to index, or to count the words of, for the sake of a hint.
func AreSmall(documents iter.Seq2[*api.Document, error]) bool {
	const mostBytes = 16 << 20
	var total int64
	for d, err := range documents {
		if err != nil || d.Size < 0 {
			return false
		}
		if total += d.Size; total > mostBytes {
			return false
		}
	}
	return true
}
