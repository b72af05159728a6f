package extract

import (
	"context"
	"io"
	"os"
	"path/filepath"
	"sync"

	"github.com/klippa-app/go-pdfium"
	"github.com/klippa-app/go-pdfium/references"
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
		// Instances have no bound, since one that waited for another could hold up the whole update.
		return webassembly.Init(webassembly.Config{
			MaxTotal: -1, FSConfig: wazero.NewFSConfig().WithFSMount(standInFonts(), "/"),
			RuntimeConfig: config, Stdout: io.Discard, Stderr: io.Discard,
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

// A pdfDocument is a PDF that is open in a sandbox of its own. It is for one goroutine.
type pdfDocument struct {
	pdfium.Pdfium
	handle references.FPDF_DOCUMENT
	close  func()
	form   references.FPDF_FORMHANDLE // It is empty until a form field needs it.
}

func (j *job) openPDF(ctx context.Context, whole *io.SectionReader) (*pdfDocument, error) {
	instance, err := j.pdf.pool.GetInstanceWithContext(ctx)
	if err != nil {
		return nil, err
	}
	// Kill is the only way to stop a page that takes too long.
	stopKilling := context.AfterFunc(ctx, func() { _ = instance.Kill() })
	d := &pdfDocument{Pdfium: instance}
	d.close = func() {
		if stopKilling() { // The sandbox is thrown away whatever its state, so errors do not matter.
			if d.form != "" {
				_, _ = d.FPDFDOC_ExitFormFillEnvironment(&requests.FPDFDOC_ExitFormFillEnvironment{FormHandle: d.form})
			}
			_ = instance.Close()
		}
	}
	opened, err := instance.OpenDocument(&requests.OpenDocument{FileReader: io.NewSectionReader(whole, 0, whole.Size()), FileReaderSize: whole.Size()})
	if err != nil {
		d.close()
		return nil, err
	}
	d.handle = opened.Document
	return d, nil
}

func (d *pdfDocument) property(name string) string {
	if property, err := d.FPDF_GetMetaText(&requests.FPDF_GetMetaText{Document: d.handle, Tag: name}); err == nil {
		return title(property.Value)
	}
	return ""
}
