package extract

import (
	"bufio"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
	"sync"

	"github.com/concord-search/concord/internal/charset"
)

var declaration = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?i)<(?:meta\s[^>]*charset|\?xml\s[^>]*encoding)\s*=\s*["']?([\w-]+)`)
})

// declaredEncoding returns what an HTML or XML document says that it is in, or "".
func declaredEncoding(head []byte) string {
	match := declaration().FindSubmatch(head)
	if match == nil {
		return ""
	}
	// What could be read as ASCII is not UTF-16, and pages that claim ASCII seldom keep to it.
	name, _ := charset.Name(string(match[1]))
	if strings.HasPrefix(name, "utf-16") || strings.HasPrefix(name, "utf-32") || strings.Contains(strings.ToLower(string(match[1])), "ascii") {
		return ""
	}
	return name
}

// parseDecoded hands markup to parse as UTF-8 without a byte order mark.
func parseDecoded(open charset.Opener, encoding string, parse func(io.Reader) error) (how charset.Decoded, err error) {
	head, err := readHead(open)
	if err != nil {
		return how, err
	}
	r, w := io.Pipe()
	var decoding sync.WaitGroup
	decoding.Go(func() {
		defer func() {
			if cause := recover(); cause != nil {
				w.CloseWithError(fmt.Errorf("%v", cause))
			}
		}()
		var err error
		how, err = charset.Decode(w, open, cmp.Or(encoding, declaredEncoding(head)))
		w.CloseWithError(err)
	})
	defer r.Close() // for a panic in parse
	text := bufio.NewReaderSize(r, 32<<10)
	if start, _ := text.Peek(len(charset.BOM)); string(start) == charset.BOM {
		_, _ = text.Discard(len(charset.BOM)) // it has been peeked
	}
	err = errors.Join(parse(text), r.Close())
	decoding.Wait()
	return how, err
}

// An xmlVisitor is told the tokens of a document. Names are local, without their prefix.
type xmlVisitor struct {
	start func(e xml.StartElement) (skip bool)
	end   func(name string) // not called for what was skipped
	text  func(text []byte)
}

// visitXML expands no entities but those of XML and HTML.
func visitXML(open charset.Opener, v xmlVisitor) error {
	_, err := parseDecoded(open, "", func(r io.Reader) error {
		bounded := &io.LimitedReader{R: r}
		d := xml.NewDecoder(bounded)
		d.Entity = xml.HTMLEntity
		d.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
		for depth, skipping := 0, 0; depth <= deepestXML; {
			bounded.N = longestToken
			token, err := d.Token()
			switch {
			case bounded.N == 0:
				return errLongToken
			case errors.Is(err, io.EOF):
				return nil
			case err != nil:
				return err
			}
			switch token := token.(type) {
			case xml.StartElement:
				depth++
				if skipping == 0 && v.start(token) {
					skipping = depth
				}
			case xml.EndElement:
				if skipping == 0 && v.end != nil {
					v.end(token.Name.Local)
				} else if skipping == depth {
					skipping = 0
				}
				depth--
			case xml.CharData:
				if skipping == 0 && v.text != nil {
					v.text(token)
				}
			}
		}
		return limitError(fmt.Sprintf("its elements are over %d deep, which is the nesting limit", deepestXML))
	})
	return err
}

const errLongToken limitError = "it has a tag or a run of text over 64 MiB, which is the limit"

func attribute(e xml.StartElement, name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}
