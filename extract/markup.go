package extract

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"sync"

	"golang.org/x/net/html"

	"github.com/concord-search/concord/internal/source/charset"
)

const errLongToken limitError = "it has a tag or a run of text over 64 MiB, which is the limit"

// A markup is HTML or XML that is yet to be decoded.
type markup struct {
	open     charset.Opener
	encoding string // It is the encoding that the user has named, or "".
	declared string // declared is an encoding that is declared outside the markup. It overrides the markup's own declaration.
	lose     func(loss string)
}

// markupOf returns the markup of a document that is a single file.
func (j *job) markupOf(c content) markup {
	return markup{open: c.open, encoding: j.file.Encoding, declared: j.declared, lose: func(loss string) { j.lose("%s", loss) }}
}

// tokenize hands parse the tokens of the markup, as UTF-8 and with the markup's own entities expanded.
func (m markup) tokenize(parse func(*html.Tokenizer) error) (how charset.Decoded, err error) {
	head, err := readHead(m.open)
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
		how, err = charset.DecodeDeclared(w, m.open, m.encoding, cmp.Or(m.declared, charset.Declared(head)))
		w.CloseWithError(err)
	})
	defer r.Close() // A panic in parse must not leave the decoder waiting.
	text := bufio.NewReaderSize(r, 32<<10)
	if start, _ := text.Peek(len(charset.BOM)); string(start) == charset.BOM { // The pipe repeats its error at the next read.
		_, _ = text.Discard(len(charset.BOM))
	}
	tokens := html.NewTokenizer(expandEntities(text, m.lose))
	tokens.SetMaxBuf(longestToken)
	tokens.AllowCDATA(true)
	err = errors.Join(parse(tokens), r.Close())
	decoding.Wait()
	return how, err
}

// endOfTokens returns why a tokenizer has stopped, or nil if it has reached the end.
func endOfTokens(tokens *html.Tokenizer) error {
	switch err := tokens.Err(); {
	case errors.Is(err, html.ErrBufferExceeded):
		return errLongToken
	case errors.Is(err, io.EOF):
		return nil
	default:
		return err
	}
}
