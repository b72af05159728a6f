package embedhttp

import (
	"cmp"
	"encoding/json"
	"fmt"
	"net/http"
	"strconv"
	"strings"
	"time"
)

// A connectionError says that no whole reply has come.
type connectionError struct{ cause error }

func (e *connectionError) Error() string {
	return "cannot reach the embedding server: " + e.cause.Error()
}
func (e *connectionError) Unwrap() error { return e.cause }

// A refusal is a reply with another status than 200.
type refusal struct {
	status     int
	complaint  string
	retryAfter time.Duration
}

func (c *Client) newRefusal(response *http.Response, reply []byte) *refusal {
	r := &refusal{status: response.StatusCode, complaint: complaintIn(reply)}
	if c.key != "" { // Some servers repeat a key that they do not know.
		r.complaint = strings.ReplaceAll(r.complaint, c.key, "$"+keyVariable)
	}
	const longestComplaint = 300
	r.complaint = fmt.Sprintf("%.*s", longestComplaint, strings.Join(strings.Fields(r.complaint), " "))
	header := response.Header.Get("Retry-After")
	if seconds, err := strconv.ParseUint(header, 10, 20); err == nil {
		r.retryAfter = time.Duration(seconds) * time.Second
	} else if moment, err := http.ParseTime(header); err == nil {
		r.retryAfter = time.Until(moment)
	}
	return r
}

// complaintIn returns the message of an error in any of the forms that servers use, or else the whole reply.
func complaintIn(reply []byte) string {
	var nested struct{ Error struct{ Message string } }
	var flat struct{ Error, Message, Detail string }
	_ = json.Unmarshal(reply, &nested) // What is not there stays empty.
	_ = json.Unmarshal(reply, &flat)
	return cmp.Or(nested.Error.Message, flat.Error, flat.Message, flat.Detail, string(reply))
}

func (r *refusal) Error() string {
	message := fmt.Sprint("the embedding server answered ", r.status)
	if r.complaint != "" {
		message += ": " + r.complaint
	}
	switch {
	case r.status == http.StatusUnauthorized || r.status == http.StatusForbidden:
		message += "; check " + keyVariable
	case r.status/100 == 3:
		message += "; a redirect is not followed, so set " + urlVariable + " to where it leads"
	}
	return message
}

// mayPass reports whether the same request may succeed later.
func (r *refusal) mayPass() bool {
	return r.status == http.StatusTooManyRequests || r.status == http.StatusRequestTimeout || r.status >= 500 && r.status != http.StatusNotImplemented
}

// mayBeTooLarge reports whether less text may succeed. For one text that is too long, llama.cpp fails the whole
// request, with 400 or 500 according to its settings.
func (r *refusal) mayBeTooLarge() bool {
	switch r.status {
	case http.StatusBadRequest, http.StatusRequestEntityTooLarge, http.StatusUnprocessableEntity, http.StatusInternalServerError:
		return true
	}
	return false
}
