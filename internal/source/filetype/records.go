package filetype

import (
	"bytes"
	"path/filepath"
	"slices"
	"strings"
)

// The formats of records. They are plain text unless some fields are asked for.
const (
	JSONLines Format = "jsonl"
	JSON      Format = "json"
	CSV       Format = "csv"
	TSV       Format = "tsv"
)

// NamedRecords returns the format of records that a file is named like, or Plain.
func NamedRecords(name string) Format {
	switch strings.ToLower(filepath.Ext(name)) {
	case ".jsonl", ".ndjson", ".jsonlines", ".ldjson":
		return JSONLines
	case ".json":
		return JSON
	case ".csv":
		return CSV
	case ".tsv", ".tab":
		return TSV
	}
	return Plain
}

// SniffRecords returns the format of the records of a plain text, given the fields that are asked for, or Plain.
// A file with some other name, such as a log or a pipe, has to show one of the fields at its start.
func SniffRecords(name string, head []byte, fields []string) Format {
	if len(fields) == 0 {
		return Plain
	} else if format := NamedRecords(name); format != Plain {
		return format
	}
	lower := strings.ToLower(strings.TrimPrefix(string(head), "\ufeff"))
	firstLine, _, _ := strings.Cut(lower, "\n")
	cells := strings.FieldsFunc(firstLine, func(r rune) bool { return strings.ContainsRune("\t;,|\"\r", r) })
	isJSON := beginsRecords(head)
	for _, field := range fields {
		field = strings.ToLower(field)
		outermost, _, _ := strings.Cut(field, ".")
		if isJSON && strings.Contains(lower, `"`+outermost+`"`) {
			return JSON
		} else if filepath.Ext(name) == "" && len(cells) > 1 && slices.Contains(cells, field) {
			return CSV
		}
	}
	return Plain
}

// beginsRecords reports whether a text begins like JSON Lines, or like an array of objects.
func beginsRecords(head []byte) bool {
	const space = " \t\r\n"
	head = bytes.TrimLeft(bytes.TrimPrefix(head, []byte("\ufeff")), space)
	if rest, isArray := bytes.CutPrefix(head, []byte("[")); isArray {
		return bytes.HasPrefix(bytes.TrimLeft(rest, space), []byte("{"))
	}
	return bytes.HasPrefix(head, []byte(`{"`)) || bytes.HasPrefix(head, []byte(`{ "`))
}

// HasEscapedRecords reports whether a text begins with JSON records in which escapes hide letters or line ends.
func HasEscapedRecords(head []byte) bool {
	return beginsRecords(head) && (bytes.Contains(head, []byte(`\u`)) || bytes.Contains(head, []byte(`\n`)))
}
