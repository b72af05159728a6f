package extract

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"mime"
	"mime/multipart"
	"net/textproto"
	"path"
	"strings"

	"github.com/concord-search/concord/internal/filetype"
)

// A mailPass is one of the two passes over a mail or an mbox. The first reads the attachments, since
// members come before a file's own text. The second reads the headers and the bodies.
type mailPass struct {
	*job
	text  *prose // nil in the first pass
	depth int
}

func (j *job) readMail(format filetype.Format, c content) error {
	j.format(string(format))
	text := &prose{out: j.out}
	passes := []*prose{nil, text}
	if !j.wantsMembers() {
		passes = passes[1:]
	}
	for _, each := range passes {
		r, err := c.open()
		if err != nil {
			return err
		}
		p := mailPass{j, each, c.depth}
		if format == filetype.Mbox {
			err = p.readMbox(r)
		} else {
			err = p.readMessage(r, 0, func(h mailHeader) { j.result.Title, j.result.Author = title(h.get("Subject")), title(h.get("From")) })
		}
		if err != nil {
			return broken("mail", err)
		}
	}
	j.result.Marks = text.marks
	return text.close()
}

func (p mailPass) readMbox(r io.Reader) error {
	messages := newMboxReader(r)
	for number := 1; messages.next(); number++ {
		err := p.readMessage(messages, 0, func(h mailHeader) {
			p.text.mark(0, title(strings.TrimSuffix(fmt.Sprintf("%d: %s", number, h.get("Subject")), ": ")))
		})
		if err != nil {
			return err
		} else if p.text != nil {
			p.text.verbatim("\n")
		}
	}
	return messages.failure
}

// readMessage reads a message that lies in so many parts of another. In the second pass, it shows its
// header to begin before it writes anything.
func (p mailPass) readMessage(r io.Reader, nesting int, begin func(mailHeader)) error {
	source := &watched{Reader: r}
	message := bufio.NewReader(source)
	header := readMailHeader(message)
	if p.text != nil && !p.inline {
		begin(header)
		for _, field := range header {
			p.text.verbatim(field.name + ": " + decodeWords(field.value) + "\n")
		}
		p.text.verbatim("\n")
	}
	err := p.readPart(header.fields(), message, nesting)
	return cmp.Or(source.failure, err)
}

// A watched reader remembers a failure, which tells it from a fault in the mail.
type watched struct {
	io.Reader
	failure error
}

func (w *watched) Read(p []byte) (int, error) {
	n, err := w.Reader.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		w.failure = err
	}
	return n, err
}

// readPart reads as much of a part as makes sense. Mail is often malformed, and a reader is shown it all the same.
func (p mailPass) readPart(header textproto.MIMEHeader, body io.Reader, nesting int) error {
	const deepestParts = 32
	kind, parameters := mediaType(header.Get("Content-Type"))
	disposition, more := mediaType(header.Get("Content-Disposition"))
	name := decodeWords(cmp.Or(more["filename"], parameters["name"]))
	isAttached := disposition == "attachment" || name != "" && nesting > 0
	body = decodeTransfer(body, header.Get("Content-Transfer-Encoding"))
	switch {
	case nesting > deepestParts:
		return nil
	case strings.HasPrefix(kind, "multipart/") && parameters["boundary"] != "":
		return p.readParts(kind, parameters["boundary"], body, nesting+1)
	case kind == "message/rfc822" && !isAttached:
		return p.readMessage(body, nesting+1, func(mailHeader) {})
	case !isAttached && (!strings.Contains(kind, "/") || strings.HasPrefix(kind, "text/") || strings.HasPrefix(kind, "m")): // message or multipart
		return p.readBody(kind, parameters["charset"], body)
	case p.text != nil:
		return nil
	}
	if name = path.Base(strings.ReplaceAll(name, `\`, "/")); name == "." || name == "/" {
		name = "attachment"
	}
	return p.member(name, func(m *job) error {
		m.declared = parameters["charset"]
		return m.readStream(name, body, p.depth+1)
	})
}

func (p mailPass) readParts(kind, boundary string, body io.Reader, nesting int) error {
	start := &recorded{Reader: body}
	parts := multipart.NewReader(start, boundary)
	for n, hasText := 0, false; ; n++ {
		part, err := parts.NextRawPart()
		if err != nil && n == 0 { // the boundary is nowhere, so all of it is text
			return p.readBody("", "", io.MultiReader(&start.copy, body))
		} else if err != nil {
			return nil //nolint:nilerr // the parts have ended, well or not
		}
		start.stop()
		// Alternatives say the same, so the first that says anything is enough.
		if kind == "multipart/alternative" && hasText {
			continue
		}
		var before int64
		if p.text != nil {
			before = p.text.offset()
		}
		if err := p.readPart(part.Header, part, nesting); err != nil {
			return err
		}
		hasText = p.text != nil && p.text.offset() > before
	}
}

// A recorded reader keeps what has been read, until it is stopped.
type recorded struct {
	io.Reader
	copy    bytes.Buffer
	stopped bool
}

func (r *recorded) stop() { r.copy, r.stopped = bytes.Buffer{}, true }

func (r *recorded) Read(p []byte) (int, error) {
	n, err := r.Reader.Read(p)
	if !r.stopped && r.copy.Len() < maxHeld {
		r.copy.Write(p[:n])
	}
	return n, err
}

func (p mailPass) readBody(kind, declared string, body io.Reader) error {
	if p.text == nil {
		return nil
	}
	// A body that breaks off is read as far as it goes. If the file has failed, readMessage says so.
	held, _ := io.ReadAll(io.LimitReader(body, sampleSize))
	c := p.heldContent("", held, p.depth)
	if len(held) == sampleSize {
		rest := io.MultiReader(bytes.NewReader(held), body)
		c = content{sample: held, open: func() (io.Reader, error) { return rest, nil }}
	} else if len(bytes.TrimSpace(held)) == 0 {
		return nil
	}
	return p.readInline(p.text, func(part *job) error {
		part.declared = declared
		if kind == "text/html" {
			return part.readTwice(filetype.HTML, c)
		}
		return part.readPlain(c)
	})
}

// mediaType parses a field such as Content-Type, and takes what it can from one that is malformed.
func mediaType(field string) (kind string, parameters map[string]string) {
	kind, parameters, err := mime.ParseMediaType(field)
	if err == nil {
		return kind, parameters
	}
	pieces, parameters := strings.Split(field, ";"), map[string]string{}
	for _, piece := range pieces[1:] {
		name, value, _ := strings.Cut(piece, "=")
		parameters[strings.ToLower(strings.TrimSpace(name))] = strings.Trim(value, " \t\"")
	}
	return strings.ToLower(strings.TrimSpace(pieces[0])), parameters
}
