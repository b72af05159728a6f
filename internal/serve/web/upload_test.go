package web

import (
	"bufio"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/concord-search/concord/internal/test/testkit"
)

func TestClientsThatStallInMidUploadHoldUpNoOther(t *testing.T) {
	s := newSite(t, fruit)
	var bodies []*io.PipeWriter
	var stalled sync.WaitGroup
	for range maxWaiting + 1 {
		body, client := io.Pipe()
		bodies = append(bodies, client)
		stalled.Go(func() {
			s.handler().ServeHTTP(httptest.NewRecorder(), httptest.NewRequestWithContext(t.Context(), http.MethodPost, "http://localhost/api/batch", body))
		})
		_, err := io.WriteString(client, "ana") // The write returns once the server is reading.
		testkit.Must(t, err)
	}
	if w := s.ask("POST /api/batch", "banana"); w.Code != http.StatusOK {
		t.Errorf("%d %s", w.Code, w.Body)
	}
	for _, client := range bodies {
		client.CloseWithError(io.ErrUnexpectedEOF)
	}
	if stalled.Wait(); s.uploadBytes.Load() != 0 {
		t.Errorf("%d bytes are still charged", s.uploadBytes.Load())
	}
	s.uploadBytes.Store(maxUploadBytes)
	s.checkRefusal(s.ask("POST /api/batch", strings.Repeat("a", smallBody+1)), 503, "large requests")
	if w := s.ask("POST /api/batch", "banana"); w.Code != http.StatusOK {
		t.Errorf("a small batch among large ones: %d %s", w.Code, w.Body)
	}
}

func TestAStalledUploadIsEnded(t *testing.T) {
	s := newSite(t, fruit)
	s.patience = 10 * time.Millisecond
	listening := httptest.NewServer(s.handler())
	defer listening.Close()
	client, err := net.Dial("tcp", listening.Listener.Addr().String())
	testkit.Must(t, err)
	defer client.Close()
	_, err = io.WriteString(client, "POST /api/batch HTTP/1.1\r\nHost: localhost\r\nContent-Length: 100\r\n\r\nana")
	testkit.Must(t, err)
	if status, err := bufio.NewReader(client).ReadString('\n'); !strings.Contains(status, "408") {
		t.Errorf("%q, %v", status, err)
	}
}
