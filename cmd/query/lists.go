package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"strconv"
	"strings"

	"github.com/concord-search/concord/fuzzy"
	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/charset"
)

func listName(path string) string {
	if path == index.StdinPath {
		return "standard input"
	}
	return path
}

// readLines decodes a file as a document would be, and passes on the lines that are not blank.
func readLines(path, encoding string, use func(line int, text string) error) error {
	text, err := readList(path, encoding)
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	} else if errors.Is(err, charset.ErrBinary) {
		err = errors.New("it is binary, not a list of lines")
	}
	if err != nil {
		return fmt.Errorf("cannot read %s: %w", listName(path), err)
	}
	for number, line := range charset.Lines(text) {
		if err := use(number, line); err != nil {
			return fmt.Errorf("%s, line %d: %w", listName(path), number, err)
		}
	}
	return nil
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

// readDictionary reads a word from each line, and the count that may follow it.
func readDictionary(path, encoding string) (*fuzzy.Dictionary, error) {
	counts := map[string]int64{}
	err := readLines(path, encoding, func(_ int, text string) error {
		word, count, err := parseEntry(text)
		counts[word] = min(counts[word]+count, math.MaxInt64>>12)
		return err
	})
	if err != nil {
		return nil, err
	}
	return fuzzy.New(counts)
}

func parseEntry(text string) (word string, count int64, err error) {
	word, count = strings.TrimSpace(text), 1
	if at := strings.LastIndexAny(word, " \t,;"); at > 0 && strings.IndexAny(word[at+1:], "0123456789-") == 0 {
		count, err = strconv.ParseInt(word[at+1:], 10, 52)
		if err != nil || count < 0 {
			return "", 0, fmt.Errorf("%q is not a count", word[at+1:])
		}
		word, count = strings.TrimRight(word[:at], " \t,;"), max(count, 1)
	}
	if length := len([]rune(word)); length > fuzzy.MaxWordLength {
		return "", 0, fmt.Errorf("the word has %d characters; the limit is %d", length, fuzzy.MaxWordLength)
	}
	return word, count, nil
}
