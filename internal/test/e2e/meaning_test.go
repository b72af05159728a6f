package e2e

import (
	"bytes"
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"os"
	"strings"
	"testing"

	"github.com/concord-search/concord/internal/test/testkit"
)

// serveModel offers a model on loopback, and names it in the environment.
func serveModel(t *testing.T, m *testkit.ToyModel) {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		var request struct{ Input []string }
		_ = json.NewDecoder(r.Body).Decode(&request)
		vectors, err := m.Embed(r.Context(), "", request.Input)
		if err != nil {
			http.Error(w, err.Error(), http.StatusNotFound)
			return
		}
		var rows []map[string]any
		for i, vector := range vectors {
			rows = append(rows, map[string]any{"index": i, "embedding": vector})
		}
		_ = json.NewEncoder(w).Encode(map[string]any{"data": rows})
	}))
	t.Cleanup(server.Close)
	t.Setenv("CONCORD_EMBED_URL", server.URL+"/v1")
}

func TestMeaningFromTheCommandLine(t *testing.T) {
	f, m := newFolder(t, map[string]string{"a.txt": "One horse ran.", "b.txt": "A ship sank."}), new(testkit.ToyModel)
	want := func(status int, text, name string, args ...string) {
		t.Helper()
		cmd := f.command(name, args...)
		if out, _ := cmd.CombinedOutput(); cmd.ProcessState.ExitCode() != status || !strings.Contains(string(out), text) {
			t.Errorf("%s %q: %v, and %q; want %d and %q", name, args, cmd.ProcessState, out, status, text)
		}
	}
	t.Setenv("CONCORD_EMBED_URL", "")
	want(2, "CONCORD_EMBED_URL is not set", "indexer", "--embed", "toy", ".")
	want(2, "needs --embed", "indexer", "--embed-query-prefix", "query: ", ".")
	want(0, "2 added", "indexer", ".")
	want(2, "indexer --embed", "query", "--meaning", "steed")

	serveModel(t, m)
	want(0, "2 vectors", "indexer", "--embed", "toy")
	want(0, "a.txt:1:1:One horse ran.\nb.txt", "query", "--meaning", "steed")
	want(0, "ship\tb.txt:1:1:A ship sank.\n", "query", "--meaning", "--by-file", "--limit", "1", "-e", "steed", "-e", "ship")
	want(0, `"marks":[]`, "query", "--meaning", "--json", "steed")
	want(2, "--meaning", "query", "--meaning", "steed", "a.txt")
	want(0, "embedding model:  toy", "indexer", "--stats")

	testkit.WriteFiles(t, f.dir, map[string]string{"c.txt": "A clerk slept."})
	m.FailAfter(0)
	want(1, "1 vector missing, which the next run will ask for: the embedding server answered 404: the model is tired", "indexer", "-q")
	want(2, "the model is tired", "query", "--meaning", "steed")
	m.FailAfter(-1)
	want(0, "has no vectors yet", "query", "--meaning", "steed")

	serveModel(t, &testkit.ToyModel{Seed: 99})
	want(2, "another model", "query", "--meaning", "steed")
	want(1, "another model", "indexer")
	want(0, "holds 3 documents", "indexer", "--no-embed")
}

func TestARealModelFindsADescribedScene(t *testing.T) {
	url := os.Getenv("CONCORD_TEST_EMBED_URL")
	if url == "" {
		t.Skip("CONCORD_TEST_EMBED_URL names no server with an English model")
	}
	t.Setenv("CONCORD_EMBED_URL", url)
	const sample = 120_000 // These are the first dozen chapters.
	book := testkit.Corpus(t, "war-and-peace-ascii.txt")
	f := newFolder(t, map[string]string{"book.txt": string(book[:bytes.LastIndexByte(book[:sample], '\n')])})
	if out, err := f.command("indexer", "--embed", "model", "book.txt").CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	const description = "a dangerous wager to swallow liquor while perched high above the street"
	if got := f.output("query", "--meaning", "--limit", "3", description); !strings.Contains(got, "rum") {
		t.Errorf("got %s", got)
	}
}
