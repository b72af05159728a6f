package mcp

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	sdk "github.com/modelcontextprotocol/go-sdk/mcp"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/cli/output"
	"github.com/concord-search/concord/internal/serve/reload"
	"github.com/concord-search/concord/internal/serve/web"
	"github.com/concord-search/concord/internal/test/testkit"
)

var story = strings.Repeat("The <ferry> left at \"dawn\".\n", 4000) + "Zoë lit the lantern.\n"

func newSource(t *testing.T) (web.Source, web.Config) {
	docs := t.TempDir()
	testkit.WriteFiles(t, docs, map[string]string{"a.txt": story, "b.txt": "The Project Gutenberg eBook\n\nTitle: The Mill\n\nA wheel."})
	dir := filepath.Join(docs, ".concord")
	_, err := index.Update(t.Context(), dir, []string{docs}, index.Options{})
	testkit.Must(t, err)
	source, err := reload.Open(dir)
	testkit.Must(t, err)
	t.Cleanup(func() { testkit.Must(t, source.Close()) })
	return source, web.Config{Loopback: true, Paths: output.Paths{Dir: docs}, Assistants: NewHandler}
}

func connect(t *testing.T, transport sdk.Transport) *sdk.ClientSession {
	session, err := sdk.NewClient(&sdk.Implementation{Name: "test", Version: "1"}, nil).Connect(t.Context(), transport, nil)
	testkit.Must(t, err)
	t.Cleanup(func() { _ = session.Close() })
	return session
}

// overBoth runs a test with a client of each transport.
func overBoth(t *testing.T, source web.Source, config web.Config, test func(t *testing.T, s *sdk.ClientSession)) {
	t.Run("streams", func(t *testing.T) {
		serverIn, clientOut := io.Pipe()
		clientIn, serverOut := io.Pipe()
		var serving sync.WaitGroup
		t.Cleanup(serving.Wait) // It returns only if closing the client ends the server.
		serving.Go(func() {
			if err := Serve(context.WithoutCancel(t.Context()), web.NewAPI(source, config), serverIn, serverOut); err != nil {
				t.Error(err)
			}
		})
		test(t, connect(t, &sdk.IOTransport{Reader: clientIn, Writer: clientOut}))
	})
	t.Run("HTTP", func(t *testing.T) {
		server := httptest.NewServer(web.NewHandler(source, config))
		t.Cleanup(server.Close)
		test(t, connect(t, &sdk.StreamableClientTransport{Endpoint: server.URL + "/mcp"}))
	})
}

// call returns the text of a result, and its fields unless it is an error.
func call(t *testing.T, s *sdk.ClientSession, name, arguments string) (text string, fields map[string]any) {
	t.Helper()
	result, err := s.CallTool(t.Context(), &sdk.CallToolParams{Name: name, Arguments: json.RawMessage(arguments)})
	testkit.Must(t, err)
	if size(result.StructuredContent) > longestAnswer || result.IsError != (result.StructuredContent == nil) {
		t.Errorf("%s %.100s: %d bytes, and the error flag is %v", name, arguments, size(result.StructuredContent), result.IsError)
	}
	fields, _ = result.StructuredContent.(map[string]any)
	return result.Content[0].(*sdk.TextContent).Text, fields
}

