package mcp

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/concord-search/concord/internal/cli/options"
)

// A request is the arguments of one call, as the API takes them.
type request struct {
	*tool
	values   url.Values
	patterns []string
}

// parse reads the arguments of a call. Models often write _ for -, quote a number, or give one item for a list, and all that is taken.
func (t *tool) parse(encoded json.RawMessage) (*request, error) {
	var arguments map[string]any
	decoder := json.NewDecoder(bytes.NewReader(encoded))
	decoder.UseNumber()
	if err := decoder.Decode(&arguments); err != nil && len(encoded) > 0 {
		return nil, errors.New("the arguments must be a JSON object")
	}
	r := &request{tool: t, values: url.Values{}}
	for _, given := range slices.Sorted(maps.Keys(arguments)) {
		name := strings.ReplaceAll(given, "_", "-")
		texts, ok := textsOf(arguments[given])
		switch {
		case !ok:
			return nil, fmt.Errorf("%s must be a string, a number, a boolean or a list of strings, as the tool's schema says", name)
		case name == patternsArgument && t.takesPatterns():
			r.patterns = texts
		case !slices.ContainsFunc(t.parameters(), func(o *options.Option) bool { return o.Name == name }):
			return nil, fmt.Errorf("%s has no argument %q; it takes %s", t.name, given, t.argumentNames())
		case texts != nil:
			r.values[name] = texts
		}
	}
	if t.takesPatterns() && len(r.patterns) == 0 {
		return nil, errors.New(`patterns is required: a list of the texts to count, such as ["whale", "ship"]`)
	} else if t.limit > 0 && !r.values.Has("limit") {
		r.values.Set("limit", strconv.Itoa(t.limit))
	}
	return r, nil
}

func (t *tool) argumentNames() string {
	var names []string
	if t.takesPatterns() {
		names = append(names, patternsArgument)
	}
	for _, o := range t.parameters() {
		names = append(names, o.Name)
	}
	return strings.Join(names, ", ")
}

// textsOf returns a JSON value as the values of a parameter. A null has none.
func textsOf(value any) (texts []string, ok bool) {
	items, isList := value.([]any)
	if !isList && value != nil {
		items = []any{value}
	}
	for _, item := range items {
		switch item.(type) {
		case string, bool, json.Number:
			texts = append(texts, fmt.Sprint(item))
		default:
			return nil, false
		}
	}
	return texts, true
}

// number returns a parameter, or 0 if it is absent or no number. The API refuses the latter.
func (r *request) number(name string) int64 {
	n, _ := strconv.ParseInt(r.values.Get(name), 10, 64)
	return n
}

// send serves the request in this process, and returns the fields of the answer.
func (r *request) send(ctx context.Context, api http.Handler) (answer, error) {
	method, body := http.MethodGet, []byte(nil)
	if r.takesPatterns() {
		method = http.MethodPost
		body, _ = json.Marshal(map[string][]string{patternsArgument: r.patterns}) // Strings always encode.
	}
	sent, err := http.NewRequestWithContext(ctx, method, r.path+"?"+r.values.Encode(), bytes.NewReader(body))
	if err != nil {
		return nil, err
	}
	sent.Header.Set("Content-Type", "application/json")
	received := &response{header: http.Header{}, status: http.StatusOK}
	api.ServeHTTP(received, sent)
	var fields answer
	if err := json.Unmarshal(received.Bytes(), &fields); err != nil || received.status == http.StatusOK {
		return fields, err
	}
	var message string
	_ = json.Unmarshal(fields["error"], &message) // Every failure of the API has one.
	return nil, errors.New(message + r.remedy(received.status))
}

// remedy returns what to add to an error of the API, for a model to mend its call.
func (r *request) remedy(status int) string {
	switch {
	case status == http.StatusNotFound:
		return "; give a path exactly as search, rank or documents returned it"
	case status == http.StatusBadRequest && r.values.Get("regexp") == "true":
		return "; an expression is in RE2 syntax, and without regexp the text is taken literally"
	case status == http.StatusBadRequest && r.values.Get("meaning") == "true":
		return "; without meaning, rank goes by the words"
	}
	return ""
}

// A response is an [http.ResponseWriter] that keeps what is written.
type response struct {
	bytes.Buffer
	header http.Header
	status int
}

func (r *response) Header() http.Header    { return r.header }
func (r *response) WriteHeader(status int) { r.status = status }
