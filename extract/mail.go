package extract

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/concord-search/concord/internal/source/charset"
	"github.com/concord-search/concord/internal/source/filetype"
)

// The mail reader is a stack of streams, none of which stops at a flaw in the mail. So any error that
// one returns is a failure of the file itself, or a limit.
//
//	mbox.go, mailemlx.go              the messages of a file
//	mailheader.go                     the header of a message or a part
//	mailwords.go, mailparameters.go   the values of its fields
//	mailparts.go                      the parts of a multipart body
//	mailcoding.go, mailbase64.go      transfer encodings
//	mailbody.go, mailflowed.go        the text of a body
//	mailalternatives.go               what alternatives share
//	mailstream.go                     what the streams are built from

// A mailPass is one of the two passes over a mail or an mbox. The first reads the attachments, since
// members come before a file's own text. The second reads the headers and the bodies.
type mailPass struct {
	*job
	text  *prose // It is nil in the first pass.
	depth int

	number       int             // It numbers the messages of an mbox from 1, and is 0 otherwise.
	nesting      int             // The current part lies in this many parts and messages.
	alternatives []*alternatives // There is one for each enclosing multipart/alternative, outermost first.
}

func (j *job) readMail(format filetype.Format, c content) error {
	j.format(string(format))
	p := mailPass{job: j, depth: c.depth}
	var attachmentsErr error
	if j.wantsMembers() {
		// If the file breaks off, the text before that point is still wanted.
		attachmentsErr = p.readFile(format, c)
		if p.mustEnd(attachmentsErr) {
			return broken("mail", attachmentsErr)
		}
	}
	p.text = &prose{out: j.out}
	err := p.readFile(format, c)
	j.result.Marks = p.text.marks
	return cmp.Or(p.text.close(), broken("mail", cmp.Or(err, attachmentsErr)))
}

// mustEnd reports whether an error ends the whole extraction.
func (p mailPass) mustEnd(err error) bool {
	_, isLimit := errors.AsType[limitError](err)
	return err != nil && (isLimit || p.isFatal(err))
}

// loseText records a loss. Both passes meet the same flaws, so only the second one counts them.
func (p mailPass) loseText(loss string) {
	if p.text != nil && p.number > 0 {
		p.lose("in message %d, %s", p.number, loss)
	} else if p.text != nil {
		p.lose("%s", loss)
	}
}

func (p mailPass) readFile(format filetype.Format, c content) error {
	r, err := c.open()
	if err != nil {
		return err
	}
	source := newMailSource(r)
	if comesNext(source, charset.BOM) {
		skip(source, len(charset.BOM))
	}
	for comesNext(source, "\n") || comesNext(source, "\r") {
		skip(source, 1)
	}
	switch format {
	case filetype.Mbox:
		return p.readMbox(source)
	case filetype.Emlx:
		message := newEmlxReader(source)
		if err := cmp.Or(p.readMessage(bufio.NewReader(message)), message.drain()); err != nil {
			return err
		} else if message.isCutOff() {
			p.loseText("the message is cut off")
		}
		return nil
	default:
		return p.readMessage(source)
	}
}

func (p mailPass) readMbox(source *bufio.Reader) error {
	messages := newMboxReader(source)
	message := bufio.NewReader(messages)
	for p.number = 1; ; p.number++ {
		if err := messages.next(); err != nil {
			return failure(err)
		}
		message.Reset(messages)
		if err := p.readMessage(message); err != nil {
			return err
		} else if p.text != nil {
			p.text.verbatim("\n")
		}
	}
}

func (p mailPass) readHeader(r *bufio.Reader) mailHeader {
	header, isWhole := readMailHeader(r)
	if !isWhole {
		p.loseText("a header is over 1 MiB, so what follows is not decoded")
	}
	return header
}

func (p mailPass) readMessage(message *bufio.Reader) error {
	header := p.readHeader(message)
	kind, parameters := parseMediaType(header.raw("Content-Type"))
	if p.text != nil && !p.inline {
		if p.nesting == 0 {
			p.label(header, parameters["charset"])
		}
		for _, field := range header {
			p.writeField(field, parameters["charset"])
		}
		p.text.verbatim("\n")
	}
	return p.readContent(header, kind, parameters, message)
}

// label gives a mail its title and author, or begins the section of a message in an mbox.
func (p mailPass) label(header mailHeader, bodyCharset string) {
	subject := decodeField(header.raw("Subject"), bodyCharset)
	if p.number > 0 {
		p.text.mark(0, title(strings.TrimSuffix(fmt.Sprintf("%d: %s", p.number, subject), ": ")))
		return
	}
	p.result.Title = title(subject)
	p.result.Author = title(decodeField(header.raw("From"), bodyCharset))
}

func (p mailPass) writeField(field mailField, bodyCharset string) {
	if field.name != "" {
		p.text.verbatim(field.name)
		p.text.verbatim(": ")
	}
	p.text.verbatim(decodeField(field.value, bodyCharset))
	p.text.verbatim("\n")
}