func TestToolsAnswerAsTheAPIDoes(t *testing.T) {
	source, config := newSource(t)
	overBoth(t, source, config, func(t *testing.T, s *sdk.ClientSession) {
		listed, err := s.ListTools(t.Context(), nil)
		testkit.Must(t, err)
		for _, tool := range listed.Tools {
			if !tool.Annotations.ReadOnlyHint || len(listed.Tools) != 6 {
				t.Errorf("of %d tools, %s is %+v", len(listed.Tools), tool.Name, tool.Annotations)
			}
		}
		for _, c := range []struct{ tool, arguments, want string }{
			{"search", `{"q":"zoe","loose":true}`, `"text":"Zoë"`},
			{"search", `{"q":"FERRY","ignore_case":true,"offset":"5","path":null}`, `"next":{"offset":15}`},
			{"search", `{"q":"wheel","glob":"b*"}`, `"title":"The Mill"`},
			{"search", `{"q":"lanturn"}`, `"cause":"spelling"`},
			{"rank", `{"q":"lanterns lit"}`, `"text":"Zoë lit the lantern."`},
			{"count", `{"patterns":["dawn","x\ny"]}`, `"pattern":"dawn","count":4000}`},
			{"suggest", `{"q":"lanturn"}`, `"text":"lantern"`},
			{"read", `{"path":"a.txt","start":4,"end":11}`, `"text":"<ferry>"`},
			{"read", `{"path":"a.txt"}`, `"next":{"start":4000}`},
			{"documents", `{"limit":1}`, `"next":{"offset":1}`},

			{"search", `{}`, "q"},
			{"search", `{"query":"x"}`, `no argument "query"; it takes`},
			{"search", `{"q":"x","csv":true}`, `no argument "csv"`},
			{"search", `{"q":{"a":1}}`, "must be a string"},
			{"search", `{"q":"(","regexp":true}`, "RE2"},
			{"rank", `{"q":"x","meaning":true}`, "without meaning"},
			{"count", `{}`, "patterns is required"},
			{"read", `{"path":"../a.txt"}`, "exactly as search"},
			{"read", `{"path":"a.txt","start":9,"end":2}`, "start is past"},
		} {
			if text, _ := call(t, s, c.tool, c.arguments); !strings.Contains(text, c.want) {
				t.Errorf("%s %s: got %.400s, want %s", c.tool, c.arguments, text, c.want)
			}
		}
	})
}

func TestFollowingNextGivesEverythingOnce(t *testing.T) {
	source, config := newSource(t)
	overBoth(t, source, config, func(t *testing.T, s *sdk.ClientSession) {
		follow := func(tool string, arguments map[string]any, use func(fields map[string]any)) {
			for {
				_, fields := call(t, s, tool, string(encode(arguments)))
				use(fields)
				next, hasMore := fields["next"].(map[string]any)
				if !hasMore {
					return
				}
				for name, value := range next {
					arguments[name] = value
				}
			}
		}
		var text strings.Builder
		follow("read", map[string]any{"path": "a.txt", "end": 1 << 30}, func(fields map[string]any) { fmt.Fprint(&text, fields["text"]) })
		lines := 0.0
		follow("search", map[string]any{"q": "ferry", "limit": 1000}, func(fields map[string]any) {
			for _, m := range fields["matches"].([]any) {
				if lines++; m.(map[string]any)["line"] != lines {
					t.Fatalf("match %v is %v", lines, m)
				}
			}
		})
		if text.String() != story || lines != 4000 {
			t.Errorf("got %d bytes and %v matches", text.Len(), lines)
		}
		if text, _ := call(t, s, "count", string(encode(map[string]any{"patterns": strings.Fields(strings.Repeat("dawn ", 2000))}))); !strings.Contains(text, "without the first") {
			t.Errorf("a long count ends in %s", text[len(text)-200:])
		}
	})
}

// A stuckSource holds each query until its context ends.
type stuckSource struct{ begun, ended chan struct{} }

func (s stuckSource) Use(ctx context.Context, _ bool, _ func(index.Searcher) error) ([]string, error) {
	s.begun <- struct{}{}
	<-ctx.Done()
	if errors.Is(ctx.Err(), context.Canceled) {
		s.ended <- struct{}{}
	} else {
		close(s.ended)
	}
	return nil, ctx.Err()
}

func (s stuckSource) wantCancelled(t *testing.T) {
	if _, isCancelled := <-s.ended; !isCancelled {
		t.Fatal("the search ran until its time was up")
	}
}

