package extract

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"time"
)

// ocrTime is how long tesseract may take over one image.
const ocrTime = 2 * time.Minute

var errNoTesseract = errors.New("OCR needs tesseract, which is not on the PATH; install it (in Debian, tesseract-ocr)")

// An ocrEngine runs tesseract, on as many images at once as there are cores.
type ocrEngine struct {
	once    sync.Once
	program string
	version string // It tells this tesseract from any other, in the keys of the cache.
	turns   chan struct{}
	err     error
}

func (e *ocrEngine) start() {
	e.turns = make(chan struct{}, runtime.GOMAXPROCS(0))
	e.program, e.err = exec.LookPath("tesseract")
	if e.err != nil {
		e.err = errNoTesseract
	} else if info, err := os.Stat(e.program); err == nil {
		e.version = fmt.Sprint(e.program, info.Size(), info.ModTime().UnixNano())
	}
}

// CheckOCR returns an error that names the remedy, unless tesseract is installed and has the languages. They are
// tesseract's own names, joined by plus signs, as in "eng+fra".
func (e *Extractor) CheckOCR(ctx context.Context, languages string) error {
	e.ocr.once.Do(e.ocr.start)
	if e.ocr.err != nil {
		return e.ocr.err
	}
	ctx, cancel := context.WithTimeout(ctx, ocrTime)
	defer cancel()
	// If tesseract cannot list its languages, each page reports a missing one.
	listing, _ := exec.CommandContext(ctx, e.ocr.program, "--list-langs").CombinedOutput()
	_, names, ok := strings.Cut(string(listing), "List of available languages")
	for language := range strings.SplitSeq(languages, "+") {
		if _, names, _ := strings.Cut(names, "\n"); ok && !slices.Contains(strings.Fields(names), language) {
			return fmt.Errorf("tesseract lacks the language %q; it has %s", language, strings.Join(strings.Fields(names), ", "))
		}
	}
	return nil
}

// recognise returns the text of an image. An image that was recognised before is found in the user's cache.
func (e *Extractor) recognise(ctx context.Context, page scan, languages string) (string, error) {
	e.ocr.once.Do(e.ocr.start)
	if e.ocr.err != nil {
		return "", e.ocr.err
	}
	var cached string
	if dir, err := os.UserCacheDir(); err == nil {
		cached = filepath.Join(dir, "concord", "ocr", fmt.Sprintf("%x", sha256.Sum256(fmt.Append(nil, e.ocr.version, languages, page.key))))
		if text, err := os.ReadFile(cached); err == nil {
			return trimPage(string(text)), nil
		}
	}
	select {
	case e.ocr.turns <- struct{}{}:
		defer func() { <-e.ocr.turns }()
	case <-ctx.Done():
		return "", ctx.Err()
	}
	text, err := e.ocr.run(ctx, page.content, languages)
	if err != nil {
		return "", err
	}
	if cached != "" {
		remember(cached, text)
	}
	if e.Recognised != nil {
		e.Recognised()
	}
	return text, nil
}

func (e *ocrEngine) run(ctx context.Context, image io.Reader, languages string) (string, error) {
	ctx, cancel := context.WithTimeoutCause(ctx, ocrTime, limitError("recognising a page took over 2 minutes, which is the time limit"))
	defer cancel()
	var complaint strings.Builder
	cmd := exec.CommandContext(ctx, e.program, "stdin", "stdout", "-l", languages)
	cmd.Stdin = image
	cmd.Stderr = &complaint
	cmd.WaitDelay = time.Second
	// tesseract's own threads mostly wait for each other, and there are pages enough for every core.
	cmd.Env = append(os.Environ(), "OMP_THREAD_LIMIT=1")
	text, err := cmd.Output()
	if ctx.Err() != nil {
		return "", context.Cause(ctx)
	} else if err != nil {
		return "", fmt.Errorf("tesseract failed (%w): %s", err, title(complaint.String()))
	}
	// tesseract exits with 0 when its image library has failed to decode a page of a TIFF.
	if _, cause, ok := strings.Cut(complaint.String(), "Error in pixRead"); ok {
		_, cause, _ = strings.Cut(cause, ": ")
		cause, _, _ = strings.Cut(cause, "\n")
		return "", fmt.Errorf("tesseract cannot decode it (%s)", title(cause))
	}
	return trimPage(strings.ToValidUTF8(string(text), "\ufffd")), nil
}

func trimPage(text string) string { return strings.TrimRight(text, "\f\n ") }

// remember writes a file of the cache whole or not at all. If it fails, the page is merely recognised again.
func remember(path, text string) {
	if os.MkdirAll(filepath.Dir(path), 0o700) != nil {
		return
	}
	if file, err := os.CreateTemp(filepath.Dir(path), "new-"); err == nil {
		_, err = file.WriteString(text)
		if errors.Join(err, file.Close()) != nil || os.Rename(file.Name(), path) != nil {
			_ = os.Remove(file.Name())
		}
	}
}
