// Package embedhttp gets vectors from a server that speaks the embeddings protocol of OpenAI, as llama.cpp and Ollama do.
package embedhttp

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"os"
	"strings"
	"sync/atomic"
	"time"
)

// These variables of the environment name the server and its bearer token. Neither has a default, so
// no text goes anywhere that the user has not named.
const (
	urlVariable = "CONCORD_EMBED_URL"
	keyVariable = "CONCORD_EMBED_KEY"
)

const (
	// requestTime allows for a large model on a slow machine, with other requests ahead.
	requestTime = 10 * time.Minute
	// longestReply is far more than the vectors of any one request.
	longestReply = 64 << 20
)

// These say how long it is worth waiting for a server that fails.
const (
	ForIndexing = 30 * time.Second
	ForQueries  = 2 * time.Second
)

// A Client asks one server. It is safe for concurrent use.
type Client struct {
	endpoint, key string
	patience      time.Duration // This is how long, in all, a request waits between its attempts.
	unusable      error
	firstPause    time.Duration
	http          http.Client
	// hasAnswered tells a server that is restarting, which is worth waiting for, from a wrong address.
	hasAnswered atomic.Bool
}

// FromEnvironment returns a Client of the server that the environment names. If it names none, the Client
// fails when it is used, and [Client.Check] says why.
func FromEnvironment(patience time.Duration) *Client {
	c := &Client{patience: patience, key: strings.TrimSpace(os.Getenv(keyVariable)), firstPause: 250 * time.Millisecond}
	c.http.Timeout = requestTime
	c.http.CheckRedirect = func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse } // That would be another place.
	named := strings.TrimSpace(os.Getenv(urlVariable))
	switch address, err := url.Parse(named); {
	case named == "":
		c.unusable = errors.New(urlVariable + " is not set; it names the embedding server, such as http://127.0.0.1:8089/v1")
	case err != nil || address.Host == "" || address.Scheme != "http" && address.Scheme != "https":
		c.unusable = errors.New(urlVariable + " is not an address such as http://127.0.0.1:8089/v1")
	case strings.HasSuffix(address.Path, "/embeddings"):
		c.endpoint = address.String()
	default:
		c.endpoint = address.JoinPath("embeddings").String()
	}
	return c
}

// Check returns why the Client has no server to ask, or nil.
func (c *Client) Check() error { return c.unusable }

// post makes one request.
func (c *Client) post(ctx context.Context, model string, texts []string) ([][]float32, error) {
	body, err := json.Marshal(map[string]any{"model": model, "input": texts})
	if err != nil {
		return nil, err
	}
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, c.endpoint, bytes.NewReader(body))
	if err != nil {
		return nil, err
	}
	request.Header.Set("Content-Type", "application/json")
	if c.key != "" {
		request.Header.Set("Authorization", "Bearer "+c.key)
	}
	response, err := c.http.Do(request)
	if err != nil {
		return nil, &connectionError{cmp.Or(errors.Unwrap(err), err)} // The address may hold a secret, and is left out.
	}
	defer response.Body.Close()
	reply, err := io.ReadAll(io.LimitReader(response.Body, longestReply))
	if err != nil {
		return nil, &connectionError{err}
	} else if response.StatusCode != http.StatusOK {
		return nil, c.newRefusal(response, reply)
	}
	return parseVectors(reply, len(texts))
}

// parseVectors returns the vectors of a reply in the order of their texts, which need not be the order that they come in.
func parseVectors(reply []byte, texts int) ([][]float32, error) {
	var parsed struct {
		Data []struct {
			Index     *int
			Embedding []float32
		}
	}
	if err := json.Unmarshal(reply, &parsed); err != nil || len(parsed.Data) != texts {
		return nil, fmt.Errorf("the embedding server did not answer with a vector for each text; %s mostly ends in /v1", urlVariable)
	}
	vectors := make([][]float32, texts)
	for place, row := range parsed.Data {
		place = *cmp.Or(row.Index, &place)
		if place < 0 || place >= texts || vectors[place] != nil || len(row.Embedding) == 0 {
			return nil, errors.New("the embedding server's vectors are empty or wrongly numbered")
		}
		vectors[place] = row.Embedding
	}
	return vectors, nil
}
