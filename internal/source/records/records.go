// Package records cuts JSON Lines, JSON arrays, CSV and TSV into records, and takes the text of some of their fields.
//
// A [Splitter] is written to, as the decoders of package charset want, and holds only the record that is under way.
// The syntaxes are in json.go and rows.go. A [Sorter] puts the records in the order of their names.
package records

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/concord-search/concord/internal/source/charset"
	"github.com/concord-search/concord/internal/source/filetype"
)

const (
	// longestRecord is the most bytes of one record that are held.
	longestRecord = 256 << 20
	// leastWindow is how much is gathered before any is parsed, so that the start shows the shape of the whole.
	leastWindow = 256 << 10
	// mostFields is how many names of fields are kept to tell the user of.
	mostFields = 40
)

var (
	errCutShort = errors.New("it is cut short")

	// ErrTooLong is the outcome of a record that is past the limit. Unless it is a line, nothing after it can be read.
	ErrTooLong = errors.New("it is over 256 MiB, which is the limit for a record")
	// ErrNoList is the outcome of a file that is no list of records, such as a program's settings.
	ErrNoList = errors.New("it is no list of records")
)

// A Record is one line, element or row. Its bytes are valid only during the call that it is passed to.
type Record struct {
	Number int // It counts from 1.
	// Each value of a field is a line of these.
	Text, Title, Author []byte
	Err                 error // It says why the record cannot be read, or is nil.
}

// A Splitter passes on the records of the UTF-8 text that is written to it.
type Splitter struct {
	format filetype.Format
	emit   func(*Record) error
	limit  int // It is longestRecord, except in tests.

	held   []byte // These bytes have been written, and not yet parsed.
	wanted int    // They are parsed when there are this many.
	cut    func(text []byte, isLast bool) (used int, err error)

	// fields has the fields of the text, and then those of the title and the author.
	fields  []field
	present []string // These are the names of the fields of the first records.
	record  Record
	objects int  // This many records have been read.
	isAlone bool // The file is a single value so far, and no list.
}

// A field is a name, and its values in the current record.
type field struct {
	name  string
	text  []byte
	found bool // Some record has had it.
}

// add starts a line for another value.
func (f *field) add() {
	if len(f.text) > 0 && f.text[len(f.text)-1] != '\n' {
		f.text = append(f.text, '\n')
	}
}

// NewSplitter returns a Splitter of a format that [filetype.SniffRecords] gives. An error from emit ends the work.
func NewSplitter(format filetype.Format, fields []string, emit func(*Record) error) *Splitter {
	s := &Splitter{format: format, emit: emit, limit: longestRecord, wanted: leastWindow}
	for _, name := range fields {
		if !slices.ContainsFunc(s.fields, func(f field) bool { return strings.EqualFold(f.name, name) }) {
			s.fields = append(s.fields, field{name: name})
		}
	}
	s.fields = append(s.fields, field{name: "title"}, field{name: "author"})
	return s
}

func (s *Splitter) textFields() []field { return s.fields[:len(s.fields)-2] }

func (s *Splitter) Write(p []byte) (int, error) {
	s.held = append(s.held, p...)
	if len(s.held) < s.wanted {
		return len(p), nil
	}
	return len(p), s.parse(false)
}

// parse passes on the whole records that are held.
func (s *Splitter) parse(isLast bool) error {
	text := s.held
	if s.cut == nil {
		text = bytes.TrimPrefix(text, []byte(charset.BOM))
		if s.format == filetype.CSV || s.format == filetype.TSV {
			s.cut = (&rowCutter{Splitter: s}).cut
		} else {
			s.cut = newJSONCutter(s, text)
		}
	}
	used, err := s.cut(text, isLast)
	s.held = append(s.held[:0], text[used:]...)
	// A long record is parsed again only when there is twice as much of it, so the work stays linear.
	s.wanted = min(2*len(s.held), s.limit+1)
	if err == nil && len(s.held) > s.limit {
		return ErrTooLong
	}
	return err
}

// end passes on the current record, whose values are in the fields unless it has failed.
func (s *Splitter) end(failure error) error {
	r := &s.record
	r.Number++
	r.Err = failure
	text := field{text: r.Text[:0]}
	for _, f := range s.textFields() {
		if len(f.text) > 0 {
			text.add()
			text.text = append(text.text, f.text...)
		}
	}
	r.Text = text.text
	r.Title = s.fields[len(s.fields)-2].text
	r.Author = s.fields[len(s.fields)-1].text
	if failure == nil {
		s.objects++
	}
	return s.emit(r)
}

func (s *Splitter) clearFields() {
	for i := range s.fields {
		s.fields[i].text = s.fields[i].text[:0]
	}
}

func (s *Splitter) notePresent(name string) {
	if name != "" && len(s.present) < mostFields && !slices.Contains(s.present, name) {
		s.present = append(s.present, strings.Clone(name))
	}
}

// Close passes on the last records. It fails if no record had any of the fields.
func (s *Splitter) Close() error {
	if err := s.parse(true); err != nil {
		return err
	}
	isFound := slices.ContainsFunc(s.textFields(), func(f field) bool { return f.found })
	switch {
	case s.record.Number == 0 || !isFound && s.isAlone && !s.hasDeeper():
		return ErrNoList
	case isFound || s.objects == 0:
		return nil
	}
	return s.lackOfFields()
}

// hasDeeper reports whether a field is there, but inside another.
func (s *Splitter) hasDeeper() bool {
	return slices.ContainsFunc(s.present, func(name string) bool {
		return slices.ContainsFunc(s.textFields(), func(f field) bool { return strings.HasSuffix(name, "."+f.name) })
	})
}

func (s *Splitter) lackOfFields() error {
	var asked []string
	for _, f := range s.textFields() {
		asked = append(asked, f.name)
	}
	return Lacking(asked, s.present)
}

// Fields returns the names of the fields of the first records, and those that were asked for and found in any.
func (s *Splitter) Fields() []string {
	names := slices.Clone(s.present)
	for _, f := range s.textFields() {
		if f.found && !has(names, f.name) {
			names = append(names, f.name)
		}
	}
	return names
}

func has(names []string, name string) bool {
	return slices.ContainsFunc(names, func(each string) bool { return strings.EqualFold(each, name) })
}

// Lacking returns an error that names the fields which are asked for and not present, or nil if there are none.
func Lacking(asked, present []string) error {
	missing := slices.DeleteFunc(slices.Clone(asked), func(name string) bool { return has(present, name) })
	switch {
	case len(missing) == 0:
		return nil
	case len(present) == 0:
		return fmt.Errorf("no record has the field %s, or any other", quoted(missing, " or "))
	}
	return fmt.Errorf("no record has the field %s; there are %s", quoted(missing, " or "), quoted(present, ", "))
}

func quoted(names []string, separator string) string {
	var all []string
	for _, name := range names[:min(len(names), mostFields)] {
		all = append(all, fmt.Sprintf("%.60q", name))
	}
	return strings.Join(all, separator)
}
