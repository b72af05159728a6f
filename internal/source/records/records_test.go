package records

import (
	"cmp"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/concord-search/concord/internal/source/filetype"
)

// split returns each record as its number and its text or error. The first write has the size head, and the others step.
func split(format filetype.Format, text string, head, step, limit int, fields ...string) (all []string, err error) {
	s := NewSplitter(format, fields, func(r *Record) error {
		if r.Err != nil {
			all = append(all, fmt.Sprint(r.Number, "!", r.Err))
		} else {
			all = append(all, fmt.Sprint(r.Number, ":", string(r.Text)))
		}
		return nil
	})
	s.wanted = head
	s.limit = limit
	for size := head; text != "" && err == nil; size = step {
		size = min(size, len(text))
		_, err = s.Write([]byte(text[:size]))
		text = text[size:]
	}
	if err == nil {
		err = s.Close()
	}
	return all, err
}

func splitWhole(format filetype.Format, text string, fields ...string) ([]string, error) {
	return split(format, text, len(text)+1, 1, longestRecord, fields...)
}

func TestSplit(t *testing.T) {
	const lines, array, table = filetype.JSONLines, filetype.JSON, filetype.CSV
	for _, c := range []struct {
		name       string
		format     filetype.Format
		text, want string
	}{
		{"values", lines, `{"t": [1.50, true, null, {"x": "y"}], "a": {"b": "z"}}`, "1:1.50\ntrue\ny\nz"},
		{"keys", lines, `{"\u0054": "x", "a.b": "y", "n": NaN}`, "1:x\ny"},
		{"a list on the way", lines, `{"a": [{"b": "x"}, {"c": "-"}, {"b": "y"}]}`, "1:x\ny"},
		{"escapes", lines, `{"t": "\ud83d\ude00 \ud83d\u0041 \q \\"}`, "1:😀 \ufffdA \\q \\"},
		{"marks and blank lines", lines, "\ufeff{\"t\": 1}\r\n\r\n\ufeff{\"t\": 2}\n{}", "1:1|3:2|4:"},
		{"old line ends", lines, "{\"t\": 1}\r{\"t\": 2}\r", "1:1|2:2"},
		{"a comment", array, "// a note\n[{\"t\": 1}]", "1!it is not a JSON object|2:1"},
		{"bad lines", lines, "{\"t\": \"a\n5\n{\"t\": 1} x\n{\"t\": 2}", "1!it is cut short|2!it is not a JSON object|" +
			"3!broken JSON: 'x' is out of place at byte 10 of the record|4:2"},
		{"lines under another name", array, "{\"t\": \"a\n{\"t\": 2}", "1!it is cut short|2:2"},
		{"indented objects", lines, "{\n \"t\": 1\n}\n{\n \"t\": 2\n}\n", "1:1|2:2"},
		{"a bad element", array, `[{"t": x}, 7, {"t": "]"}]`, "1!broken JSON: 'x' is out of place at byte 7 of the record|2!it is not a JSON object|3:]"},
		{"a missing brace", array, "[\n {\"t\": 1,\n {\"t\": 2}\n]", "1!broken JSON: '{' is out of place at byte 11 of the record|2:2"},
		{"an array that is cut short", array, `[{"t": 1},`, "1:1|2!it is cut short"},
		{"one object", array, `{"t": 1}`, "1:1"},
		{"settings", array, `{"x": 1}`, "1:|" + ErrNoList.Error()},
		{"a list of words", array, `["x", "y"]`, "1!it is not a JSON object|2!it is not a JSON object|" + ErrNoList.Error()},
		{"a wrapped list", array, `{"rows": [{"t": 1}]}`, `1:|no record has the field "t" or "a.b"; there are "rows.t"`},
		{"titles and blank rows", table, "\ufeffReport\r\n\r\nid;T\r\n1;\"a\r\n\"\"b\"\"\"\r\n;\r\n2\r\n", "1:a\r\n\"b\"|2:"},
		{"a declared separator", table, "sep=:\nid:t\n1:a,b", "1:a,b"},
		{"one column", table, "t\na, b\nc, d\n", "1:a, b|2:c, d"},
		{"a long row", table, "id,t\n1,a,b\n2,c,\n3,\"d\n4,e", "1!the row has 3 cells, and the header has 2|2:c|3:\"d|4:e"},
		{"data like a header", table, "id,kind\n1,t\n2,u\n", `no record has the field "t" or "a.b"; there are "id", "kind"`},
	} {
		got, err := splitWhole(c.format, c.text, "t", "a.b")
		if err != nil {
			got = append(got, err.Error())
		}
		if strings.Join(got, "|") != c.want {
			t.Errorf("%s: got %q, want %q", c.name, got, c.want)
		}
	}
}

