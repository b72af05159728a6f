//go:build linux

package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"golang.org/x/sync/errgroup"
)

const clients, loadTime = 32, 15 * time.Second

type rareWord struct {
	text  string
	count int64
}

// load has clients search a server of its own on loopback, while the index is refreshed.
func (b *bench) load() {
	note := b.path("note.txt")
	must(os.WriteFile(note, nil, 0o600))
	index := b.index("served", b.books, note)
	words := b.rareWords(index)

	server := b.server("--index", index)
	defer server.stop()

	client := &http.Client{Transport: &http.Transport{MaxIdleConnsPerHost: clients}}
	defer client.CloseIdleConnections()
	var group errgroup.Group
	times, ends := make([][]time.Duration, clients), time.Now().Add(loadTime)
	for c := range clients {
		group.Go(func() (err error) {
			for i := c; err == nil && time.Now().Before(ends); i += clients {
				began := time.Now()
				err = searchFor(client, server.address, words[i%len(words)])
				times[c] = append(times[c], time.Since(began))
			}
			return err
		})
	}
	refreshes := 0
	for ; time.Now().Before(ends); refreshes++ {
		must(os.WriteFile(note, []byte(strconv.Itoa(refreshes)), 0o600))
		b.indexer("served").output()
		time.Sleep(time.Second)
	}
	must(group.Wait())
	all := slices.Concat(times...)
	heading("The server", "clients", "refreshes", "searches, all right", "a second", "p50", "p99")
	row(strconv.Itoa(clients), strconv.Itoa(refreshes), grouped(int64(len(all))), grouped(int64(float64(len(all))/loadTime.Seconds())),
		show(percentile(all, 50)), show(percentile(all, 99)))
}

// rareWords returns the words of the list that occur at most 20 times.
func (b *bench) rareWords(index string) (words []rareWord) {
	for line := range strings.Lines(b.query(index, "-c", "-f", b.corpus("queries/words-10k.txt")).output()) {
		digits, text, _ := strings.Cut(strings.TrimSpace(line), "\t")
		if count, _ := strconv.ParseInt(digits, 10, 64); 0 < count && count <= 20 {
			words = append(words, rareWord{text, count})
		}
	}
	return words
}

func searchFor(client *http.Client, address string, word rareWord) error {
	response, err := client.Get(address + "/api/search?q=" + url.QueryEscape(word.text))
	if err != nil {
		return err
	}
	defer response.Body.Close()
	var answer struct {
		Count   int64      `json:"count"`
		Matches []struct{} `json:"matches"`
	}
	body, err := io.ReadAll(response.Body)
	if err != nil || json.Unmarshal(body, &answer) != nil || answer.Count != word.count || int64(len(answer.Matches)) != word.count {
		return errors.Join(err, fmt.Errorf("%q: want %d matches, got %s %.200s", word.text, word.count, response.Status, body))
	}
	return nil
}
