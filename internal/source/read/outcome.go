package read

import (
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/source/charset"
	"github.com/concord-search/concord/internal/source/filetype"
)

// Some of the reasons for which a file gives no document.
var (
	ErrNotRegular = errors.New("not a regular file")
	// ErrOnlyMembers is the outcome of an archive. It is no fault, and is not reported.
	ErrOnlyMembers = errors.New("it has members, and no text of its own")

	errNeedsExtractor = errors.New("not plain text")
)

// WithoutExtractor returns the outcome of a file that needs an extractor, when there is none.
func WithoutExtractor(format filetype.Format) error {
	return fmt.Errorf("%w but %s", errNeedsExtractor, format)
}

const notOnPath = ", which is not on the PATH; install it (in Debian, "

// WithoutProgram returns the outcome of a file whose converter is not installed.
func WithoutProgram(program, debianPackage string) error {
	return errors.New("it needs " + program + notOnPath + debianPackage + ")")
}

// LackedProgram reports whether the stored reason of a skip is from [WithoutProgram].
func LackedProgram(reason string) bool { return strings.Contains(reason, notOnPath) }

// An Outcome is what became of one file, or of one member.
type Outcome struct {
	Path string
	api.Extracted
	Err      error // It says why there is no document, or is nil.
	IsRecord bool  // The member is a line, element or row of a file.
}

// Count adds the outcome to the figures of a report. If the file was skipped, it returns the skip.
func (o *Outcome) Count(report *api.Report) (_ api.Skip, isSkip bool) {
	report.Scans += o.Scans
	if refusal, ok := errors.AsType[filetype.Refusal](o.Err); ok {
		if _, flag := refusal.Parts(); flag == filetype.OCRFlag {
			report.Images++
		}
	}
	if o.Err != nil {
		return SkipFor(o.Path, o.Err), !errors.Is(o.Err, ErrOnlyMembers)
	}
	if o.Doubtful {
		report.Doubtful = append(report.Doubtful, o.Path)
	}
	if o.Guessed {
		report.Guessed[o.Encoding]++
	}
	if o.Strays > 0 {
		report.Strays++
	}
	if o.Escaped {
		report.Escaped++
	}
	for _, field := range o.Fields {
		if !slices.Contains(report.Fields, field) {
			report.Fields = append(report.Fields, field)
		}
	}
	return api.Skip{}, false
}

// SkipFor returns the skip of a file whose reading has failed.
func SkipFor(path string, err error) api.Skip {
	skip := api.Skip{Path: path, Kind: api.Unreadable, Reason: Cause(err).Error()}
	switch {
	case errors.Is(err, charset.ErrBinary):
		skip.Kind = api.Binary
	case errors.Is(err, errNeedsExtractor):
		skip.Kind = api.NeedsExtractor
	}
	return skip
}

// Cause drops the operation and the path from an error, since a report shows the path itself.
func Cause(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}

// SortSkips puts skips in the order of their paths.
func SortSkips(skips []api.Skip) {
	slices.SortStableFunc(skips, func(a, b api.Skip) int { return strings.Compare(a.Path, b.Path) })
}

// Describe returns the document for an extracted text of some size. The document has no text attached yet.
func Describe(path string, size int64, e *api.Extracted) api.Document {
	return api.Document{
		Path: path, Size: size, Title: e.Title, Author: e.Author, Loss: e.Loss,
		Format: e.Format, Encoding: e.Encoding, Guessed: e.Guessed, Doubtful: e.Doubtful, Strays: e.Strays,
	}
}
