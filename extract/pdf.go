package extract

import (
	"cmp"
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/klippa-app/go-pdfium"
	pdferrors "github.com/klippa-app/go-pdfium/errors"
	"github.com/klippa-app/go-pdfium/requests"
	"github.com/klippa-app/go-pdfium/webassembly"
	"github.com/tetratelabs/wazero"
	"github.com/tetratelabs/wazero/api"
	"github.com/tetratelabs/wazero/experimental"
)

// pdfMemory bounds the sandbox of one document, in pages of 64 KiB: 256 MiB.
const pdfMemory = 4096

// A pdfEngine runs PDFium as WebAssembly, with no access to files or the network.
type pdfEngine struct {
	once sync.Once
	pool pdfium.Pool
	err  error
}

func (e *pdfEngine) start() {
	config := wazero.NewRuntimeConfig().WithCoreFeatures(api.CoreFeaturesV2 | experimental.CoreFeaturesExceptionHandling).
		WithCloseOnContextDone(true).WithMemoryLimitPages(pdfMemory)
	launch := func(config wazero.RuntimeConfig) (pdfium.Pool, error) {
		// No bound on instances: one that waited for another could hold up the whole update.
		return webassembly.Init(webassembly.Config{
			MaxTotal: -1, FSConfig: wazero.NewFSConfig(), RuntimeConfig: config, Stdout: io.Discard, Stderr: io.Discard,
		})
	}
	// Compiling takes seconds, so the result is kept if there is anywhere to keep it.
	if dir, err := os.UserCacheDir(); err == nil {
		if cache, err := wazero.NewCompilationCacheWithDir(filepath.Join(dir, "concord")); err == nil {
			e.pool, e.err = launch(config.WithCompilationCache(cache))
			if e.err == nil {
				return
			}
		}
	}
	e.pool, e.err = launch(config)
}

func (e *pdfEngine) close() error {
	if e.pool == nil {
		return nil
	}
	return e.pool.Close()
}

func (j *job) readPDF(whole *io.SectionReader) error {
	j.format("pdf")
	j.pdf.once.Do(j.pdf.start)
	if j.pdf.err != nil {
		return j.pdf.err
	}
	instance, err := j.pdf.pool.GetInstanceWithContext(j.ctx)
	if err != nil {
		return err
	}
	// Kill is the only way to stop a page that takes too long.
	stopKilling := context.AfterFunc(j.ctx, func() { _ = instance.Kill() })
	defer func() {
		if stopKilling() {
			_ = instance.Close() // the sandbox is thrown away, whatever its state
		}
	}()
	text := &prose{out: j.out}
	err = j.readPages(instance, whole, text)
	switch {
	case errors.Is(err, pdferrors.ErrPassword), errors.Is(err, pdferrors.ErrSecurity):
		err = errEncrypted
	case errors.Is(err, pdferrors.ErrFormat):
		err = errors.New("it is cut short or malformed")
	case err == nil && !text.hasText:
		err = errNoText
	}
	j.result.Marks = text.marks
	return cmp.Or(broken("PDF", err), text.close())
}

func (j *job) readPages(instance pdfium.Pdfium, whole *io.SectionReader, text *prose) error {
	opened, err := instance.OpenDocument(&requests.OpenDocument{FileReader: whole, FileReaderSize: whole.Size()})
	if err != nil {
		return err
	}
	pages, err := instance.FPDF_GetPageCount(&requests.FPDF_GetPageCount{Document: opened.Document})
	if err != nil {
		return err
	}
	var lines hyphenJoiner
	for n := 0; n < pages.PageCount && text.err == nil; n++ {
		page, err := instance.GetPageText(&requests.GetPageText{
			Page: requests.Page{ByIndex: &requests.PageByIndex{Document: opened.Document, Index: n}},
		})
		if err != nil {
			return err
		}
		text.mark(n+1, "")
		text.verbatim(lines.join(page.Text + "\n"))
		if text.offset() > j.maxSize {
			return errExpands
		}
	}
	text.verbatim(lines.held)
	return nil
}

// A hyphenJoiner mends words that are hyphenated at the end of a line, or of a page.
type hyphenJoiner struct {
	held string // a hyphen and the line end after it, until the next character shows what they are
	last rune
}

func (h *hyphenJoiner) join(page string) string {
	const pdfiumHyphen, pdfiumHyphenToo, softHyphen = '\x02', '\ufffe', '\u00ad' // where it has joined lines itself
	var text strings.Builder
	for _, r := range strings.ReplaceAll(page, "\r\n", "\n") {
		isHyphen := r == '-' || r == '\u2010' || r == softHyphen
		switch {
		case r == pdfiumHyphen || r == pdfiumHyphenToo:
			h.held = "-\n"
			continue
		case h.held == "" && isHyphen && unicode.IsLetter(h.last), h.held != "" && (r == '\n' || r == ' '):
			h.held += string(r)
			continue
		case !strings.Contains(h.held, "\n"):
			text.WriteString(h.held)
		case unicode.IsLower(h.last) && !unicode.IsLower(r) || !unicode.IsLetter(r): // Anglo-Saxon keeps its hyphen
			hyphen, _ := utf8.DecodeRuneInString(h.held)
			text.WriteRune(hyphen)
		}
		h.held, h.last = "", r
		text.WriteRune(r)
	}
	return text.String()
}
