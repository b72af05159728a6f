//go:build linux

package main

import (
	_ "embed"
	"encoding/json"
	"fmt"
	"hash/crc32"
	"log"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

//go:embed scenes.tsv
var sceneTable string

// sceneReach is how far from its few words a scene is taken to go on.
const sceneReach = 1000

// A scene is a part of a novel, with two descriptions.
type scene struct {
	passage
	descriptions [2]string // The first names nobody, and the second does.
}

// meaning prints the tables of docs/meaning.md, with the model at $CONCORD_EMBED_URL.
func (b *bench) meaning() {
	if os.Getenv("CONCORD_EMBED_URL") == "" {
		log.Print("search by meaning is left out: CONCORD_EMBED_URL is not set")
		return
	}
	scenes, books := b.scenes()
	index := b.index("novels", append([]string{"--embed", "model"}, books...)...)
	heading("Described scenes", "Description", "first, by words", "in ten", "first, by meaning", "in ten")
	for kind, title := range []string{"no names", "characters named"} {
		var queries []string
		for _, s := range scenes {
			queries = append(queries, s.descriptions[kind])
		}
		cells := []string{title}
		for _, flags := range [][]string{nil, {"--meaning"}} {
			results := b.rankAll(index, queries, depth, flags...)
			var first, inTen float64
			for i, s := range scenes {
				if place := slices.IndexFunc(results[queries[i]], s.overlaps); place == 0 {
					first++
					inTen++
				} else if place > 0 {
					inTen++
				}
			}
			cells = append(cells, share(first, len(scenes)), share(inTen, len(scenes)))
		}
		row(cells...)
	}
	heading("Test collections, by words and meaning", "Collection", "documents", "queries", "nDCG@10")
	b.collection("Cranfield", "cranfield", true)
	b.collection("MED", "med", true)
}

// scenes returns the scenes, and the paths of their books.
func (b *bench) scenes() (scenes []scene, books []string) {
	for line := range strings.Lines(sceneTable) {
		fields := strings.Split(strings.TrimSpace(line), "\t")
		if strings.HasPrefix(line, "#") {
			continue
		}
		found := decodeAll[passage](strings.NewReader(b.query(b.booksIndex(), "--json", "--letters", "-g", fields[0], fields[1]).output()))
		if len(found) != 1 {
			must(fmt.Errorf("%s has %q %d times", fields[0], fields[1], len(found)))
		}
		scenes = append(scenes, scene{found[0], [2]string{fields[2], fields[3]}})
		books = append(books, filepath.Join(b.books, fields[0]))
	}
	return scenes, slices.Compact(books)
}

func (s scene) overlaps(p passage) bool {
	return filepath.Base(p.Path) == filepath.Base(s.Path) && p.Start < s.End+sceneReach && s.Start-sceneReach < p.End
}

// vectors times a query over the vectors of all the books. They are random, from a stand-in for a model.
func (b *bench) vectors() {
	const dimensions = 384
	standIn := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		var request struct{ Input []string }
		_ = json.NewDecoder(r.Body).Decode(&request) // A reply with no vectors fails the build.
		var rows []map[string][]int
		for _, text := range request.Input {
			rng, vector := rand.New(rand.NewPCG(uint64(crc32.ChecksumIEEE([]byte(text))), 0)), make([]int, dimensions)
			for i := range vector {
				vector[i] = rng.IntN(201) - 100
			}
			rows = append(rows, map[string][]int{"embedding": vector})
		}
		_ = json.NewEncoder(w).Encode(map[string]any{"data": rows})
	}))
	defer standIn.Close()
	withStandIn := func(c command) command { return append(command{"env", "CONCORD_EMBED_URL=" + standIn.URL}, c...) }
	withStandIn(b.indexer("vectors", "--embed", "random", b.books)).output()
	added := sizeOf(b.path("vectors")) - sizeOf(b.booksIndex())
	times := race(nil, withStandIn(b.query(b.path("vectors"), "--meaning", "a storm at sea")))
	heading("Vectors", "the books, in 384 dimensions", "")
	row("added to the index, to the text", ratio(added, sizeOf(b.books)))
	row("`--meaning`, with a server that answers at once", show(times[0]))
	must(os.RemoveAll(b.path("vectors")))
}
