package embedhttp

import (
	"context"
	"errors"
	"net/http"
	"strings"
	"time"
)

const (
	// shortestCut is the fewest bytes that a text is cut down to. If even those are refused, its size is not the cause.
	shortestCut = 64
	// doubtfulAttempts is how often a request is made after a failure that seldom passes.
	doubtfulAttempts = 3
	longestPause     = 20 * time.Second
)

// Embed is an index.Embedder. It tries again after a failure that may pass. If the server finds a request too large, it
// asks for each half by itself, and of one text that is too large, for its start.
func (c *Client) Embed(ctx context.Context, model string, texts []string) ([][]float32, error) {
	if c.unusable != nil || len(texts) == 0 {
		return nil, c.unusable
	}
	vectors, err := c.insist(ctx, model, texts)
	if r, ok := errors.AsType[*refusal](err); !ok || !r.mayBeTooLarge() {
		return vectors, err
	}
	if len(texts) == 1 {
		if half := len(texts[0]) / 2; half >= shortestCut {
			return c.Embed(ctx, model, []string{strings.ToValidUTF8(texts[0][:half], "")})
		}
		return nil, err
	}
	first, err := c.Embed(ctx, model, texts[:len(texts)/2])
	if err != nil {
		return nil, err
	}
	second, err := c.Embed(ctx, model, texts[len(texts)/2:])
	return append(first, second...), err
}

// insist makes one request again and again, with ever longer pauses, while its failure may pass.
func (c *Client) insist(ctx context.Context, model string, texts []string) ([][]float32, error) {
	var waited time.Duration
	for attempt, pause := 1, c.firstPause; ; attempt, pause = attempt+1, min(2*pause, longestPause) {
		vectors, err := c.post(ctx, model, texts)
		wait, mayPass := pause, false
		if r, ok := errors.AsType[*refusal](err); ok {
			wait = max(wait, r.retryAfter)
			mayPass = r.mayPass()
			if r.status == http.StatusInternalServerError { // Of several texts, the halves are the next attempts.
				mayPass = len(texts) == 1 && attempt < doubtfulAttempts
			}
		} else if _, ok := errors.AsType[*connectionError](err); ok {
			mayPass = attempt < doubtfulAttempts || c.hasAnswered.Load()
		}
		if err == nil {
			c.hasAnswered.Store(true)
		}
		if waited += wait; !mayPass || waited > c.patience {
			return vectors, err
		}
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-time.After(wait):
		}
	}
}