func TestLongLineCostsOnlyItself(t *testing.T) {
	got, err := split(filetype.JSONLines, "{\"t\": 1}\n{\"t\": \""+strings.Repeat("x", 200)+"\"}\n{\"t\": 3}\n", 9, 7, 50, "t")
	if want := []string{"1:1", "2!" + ErrTooLong.Error(), "3:3"}; err != nil || !slices.Equal(got, want) {
		t.Errorf("got %q and %v, want %q", got, err, want)
	}
}

// FuzzWritten checks that what the standard library writes is read back, however it is cut into writes.
func FuzzWritten(f *testing.F) {
	f.Add("Natásha \"left\",\n<😀>\\", "", uint8(0))
	f.Add("\"", "],{\t;", uint8(5))
	f.Fuzz(func(t *testing.T, a, b string, step uint8) {
		if !utf8.ValidString(a) || !utf8.ValidString(b) {
			return
		}
		var lines, table strings.Builder
		var objects []map[string]string
		var want []string
		rows := [][]string{{"id", "t", "other"}}
		for i, text := range []string{"first", a, b, a} {
			objects = append(objects, map[string]string{"t": text, "other": b})
			rows = append(rows, []string{"7", text, b})
			want = append(want, fmt.Sprint(i+1, ":", text))
			if err := json.NewEncoder(&lines).Encode(objects[i]); err != nil {
				t.Fatal(err)
			}
		}
		array, err := json.MarshalIndent(objects, "", " ")
		if err := cmp.Or(err, csv.NewWriter(&table).WriteAll(rows)); err != nil {
			t.Fatal(err)
		}
		for format, text := range map[filetype.Format]string{filetype.JSONLines: lines.String(), filetype.JSON: string(array), filetype.CSV: table.String()} {
			if got, err := split(format, text, 19, int(step)+1, longestRecord, "t"); err != nil || !slices.Equal(got, want) {
				t.Errorf("%s: %q gave %q and %v", format, text, got, err)
			}
		}
	})
}

// FuzzSplit checks that any text gives the same records in one write and in many.
func FuzzSplit(f *testing.F) {
	f.Add("{\"t\": \"\\ud83d\"}\n{\"t\": [1, {\"a\": tru", uint8(0))
	f.Add("\n {\"t\": x,\n {\"t\": \"\\\"\"}, 5]", uint8(2))
	f.Add("1,\"a\r\nb\"\r\n2,\"c\n3,d,e", uint8(1))
	f.Fuzz(func(t *testing.T, rest string, step uint8) {
		for format, head := range map[filetype.Format]string{filetype.JSONLines: "{}\n", filetype.JSON: "[{},", filetype.CSV: "sep=,\nid,t\n"} {
			want, wantErr := splitWhole(format, head+rest, "t")
			got, err := split(format, head+rest, len(head), int(step)+1, longestRecord, "t")
			if format == filetype.CSV && strings.ContainsAny(rest, "t;|\tT") { // More text may show another heading.
				continue
			}
			if !slices.Equal(got, want) || (err == nil) != (wantErr == nil) {
				t.Errorf("%s: %q gave %q and %v, and in one write %q and %v", format, rest, got, err, want, wantErr)
			}
		}
	})
}

func TestSorter(t *testing.T) {
	var s Sorter
	defer s.Close()
	random := rand.New(rand.NewPCG(1, 2))
	text := func(number int) string { return strings.Repeat(strconv.Itoa(number), number%3*2000) }
	var want, got []string
	for n := 1; n < 5000; n += 1 + random.IntN(3) {
		want = append(want, strconv.Itoa(n))
		if err := s.Add(&Record{Number: n, Text: []byte(text(n)), Author: []byte("A")}); err != nil {
			t.Fatal(err)
		}
	}
	if s.queues[3].file == nil {
		t.Error("no queue has reached its file")
	}
	err := s.Each(func(r *Record) error {
		got = append(got, strconv.Itoa(r.Number))
		if string(r.Text) != text(r.Number) || len(r.Title) > 0 || string(r.Author) != "A" {
			t.Errorf("record %d has changed", r.Number)
		}
		return nil
	})
	if slices.Sort(want); err != nil || !slices.Equal(got, want) {
		t.Errorf("got %v and the order %q", err, got)
	}
}
