package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"iter"
	"os"
	"path/filepath"
	"strings"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/source/charset"
	"github.com/concord-search/concord/internal/source/table"
)

func listName(path string) string {
	if path == index.StdinPath {
		return "standard input"
	}
	return path
}

// readLines decodes a file as the indexer would, and calls use for each line that is not blank.
func readLines(path, encoding string, use func(line int, text string) error) error {
	text, err := decodeList(path, encoding)
	if err != nil {
		return err
	}
	return useEach(path, charset.Lines(text), use)
}

// readEntries is like readLines, but the file may be a table. If field is set, it names the column to read.
func (s *settings) readEntries(path, field string, use func(line int, text string) error) error {
	text, err := decodeList(path, s.Reading.Encoding)
	if err != nil {
		return err
	}
	t := table.New(text)
	extension := strings.ToLower(filepath.Ext(path))
	if field != "" {
		column, err := t.Field(field)
		if err != nil {
			return fmt.Errorf("%s: %w", listName(path), err)
		} else if column.Titles > 0 && !s.Quiet {
			command.Say("%s: what is above line %d was taken for a title", listName(path), column.FirstLine)
		}
		return useEach(path, column.Cells(), use)
	}
	isSheet := extension == ".csv" || extension == ".tsv"
	if isSheet {
		if column, ok := t.Only(); ok {
			return useEach(path, column.Cells(), use)
		}
	}
	if t.Columns > 1 && (isSheet || !t.IsProse() && !s.Given("regexp")) && !s.Quiet {
		command.Say("%s looks like a table, but each whole line is a pattern; --field takes one column, by number or by name (%s)", listName(path), t.Header())
	}
	return useEach(path, charset.Lines(text), use)
}

func useEach(path string, entries iter.Seq2[int, string], use func(line int, text string) error) error {
	for number, entry := range entries {
		if err := use(number, entry); err != nil {
			return fmt.Errorf("%s, line %d: %w", listName(path), number, err)
		}
	}
	return nil
}

func decodeList(path, encoding string) (string, error) {
	text, err := readList(path, encoding)
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	} else if errors.Is(err, charset.ErrBinary) {
		err = errors.New("it is binary, not a list of lines; save a spreadsheet as CSV")
	}
	if err != nil {
		return "", fmt.Errorf("cannot read %s: %w", listName(path), err)
	}
	return text, nil
}

func readList(path, encoding string) (string, error) {
	file := os.Stdin
	if path != index.StdinPath {
		var err error
		file, err = os.Open(path)
		if err != nil {
			return "", err
		}
		defer file.Close()
	}
	errTooLarge := errors.New("a list is limited to 256 MiB")
	var raw bytes.Buffer
	if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
		if info.Size() > index.MaxBatchSize {
			return "", errTooLarge
		}
		raw.Grow(int(info.Size()) + bytes.MinRead)
	}
	if _, err := raw.ReadFrom(io.LimitReader(file, index.MaxBatchSize+1)); err != nil {
		return "", err
	} else if raw.Len() > index.MaxBatchSize {
		return "", errTooLarge
	}
	if encoding == index.AutoEncoding {
		encoding = ""
	}
	var text strings.Builder
	how, err := charset.Decode(&text, charset.Reopen(bytes.NewReader(raw.Bytes())), encoding)
	if how.Guessed {
		command.Say("%s was read as %s; --encoding overrides that", listName(path), how.Encoding)
	}
	return text.String(), err
}
