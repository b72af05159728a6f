//go:build linux

package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"strings"

	"github.com/ulikunitz/xz"
)

// depth is how many documents of each ranking nDCG judges.
const depth = 10

// relevance prints the tables of docs/ranking.md. It times nothing, so every run prints the same.
func (b *bench) relevance() {
	b.knownItems()
	heading("Test collections", "Collection", "documents", "queries", "nDCG@10")
	b.collection("Cranfield", "cranfield", false)
	b.collection("MED", "med", false)
}

// A passage is one result of query --rank --json.
type passage struct {
	Type, Pattern, Path string
	Start, End          int
}

// rankAll returns the results of each query, best first.
func (b *bench) rankAll(index string, queries []string, limit int, flags ...string) map[string][]passage {
	var list strings.Builder
	results := map[string][]passage{}
	for _, query := range queries {
		if _, repeated := results[query]; !repeated {
			results[query] = nil
			list.WriteString(query + "\n")
		}
	}
	must(os.WriteFile(b.path("queries"), []byte(list.String()), 0o600))
	rank := append(b.query(index, "--rank", "--json", "--limit", fmt.Sprint(limit), "-f", b.path("queries")), flags...)
	for _, p := range decodeAll[passage](strings.NewReader(rank.output())) {
		if p.Type == "passage" {
			results[p.Pattern] = append(results[p.Pattern], p)
		}
	}
	return results
}

// collection scores the ranking of whole documents by the judgments of a test collection.
func (b *bench) collection(title, name string, byMeaning bool) {
	source := b.corpus(filepath.Join("relevance", name))
	folder := b.path(name + " documents")
	documents := unpackDocuments(filepath.Join(source, "documents.jsonl.xz"), folder)

	relevant := map[string]map[string]bool{} // The relevant documents of each query, by their ids.
	for _, judgment := range readPairs(filepath.Join(source, "judgments.tsv")) {
		if relevant[judgment[0]] == nil {
			relevant[judgment[0]] = map[string]bool{}
		}
		relevant[judgment[0]][judgment[1]] = true
	}
	var ids, queries []string
	for _, query := range readPairs(filepath.Join(source, "queries.tsv")) {
		if relevant[query[0]] != nil {
			ids = append(ids, query[0])
			queries = append(queries, withoutOperators(query[1]))
		}
	}

	var results map[string][]passage
	if byMeaning {
		results = b.rankAll(b.index(name+" vectors", "--embed", "model", folder), queries, depth, "--by-file", "--meaning")
	} else {
		results = b.rankAll(b.index(name, folder), queries, depth, "--by-file")
	}
	var sum float64
	for i, query := range queries {
		sum += ndcg(results[query], relevant[ids[i]])
	}
	row(title, grouped(int64(documents)), fmt.Sprint(len(queries)), share(sum, len(queries)))
}

// unpackDocuments saves each document of a collection in a file named by its id, and returns how many there are.
func unpackDocuments(archive, folder string) int {
	file, err := os.Open(archive)
	must(err)
	defer file.Close()
	lines, err := xz.NewReader(file)
	must(err)
	must(os.MkdirAll(folder, 0o700))
	documents := decodeAll[struct{ ID, Text string }](lines)
	for _, d := range documents {
		must(os.WriteFile(filepath.Join(folder, filepath.Base(d.ID)), []byte(d.Text+"\n"), 0o600))
	}
	return len(documents)
}

// withoutOperators removes the punctuation that a ranked query would take for an operator.
func withoutOperators(query string) string {
	words := strings.Fields(strings.NewReplacer(`"`, " ", "*", " ").Replace(query))
	for i, word := range words {
		words[i] = strings.TrimLeft(word, "+-")
	}
	return strings.Join(strings.Fields(strings.Join(words, " ")), " ")
}

// ndcg is the normalised discounted cumulative gain (Järvelin and Kekäläinen, 2002), with gains of 0 and 1.
func ndcg(results []passage, relevant map[string]bool) float64 {
	var gained, ideal float64
	for rank := range depth {
		discount := 1 / math.Log2(float64(rank+2))
		if rank < len(results) && relevant[filepath.Base(results[rank].Path)] {
			gained += discount
		}
		if rank < len(relevant) {
			ideal += discount
		}
	}
	return gained / ideal
}

func share(sum float64, count int) string { return fmt.Sprintf("%.3f", sum/float64(count)) }

// decodeAll reads a sequence of JSON values.
func decodeAll[T any](r io.Reader) (values []T) {
	for decoder := json.NewDecoder(r); ; {
		var value T
		err := decoder.Decode(&value)
		if errors.Is(err, io.EOF) {
			return values
		}
		must(err)
		values = append(values, value)
	}
}

// readPairs reads a file of two columns with a tab between them.
func readPairs(path string) (pairs [][2]string) {
	text, err := os.ReadFile(path)
	must(err)
	for line := range strings.Lines(string(text)) {
		first, second, ok := strings.Cut(strings.TrimSpace(line), "\t")
		if !ok {
			must(fmt.Errorf("%s: the line %q has no tab", path, line))
		}
		pairs = append(pairs, [2]string{first, second})
	}
	return pairs
}
