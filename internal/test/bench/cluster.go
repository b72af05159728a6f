//go:build linux

package main

import (
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"strconv"
	"strings"
	"time"
)

// cluster times a front over the kernel tree in ever more shards, beside one server of all of it.
func (b *bench) cluster() {
	broker := peer("nats-server", "--addr", "127.0.0.1", "--port", "-1")
	if broker == nil {
		return
	}
	nats, one := broker.start("Listening for client connections on "), b.server("--index", b.kernelIndex())
	defer nats.stop()
	defer one.stop()
	var memory [][]string
	heading("Shards", "`/api/`", "shards", "one server", "the front", "added")
	for _, count := range []int{1, 4, 8, 16, 32} {
		front, stop := b.startShards("nats://"+nats.address, count)
		targets := []string{"search?q=kvm_vcpu_gfn_to_hva_prot"}
		if count == 4 {
			memory = frontMemory(front)
			targets = append(targets, "count?q=return", "search?q=return", "search?q=return&kwic", "rank?q=hugepage+compaction+watermark", "suggest?q=hugepgae")
		}
		for _, target := range targets {
			times := raceServers(target, one, front)
			row("`"+target+"`", strconv.Itoa(count), show(times[0]), show(times[1]), show(times[1]-times[0]))
		}
		stop()
	}
	heading("The memory of a front", "matches that it has merged", "time", "its peak")
	for _, cells := range memory {
		row(cells...)
	}
}

func (b *bench) startShards(nats string, count int) (front daemon, stop func()) {
	var names []string
	var shards []daemon
	for n := 1; n <= count; n++ {
		name := fmt.Sprint("part", n)
		b.indexer(name, "--hidden", "--no-ignore", "--partition", fmt.Sprint(n, "/", count), b.kernel).output()
		names, shards = append(names, name), append(shards, b.server("--index", b.path(name), "--nats", nats, "--shard", name))
	}
	front = b.server("--nats", nats, "--shards", strings.Join(names, ","))
	return front, func() {
		front.stop()
		for i, shard := range shards {
			shard.stop()
			must(os.RemoveAll(b.path(names[i])))
		}
	}
}

// frontMemory makes a fresh front pass over ever more matches, to reach an offset.
func frontMemory(front daemon) (rows [][]string) {
	for _, matches := range []int64{10_000, 100_000, 1_000_000} {
		_, elapsed := front.get(fmt.Sprint("search?q=return&limit=1&offset=", matches-1))
		rows = append(rows, []string{grouped(matches), show(elapsed), mebibytes(front.peakMemory())})
	}
	return rows
}

func (d daemon) get(target string) (answer string, elapsed time.Duration) {
	began := time.Now()
	response, err := http.Get(d.address + "/api/" + target)
	must(err)
	body, err := io.ReadAll(response.Body)
	must(errors.Join(err, response.Body.Close()))
	if response.StatusCode != http.StatusOK {
		must(fmt.Errorf("%s: %s", target, body))
	}
	return string(body), time.Since(began)
}

// raceServers asks two servers in turn, checks that they agree, and returns their median times.
func raceServers(target string, a, b daemon) [2]time.Duration {
	const most, enough = 1000, 5 * time.Second
	var timesA, timesB []time.Duration
	for began := time.Now(); len(timesA) < most && time.Since(began) < enough; {
		want, first := a.get(target)
		got, second := b.get(target)
		if got != want {
			must(fmt.Errorf("%s: the servers disagree:\n%.400s\n%.400s", target, want, got))
		}
		timesA, timesB = append(timesA, first), append(timesB, second)
	}
	return [2]time.Duration{percentile(timesA, 50), percentile(timesB, 50)}
}
