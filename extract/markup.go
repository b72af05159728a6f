package extract

import (
	"bufio"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"
	"sync"

	"github.com/concord-search/concord/internal/charset"
)

// parseDecoded hands markup to parse as UTF-8 without a byte order mark, and with its own entities expanded.
// The encoding that is declared outside it, if any, comes before its own declaration.
func parseDecoded(open charset.Opener, encoding, declared string, parse func(io.Reader) error) (how charset.Decoded, err error) {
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
		how, err = charset.DecodeDeclared(w, open, encoding, cmp.Or(declared, charset.Declared(head)))
		w.CloseWithError(err)
	})
	defer r.Close() // for a panic in parse
	text := bufio.NewReaderSize(r, 32<<10)
	if start, _ := text.Peek(len(charset.BOM)); string(start) == charset.BOM {
		_, _ = text.Discard(len(charset.BOM)) // it has been peeked
	}
	err = errors.Join(parse(expandEntities(text)), r.Close())
	decoding.Wait()
	return how, err
}

// An xmlVisitor is told the tokens of a document. Names are local, without their prefix.
type xmlVisitor struct {
	start func(e xml.StartElement) (skip bool)
	end   func(name string) // not called for what was skipped
	text  func(text []byte)
	// lenient lets an unknown entity stand, and supplies end tags. Books that were marked up by hand need that.
	lenient bool
}

func visitXML(open charset.Opener, v xmlVisitor) error {
	_, err := visitEncodedXML(open, "", v)
	return err
}

func visitEncodedXML(open charset.Opener, encoding string, v xmlVisitor) (charset.Decoded, error) {
	return parseDecoded(open, encoding, "", func(r io.Reader) error {
		bounded := &io.LimitedReader{R: r}
		d := xml.NewDecoder(bounded)
		d.Entity, d.Strict = xml.HTMLEntity, !v.lenient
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
}

// readXML reads a document that is one file of XML.
func (j *job) readXML(format string, c content, visitor func(*layout, *metadata) xmlVisitor) error {
	j.format(strings.ToLower(format))
	var m metadata
	text := newLayout(&prose{out: j.out})
	how, err := visitEncodedXML(c.open, j.file.Encoding, visitor(text, &m))
	text.endParagraph()
	j.decoded(how)
	m.report(&j.result)
	j.result.Marks = text.body.marks
	return cmp.Or(broken(format, err), text.body.close())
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
