//go:build unix

package e2e

import (
	"bufio"
	"fmt"
	"io"
	"net/http"
	"os/exec"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"

	"github.com/nats-io/nats-server/v2/server"

	"github.com/concord-search/concord/internal/test/natstest"
	"github.com/concord-search/concord/internal/test/testkit"
)

// A running is a server process.
type running struct {
	*exec.Cmd
	t   *testing.T
	url string
}

func (f folder) serve(args ...string) running {
	r := running{Cmd: f.command("server", append(args, "--listen", "127.0.0.1:0")...), t: f.T}
	stderr, err := r.StderrPipe()
	testkit.Must(f, err)
	testkit.Must(f, r.Start())
	f.Cleanup(func() { _ = r.Wait() }) // The test's context has killed the process.
	lines := bufio.NewReader(stderr)
	greeting, _ := lines.ReadString('\n')
	for strings.HasPrefix(greeting, "server: NATS reports") {
		greeting, _ = lines.ReadString('\n')
	}
	url, ok := strings.CutPrefix(strings.TrimSpace(greeting), "server: listening on ")
	if r.url = url; !ok {
		f.Fatal(greeting)
	}
	go func() { _, _ = io.Copy(io.Discard, lines) }()
	return r
}

// get returns the status and the body.
func (r running) get(target string) string {
	response, err := http.Get(r.url + target)
	if err != nil {
		return err.Error()
	}
	defer response.Body.Close()
	body, _ := io.ReadAll(response.Body)
	return fmt.Sprint(response.StatusCode, " ", strings.TrimSpace(string(body)))
}

func (r running) await(target, want string) {
	r.t.Helper()
	testkit.Await(r.t, target+" to give "+want, func() bool { return strings.Contains(r.get(target), want) })
}

func (r running) stop() {
	testkit.Must(r.t, r.Process.Signal(syscall.SIGTERM))
	testkit.Must(r.t, r.Wait())
}

func TestAClusterFromStartToFinish(t *testing.T) {
	files := map[string]string{}
	for i := range 12 {
		files[fmt.Sprint("docs/", i)] = strings.Repeat(fmt.Sprintf("CHAPTER %d\nThe lofty sky over field %d.\n", i, i%3), 40+i)
	}
	f, nats := newFolder(t, files), natstest.Start(t, server.Options{JetStream: true, Username: "reader", Password: "secret"})
	if out := f.output("server", "--nats", nats.URL(), "--shards", "a"); !strings.Contains(out, "Authorization Violation") {
		t.Error(out)
	}
	t.Setenv("NATS_USER", "reader")
	t.Setenv("NATS_PASSWORD", "secret")
	f.output("indexer", "--index", "a", "--partition", "1/2", "docs")
	f.output("indexer", "--index", "b", "--partition", "2/2", "docs")
	shard := func(name string, args ...string) running {
		return f.serve(append(args, "--nats", nats.URL(), "--shard", name)...)
	}
	one, front := f.serve("--index", "a", "--with", "b"), f.serve("--nats", nats.URL(), "--shards", "a,b")
	publisher, replica := shard("a", "--index", "a", "--publish"), shard("a", "--index", "copy")
	front.await("/api/count?q=sky", `503 {"error":"shard b has no live replica`)
	front.await("/api/count?q=sky&partial=true", `"missing":["b"]}`)
	b := shard("b", "--index", "b")
	front.await("/healthz?ready", "200")
	replica.await("/healthz?ready", "200")

	targets := []string{
		"search?q=sky&offset=100&limit=400&kwic", "search?q=field&sort=right", "search?q=lofy", "count?q=sky&by-file", "rank?q=lofti+feld+2",
		"words?ngram=2", "collocates?q=sky", "keywords?path=docs/3", "complete?q=l", "documents?offset=3", "breakdown?q=sky&words&in=docs/1&in=docs/2",
		"contents?path=docs/4", "neighbours?q=sky&path=docs/5&at=99", "text?path=docs/6&q=sky&lines&start=50", "dispersion?q=sky&q=0", "text?path=no", "count?q=(&regexp",
	}
	var asking sync.WaitGroup
	var answered atomic.Int64
	for _, target := range targets {
		want := one.get("/api/" + target)
		asking.Go(func() {
			for range 8 {
				if got := front.get("/api/" + target); got != want {
					t.Errorf("%s:\n got %.300s\nwant %.300s", target, got, want)
				}
				if answered.Add(1) == 3*int64(len(targets)) {
					_ = replica.Process.Kill()
				}
			}
		})
	}
	asking.Wait()

	nats.Stop()
	front.await("/healthz?ready", "503")
	nats.Resume()
	front.await("/healthz?ready", "200")
	replica = shard("a", "--index", "copy")
	testkit.WriteFiles(t, f.dir, map[string]string{"more/1": "novelty", "more/2": "novelty", "more/3": "novelty"})
	f.output("indexer", "--index", "a", "more")
	f.output("indexer", "--index", "b", "more")
	replica.await("/api/documents", "more")
	publisher.stop()
	front.await("/api/count?q=novelty", `"count":3}`)
	for _, each := range []running{replica, b, front, one} {
		each.stop()
	}
}

