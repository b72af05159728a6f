package extractproc

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/format/wire"
	"github.com/concord-search/concord/internal/source/filetype"
	"github.com/concord-search/concord/internal/source/read"
)

// maxSent is the most bytes of content that a request may carry.
const maxSent = 1 << 30

// A Client extracts text in server processes, one for each concurrent extraction. It starts them as they are needed.
// The zero value is ready.
type Client struct {
	mu   sync.Mutex
	idle []*server
}

type server struct {
	process *exec.Cmd
	in      *bufio.Writer
	out     *bufio.Reader
	buffer  bytes.Buffer
}

// startServer runs the indexer that lies beside this program, or else that on the PATH.
func startServer() (*server, error) {
	self, _ := os.Executable() // If this fails, only the PATH is tried.
	program, err := exec.LookPath(filepath.Join(filepath.Dir(self), "indexer"))
	if err != nil || self == "" {
		program, err = exec.LookPath("indexer")
	}
	if err != nil {
		return nil, errors.New("there is no indexer beside this program or on the PATH")
	}
	s := &server{process: exec.Command(program, Flag)} //nolint:noctx // it serves many extractions, and each kills it if its context ends
	in, inErr := s.process.StdinPipe()
	out, outErr := s.process.StdoutPipe()
	if err := cmp.Or(inErr, outErr); err != nil {
		return nil, err
	} else if err := s.process.Start(); err != nil {
		return nil, err
	}
	s.in, s.out = bufio.NewWriter(in), bufio.NewReaderSize(out, 64<<10)
	if kind, err := receive(s.out, &s.buffer); err != nil || kind != greeting || s.buffer.String() != Flag {
		s.stop()
		return nil, fmt.Errorf("%s is not the indexer of this release", program)
	}
	return s, nil
}

func (s *server) stop() {
	_ = s.process.Process.Kill() // The server has nothing to save.
	_ = s.process.Wait()
}

// Extract is an [index.Extractor].
func (c *Client) Extract(ctx context.Context, file index.File, out io.Writer) (index.Extracted, error) {
	s, err := c.take()
	if err != nil {
		var head [filetype.SniffSize]byte
		n, _ := file.Content.ReadAt(head[:], 0)
		return index.Extracted{}, fmt.Errorf("%w, and %s", read.WithoutExtractor(filetype.Sniff(file.Path, head[:n])), err.Error())
	}
	outcome, err := s.talk(ctx, func() (*wire.Decoder, error) { return s.roundTrip(file, out) })
	if err != nil {
		return index.Extracted{}, cmp.Or(ctx.Err(), fmt.Errorf("the indexer that was reading it failed: %w", err))
	}
	defer c.giveBack(s)
	return decodeOutcome(outcome)
}

// talk runs one exchange with the server. If that fails, or the context ends, it stops the server.
func (s *server) talk(ctx context.Context, exchange func() (*wire.Decoder, error)) (*wire.Decoder, error) {
	stopKilling := context.AfterFunc(ctx, func() { _ = s.process.Process.Kill() })
	reply, err := exchange()
	if wasKilled := !stopKilling(); wasKilled || err != nil {
		s.stop()
		return nil, cmp.Or(ctx.Err(), err)
	}
	return reply, nil
}

func (c *Client) giveBack(s *server) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.idle = append(c.idle, s)
}

func (c *Client) take() (s *server, err error) {
	c.mu.Lock()
	if last := len(c.idle) - 1; last >= 0 {
		s, c.idle = c.idle[last], c.idle[:last]
	}
	c.mu.Unlock()
	if s == nil {
		return startServer()
	}
	return s, nil
}

// roundTrip sends one request, writes the text that comes back to out, and returns the encoded outcome.
func (s *server) roundTrip(file index.File, out io.Writer) (*wire.Decoder, error) {
	var content []byte
	info, err := os.Stat(file.Path)
	if err != nil || !info.Mode().IsRegular() || !filepath.IsAbs(file.Path) || strings.HasPrefix(file.Path, "/dev/") {
		// The server cannot open this path, so it is sent the content. A path under /dev/ differs for each process.
		if file.Content.Size() > maxSent {
			return nil, errors.New("a document in a pipe is limited to 1 GiB")
		}
		content, err = io.ReadAll(io.NewSectionReader(file.Content, 0, maxSent))
	}
	var e wire.Encoder
	e.Bool(file.Convert)
	for _, field := range [...]string{file.Path, file.Encoding, file.OCR, string(content)} {
		e.Text(field)
	}
	wire.WriteList(&e, file.Members.Records, e.Text)
	err = cmp.Or(err, send(s.in, request, e), s.in.Flush())
	for err == nil {
		var kind byte
		kind, err = receive(s.out, &s.buffer)
		switch d := wire.NewDecoder(s.buffer.Bytes()); {
		case err != nil:
		case kind == text:
			_, err = out.Write(s.buffer.Bytes())
		case kind == member:
			m := index.Member{Name: d.Text(), Record: d.Int()}
			m.Extracted, m.Err = decodeOutcome(d)
			err = file.Members.End(m)
		case kind == done:
			return d, nil
		default:
			err = errGarbled
		}
	}
	return nil, err
}

// Close stops the servers. No extraction may be in progress.
func (c *Client) Close() error {
	for _, s := range c.idle {
		s.stop()
	}
	c.idle = nil
	return nil
}
