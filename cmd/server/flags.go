package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/concord-search/concord/internal/cli"
	"github.com/concord-search/concord/internal/serve/cluster"
)

const intro = `Examples:
  server                     then open http://127.0.0.1:7700
  curl 'http://127.0.0.1:7700/api/count?q=natasha&loose=true'
  CONCORD_TOKEN=secret server --listen :7700
  server --nats nats://127.0.0.1:4222 --shard a     answer for one index of many
  server --nats nats://127.0.0.1:4222 --shards a,b  search those as one

Usage: server [flags]

It follows the index as indexer refreshes it. Any address but loopback needs a
token in $CONCORD_TOKEN, which clients send as a bearer token or as a password.
Credentials for NATS come from $NATS_CREDS, $NATS_NKEY, $NATS_TOKEN, or
$NATS_USER and $NATS_PASSWORD, and TLS from $NATS_CA, $NATS_CERT and $NATS_KEY.
`

const usualAddress = "127.0.0.1:7700"

// settings holds what the command line asks for.
type settings struct {
	dirs    []string // These are the folders of the indexes. The first is that of --index.
	address string   // It is "" if the server serves no HTTP.
	hosts   []string

	isForAssistant bool

	nats, shard string
	shards      []string
	publish     bool

	log        string
	logQueries bool
}

func parse(args []string) (*settings, error) {
	f := cli.NewFlags(command, intro, args)
	f.Commonest = "index with listen allow-host mcp log"
	s := &settings{dirs: make([]string, 1)}
	var dir string
	f.Heading("Serving")
	f.Text(&dir, "--index DIR", cli.IndexHelp)
	f.List(&s.dirs, "--with DIR", cli.WithHelp)
	f.Text(&s.address, "--listen ADDR", "host and port (default "+usualAddress+";\nfor a shard, none)")
	f.Func("--allow-host NAME", "a name under which a proxy offers the server; may be\nrepeated", s.addHost)
	f.Bool(&s.isForAssistant, "--mcp", "serve an assistant on stdin and stdout, by the Model\nContext Protocol, and listen nowhere")
	f.Func("--log FORMAT", "log each request and event, as text or json", s.setLog)
	f.Bool(&s.logQueries, "--log-queries", "with --log: include what was asked")

	f.Heading("Several machines")
	f.Text(&s.nats, "--nats URL", "the NATS server; commas part several of one cluster")
	f.Func("--shard NAME", "answer for the index as a replica of this shard; with\nno index yet, fetch the one that is published", func(name string) error {
		s.shard = name
		return cluster.ValidateName(name)
	})
	f.Bool(&s.publish, "--publish", "with --shard: put each state of the index into\nJetStream, for the other replicas")
	f.Func("--shards A,B,C", "hold no index, and search these shards as one", s.addShards)

	if operands, err := f.Parse(os.Stdout); err != nil {
		return nil, err
	} else if len(operands) > 0 {
		return nil, fmt.Errorf("unexpected argument %q; name an index with --index", operands[0])
	}
	s.dirs[0] = cli.IndexDir(dir)
	if s.shard == "" && !s.isForAssistant {
		s.address = cmp.Or(s.address, usualAddress)
	}
	return s, cmp.Or(f.Exclude("shards", "shard", "index", "with", "publish"), f.Exclude("publish", "with"),
		f.Exclude("mcp", "listen", "allow-host", "shard"), s.checkNeeds())
}

func (s *settings) checkNeeds() error {
	switch hasRole := s.shard != "" || s.shards != nil; {
	case hasRole && s.nats == "":
		return errors.New("--shard and --shards need --nats")
	case !hasRole && s.nats != "":
		return errors.New("--nats needs --shard or --shards")
	case s.publish && s.shard == "":
		return errors.New("--publish needs --shard")
	case s.logQueries && s.log == "":
		return errors.New("--log-queries needs --log")
	case s.hosts != nil && s.address == "":
		return errors.New("--allow-host needs --listen, since a shard serves no HTTP otherwise")
	case strings.Contains(s.nats, "@"):
		return errors.New("--nats: other users can see a command line; put the credentials in $NATS_USER and $NATS_PASSWORD, or in $NATS_TOKEN")
	}
	return nil
}

func (s *settings) addHost(host string) error {
	if host == "" || strings.ContainsAny(host, "/*, ") {
		return fmt.Errorf("%q is not a host such as books.example.org or books.example.org:8443", host)
	}
	s.hosts = append(s.hosts, host)
	return nil
}

func (s *settings) setLog(format string) error {
	if format != "text" && format != "json" {
		return fmt.Errorf("%q is not text or json", format)
	}
	s.log = format
	return nil
}

func (s *settings) addShards(list string) error {
	for name := range strings.SplitSeq(list, ",") {
		name = strings.TrimSpace(name)
		if err := cluster.ValidateName(name); err != nil {
			return err
		} else if slices.Contains(s.shards, name) {
			return fmt.Errorf("%s is named twice", name)
		}
		s.shards = append(s.shards, name)
	}
	return nil
}