func TestAShardThatNATSDeniesIsNotReadyAndSaysWhy(t *testing.T) {
	deny := func(subscribe, publish string) func(*server.Options) {
		return func(o *server.Options) {
			o.Users = []*server.User{{Username: "front", Password: "secret"}, {Username: "shard", Password: "secret", Permissions: &server.Permissions{
				Subscribe: &server.SubjectPermission{Deny: []string{subscribe}}, Publish: &server.SubjectPermission{Deny: []string{publish}},
			}}}
		}
	}
	var options server.Options
	deny("concord.shard.a", "other")(&options)
	f, nats := newFolder(t, map[string]string{"docs/1": "sky"}), natstest.Start(t, options)
	f.output("indexer", "--index", "a", "docs")
	t.Setenv("NATS_PASSWORD", "secret")
	t.Setenv("NATS_USER", "front")
	front := f.serve("--nats", nats.URL(), "--shards", "a")
	t.Setenv("NATS_USER", "shard")
	shard := f.serve("--nats", nats.URL(), "--shard", "a", "--index", "a")
	if got := shard.get("/healthz?ready"); !strings.HasPrefix(got, "503") || !strings.Contains(got, `Subscription to \"concord.shard.a\"`) {
		t.Error(got)
	}
	checkRecovery := func() {
		nats.Reload(deny("other", "other"))
		front.await("/api/count?q=sky", `"count":1`)
		shard.await("/healthz?ready", "200")
	}
	checkRecovery()

	nats.Reload(deny("concord.shard.a.*", "other"))
	shard.await("/healthz?ready", `Subscription to \"concord.shard.a.`)
	checkRecovery()

	nats.Reload(deny("other", "_INBOX.>"))
	front.await("/api/count?q=sky", "503")
	shard.await("/healthz?ready", `Publish to \"_INBOX.`)
	checkRecovery()
}

func TestCountersExistBeforeTheirFirstEvent(t *testing.T) {
	f, nats := newFolder(t, nil), natstest.Start(t, server.Options{JetStream: true})
	front, replica := f.serve("--nats", nats.URL(), "--shards", "a"), f.serve("--nats", nats.URL(), "--shard", "a", "--index", "copy")
	for metrics, series := range map[string][]string{
		front.get("/metrics"): {
			`shard_missing_total{shard="a"}`, `replicas_lost_total{shard="a"}`, `http_requests_total{code="503",route="/api/search"}`,
			`http_request_duration_seconds_count{route="/api/search"}`,
		},
		replica.get("/metrics"): {
			`transfers_total{outcome="ok"}`, `transfers_total{outcome="error"}`, `shard_answer_duration_seconds_count{outcome="error",topic="search"}`,
		},
	} {
		for _, name := range series {
			if !strings.Contains(metrics, "\nconcord_"+name+" 0\n") {
				t.Errorf("%s is not at zero", name)
			}
		}
	}
	if metrics := replica.get("/metrics"); !strings.Contains(metrics, "\nconcord_transfer_lag_seconds ") || strings.Contains(metrics, "lag_seconds 0\n") {
		t.Error("a replica with no index shows no lag")
	}
}
