// Package extractproc lets one program use the extractor and the embedder of another, so that it need not link them.
//
// The client starts the server with [Flag], and they talk through the server's standard input and output. Each message
// is a kind, a length of four bytes, and a record encoded by package wire. The server greets the client. Then, for
// each request, it sends text, a message at the end of each member, and a last one for the file. A request
// for vectors has one reply (embed.go).
package extractproc

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"io"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/format/wire"
	"github.com/concord-search/concord/internal/source/filetype"
)

// Flag is the only argument with which the server is started. It changes whenever the messages do.
const Flag = "--relay-text-5"

// The kinds of message.
const (
	greeting = 'G'
	request  = 'R' // It holds the path and the options of an index.File, and any content that the path does not give.
	text     = 'T'
	member   = 'M' // It holds a member's name, its number as a record, and its outcome.
	done     = 'D' // It holds the file's outcome.

	embedRequest = 'E' // It holds the name of a model, and a list of texts.
	embedded     = 'V' // It holds the message of an error or "", and a list of vectors.
)

var errGarbled = errors.New("its messages make no sense")

func send(w *bufio.Writer, kind byte, record []byte) error {
	_, _ = w.Write(binary.LittleEndian.AppendUint32([]byte{kind}, uint32(len(record)))) // The next write reports any error.
	_, err := w.Write(record)
	return err
}

// receive reads a message into buffer.
func receive(r io.Reader, buffer *bytes.Buffer) (kind byte, _ error) {
	var head [5]byte
	if _, err := io.ReadFull(r, head[:]); err != nil {
		return 0, err
	}
	buffer.Reset()
	_, err := io.CopyN(buffer, r, int64(binary.LittleEndian.Uint32(head[1:])))
	return head[0], err
}

func encodeOutcome(e *wire.Encoder, x index.Extracted, err error) {
	var message string
	if err != nil {
		message = err.Error()
	}
	for _, s := range [...]string{message, x.Format, x.Encoding, x.Title, x.Author, x.Loss} {
		e.Text(s)
	}
	for _, b := range [...]bool{x.Guessed, x.Doubtful, x.OnlyMembers} {
		e.Bool(b)
	}
	e.Int64(x.Strays)
	e.Int(x.Scans)
	wire.WriteList(e, x.Marks, func(m index.Mark) {
		e.Int64(m.Offset)
		e.Int(m.Page)
		e.Text(m.Section)
	})
	wire.WriteList(e, x.Fields, e.Text)
	e.Bool(errors.Is(err, index.ErrBinary))
}

func decodeOutcome(d *wire.Decoder) (index.Extracted, error) {
	message := d.Text()
	x := index.Extracted{
		Format: d.Text(), Encoding: d.Text(), Title: d.Text(), Author: d.Text(), Loss: d.Text(),
		Guessed: d.Bool(), Doubtful: d.Bool(), OnlyMembers: d.Bool(), Strays: d.Int64(), Scans: d.Int(),
		Marks:  wire.ReadList(d, func() index.Mark { return index.Mark{Offset: d.Int64(), Page: d.Int(), Section: d.Text()} }),
		Fields: wire.ReadList(d, d.Text),
	}
	switch isBinary := d.Bool(); {
	case d.Err() != nil:
		return x, errGarbled
	case isBinary && message != index.ErrBinary.Error():
		return x, filetype.Refusal(message)
	case isBinary:
		return x, index.ErrBinary
	case message != "":
		return x, errors.New(message)
	}
	return x, nil
}