func post(t *testing.T, handler http.Handler, body string, headers ...string) *httptest.ResponseRecorder {
	r := httptest.NewRequestWithContext(t.Context(), http.MethodPost, "http://127.0.0.1/mcp", strings.NewReader(body))
	headers = append(headers, "Content-Type", "application/json", "Accept", "application/json, text/event-stream")
	for i := 0; i < len(headers); i += 2 {
		if r.Header.Set(headers[i], headers[i+1]); headers[i] == "Host" {
			r.Host = headers[i+1]
		}
	}
	w := httptest.NewRecorder()
	handler.ServeHTTP(w, r)
	return w
}

func TestACancelledCallStopsItsSearch(t *testing.T) {
	source, config := stuckSource{make(chan struct{}), make(chan struct{})}, web.Config{Assistants: NewHandler}
	overBoth(t, source, config, func(t *testing.T, s *sdk.ClientSession) {
		ctx, cancel := context.WithCancel(t.Context())
		go func() {
			<-source.begun
			cancel()
		}()
		_, _ = s.CallTool(ctx, &sdk.CallToolParams{Name: "documents"})
		source.wantCancelled(t)
	})

	// A client of an earlier version of the protocol sends a notice, and keeps its connection.
	handler := web.NewHandler(source, config)
	session := post(t, handler, `{"jsonrpc":"2.0","id":1,"method":"initialize","params":{"protocolVersion":"2025-06-18"}}`).Header().Get(sessionHeader)
	var calling sync.WaitGroup
	defer calling.Wait()
	calling.Go(func() {
		post(t, handler, `{"jsonrpc":"2.0","id":2,"method":"tools/call","params":{"name":"documents"}}`, sessionHeader, session)
	})
	<-source.begun
	post(t, handler, `{"jsonrpc":"2.0","method":"notifications/cancelled","params":{"requestId":2}}`, sessionHeader, session)
	source.wantCancelled(t)
}

func TestAClientMayLeaveBeforeItsAnswer(t *testing.T) {
	source, config := newSource(t)
	serverIn, clientOut := io.Pipe()
	clientIn, serverOut := io.Pipe()
	testkit.Must(t, clientIn.Close())
	go func() { _, _ = io.WriteString(clientOut, `{"jsonrpc":"2.0","id":1,"method":"ping"}`+"\n") }()
	testkit.Must(t, Serve(t.Context(), web.NewAPI(source, config), serverIn, serverOut))
}

func TestTheGuardsOfTheAPIHold(t *testing.T) {
	source, config := newSource(t)
	config.Token, config.Hosts = "sesame", []string{"books.example.org"}
	handler := web.NewHandler(source, config)
	const list, bearer = `{"jsonrpc":"2.0","id":1,"method":"tools/list"}`, "Bearer sesame"
	for _, c := range []struct {
		body    string
		headers []string
		want    int
	}{
		{list, []string{"Authorization", bearer}, http.StatusOK},
		{list, []string{"Authorization", bearer, "Host", "books.example.org"}, http.StatusOK},
		{list, nil, http.StatusUnauthorized},
		{list, []string{"Authorization", bearer, "Host", "other.example.org"}, http.StatusForbidden},
		{list, []string{"Authorization", bearer, "Origin", "http://other.example.org"}, http.StatusForbidden},
		{list + strings.Repeat(" ", 8<<20), []string{"Authorization", bearer}, http.StatusRequestEntityTooLarge},
	} {
		if w := post(t, handler, c.body, c.headers...); w.Code != c.want {
			t.Errorf("%q: got %d %.100s, want %d", c.headers, w.Code, w.Body, c.want)
		}
	}
}

func FuzzArgumentsBecomeOnlyTheToolsParameters(f *testing.F) {
	f.Add(`{"q":"a","ignore_case":true,"glob":["*"],"limit":1e3}`)
	f.Add(`{"csv":true}`)
	f.Fuzz(func(t *testing.T, arguments string) {
		if r, err := tools[0].parse(json.RawMessage(arguments)); err == nil && (r.values.Has("csv") || r.values.Has("workers") || !r.values.Has("limit")) {
			t.Errorf("%s gives %v", arguments, r.values)
		}
	})
}