// readPart reads one part of a multipart body of some kind.
func (p mailPass) readPart(part *bufio.Reader, parentKind string) error {
	header := p.readHeader(part)
	kind, parameters := parseMediaType(header.raw("Content-Type"))
	for _, field := range header {
		// Such a line may be the start of a body that has no blank line before it.
		if p.text != nil && !p.inline && !field.describesPart() {
			p.writeField(field, parameters["charset"])
		}
	}
	if kind == "" && parentKind == "multipart/digest" {
		kind = "message/rfc822"
	}
	return p.readContent(header, kind, parameters, part)
}

// readContent reads what follows the header of a message or a part.
func (p mailPass) readContent(header mailHeader, kind string, parameters map[string]string, encoded *bufio.Reader) error {
	const deepestParts = 32
	disposition, more := parseMediaType(header.raw("Content-Disposition"))
	name := decodeField(cmp.Or(more["filename"], parameters["name"]), parameters["charset"])
	isAttached := disposition == "attachment" || name != "" && p.nesting > 0
	isText := !strings.Contains(kind, "/") || strings.HasPrefix(kind, "text/") || isMessage(kind)
	isMultipart := strings.HasPrefix(kind, "multipart") || parameters["boundary"] != "" && !isText
	encoding := header.raw("Content-Transfer-Encoding")
	if isMultipart && !isLongBase64(bytes.TrimSpace(peekLine(encoded))) {
		encoding = "" // A multipart body may have no encoding, and one that claims to seldom does.
	}
	body := decodeTransfer(encoded, encoding)
	t := newBodyType(kind, parameters)
	var err error
	p.nesting++
	switch {
	case p.nesting > deepestParts:
		p.loseText(fmt.Sprintf("parts that are over %d deep are not decoded", deepestParts))
		err = p.readBody(t, body)
	case isMultipart:
		err = p.readParts(kind, newPartReader(body, strings.TrimSpace(parameters["boundary"])), t)
	case isAttached || !isText:
		return p.readAttachment(name, kind, t, body)
	case isMessage(kind):
		err = p.readMessage(bufio.NewReader(body))
	default:
		err = p.readBody(t, body)
	}
	if body.isDamaged {
		p.loseText("the encoding of a body is damaged")
	}
	return cmp.Or(err, p.readStrays(t, body))
}

func isMessage(kind string) bool {
	return strings.HasPrefix(kind, "message/")
}

func (p mailPass) readStrays(t bodyType, body *transferDecoder) error {
	if len(body.strays) == 0 {
		return nil
	}
	t.isHTML = t.isHTML && bytes.Contains(body.strays, []byte("</"))
	return p.readBody(t, bytes.NewReader(body.strays))
}

func (p mailPass) readParts(kind string, parts *partReader, t bodyType) error {
	if kind == "multipart/alternative" {
		p.alternatives = append(slices.Clip(p.alternatives), &alternatives{})
	}
	part := bufio.NewReader(parts)
	for isPart := false; ; {
		// Text outside the parts is kept: it is the whole body if the boundary is missing, or a list's footer.
		var err error
		if isPart || filetype.HasMailField(peek(part, mailLookahead)) { // The delimiter of a part may be lost.
			err = p.readPart(part, kind)
		} else if !isMIMENotice(peek(part, mailLookahead)) || !parts.hasMore {
			err = p.readBody(t, part)
		}
		if err != nil {
			return err
		} else if err := parts.next(); errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return err
		}
		isPart = !parts.closed
		part.Reset(parts)
		if kind == "multipart/alternative" && isPart {
			p.alternatives[len(p.alternatives)-1].next()
		}
	}
	// Only the outermost parts can show a cut, since an outer delimiter takes the line ending before it.
	if p.nesting == 1 && parts.isCutOff() {
		p.loseText("the message is cut off")
	}
	return nil
}

// readAttachment makes a member of an attachment in the first pass, and writes its name in the second.
func (p mailPass) readAttachment(name, kind string, t bodyType, body *transferDecoder) error {
	if p.text != nil {
		if name != "" && !p.inline {
			p.text.verbatim(name + "\n")
		}
		_, err := io.Copy(io.Discard, body) // Decoding the body finds its stray lines, which are text.
		return cmp.Or(err, p.readStrays(t, body))
	}
	if name = path.Base(strings.ReplaceAll(name, `\`, "/")); name == "." || name == ".." || name == "/" {
		name = "attachment"
	}
	sniffedName := name
	if isMessage(kind) {
		sniffedName += ".eml"
	} else if t.isHTML && path.Ext(name) == "" {
		sniffedName += ".html"
	}
	return p.member(name, func(m *job) error {
		m.declared = t.charset
		err := m.readStream(sniffedName, body, p.depth+1)
		if body.isDamaged {
			m.lose("its encoding in the mail is damaged")
		}
		return err
	})
}
