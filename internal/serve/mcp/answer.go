package mcp

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"strconv"

	sdk "github.com/modelcontextprotocol/go-sdk/mcp"
)

const (
	// longestAnswer bounds what one call adds to a model's context.
	longestAnswer = 32 << 10
	// noteRoom is kept free for the fields that say how to go on.
	noteRoom = 300
	// usualText is how many bytes are read if no end is given.
	usualText = 4000
	// longestError is how many characters of an error are kept, since it may quote a long argument.
	longestError = 1000
)

// An answer is the fields of a JSON object.
type answer map[string]json.RawMessage

func (a answer) set(name string, value any) { a[name] = encode(value) }

func (a answer) number(name string) (n int64) {
	_ = json.Unmarshal(a[name], &n) // A field that is absent is 0.
	return n
}

// encode leaves <, > and & as they are, which spares a model their escapes.
func encode(value any) []byte {
	var encoded bytes.Buffer
	encoder := json.NewEncoder(&encoded)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(value) // Only decoded JSON, strings and numbers come here.
	return bytes.TrimSpace(encoded.Bytes())
}

// size returns the most bytes that a value takes on its way to a client.
func size(value any) int {
	encoded, _ := json.Marshal(value) // As in encode, this cannot fail.
	return len(encoded)
}

func resultOf(a answer, err error) *sdk.CallToolResult {
	if err != nil {
		return &sdk.CallToolResult{IsError: true, Content: []sdk.Content{&sdk.TextContent{Text: fmt.Sprintf("%.*s", longestError, err.Error())}}}
	}
	encoded := encode(a)
	// The text repeats the fields, for clients that show a model only that.
	return &sdk.CallToolResult{StructuredContent: json.RawMessage(encoded), Content: []sdk.Content{&sdk.TextContent{Text: string(encoded)}}}
}

// call returns the answer of a tool, of at most longestAnswer bytes.
func (t *tool) call(ctx context.Context, api http.Handler, arguments json.RawMessage) (answer, error) {
	r, err := t.parse(arguments)
	if err != nil {
		return nil, err
	} else if t.list == "" {
		return r.read(ctx, api)
	}
	a, err := r.send(ctx, api)
	if err != nil {
		return nil, err
	}
	return a, r.cutList(a)
}

// cutList drops as many items from the end of the answer's list as it must, and says how to get the rest.
func (r *request) cutList(a answer) error {
	var items []json.RawMessage
	if err := json.Unmarshal(a[r.list], &items); err != nil {
		return err
	}
	a.set(r.list, items[:0])
	kept := 0
	for room := longestAnswer - noteRoom - size(a); kept < len(items); kept++ {
		if room -= size(items[kept]) + 1; room < 0 {
			break
		}
	}
	if kept == 0 && len(items) > 0 || size(a) > longestAnswer-noteRoom {
		return errors.New("even one result would pass the limit of 32 KiB; use a shorter pattern, or one that matches less text")
	}
	a.set(r.list, items[:kept])
	_, isPaged := a["count"]
	if next := r.number("offset") + int64(kept); isPaged && kept > 0 && next < a.number("count") {
		a.set("next", map[string]int64{"offset": next})
	}
	if kept == len(items) {
		return nil
	}
	remedy := "keep to fewer documents by path, in, glob, author or title"
	if isPaged {
		remedy = "call again with the arguments in next"
	} else if r.takesPatterns() && r.values.Get("by-file") != "true" {
		remedy = fmt.Sprintf("call again without the first %d patterns", kept)
	}
	a.set("cut", fmt.Sprintf("only the first %d of %d fit in 32 KiB; %s", kept, len(items), remedy))
	return nil
}

// read returns as much of a range of text as fits, and says where to read on.
func (r *request) read(ctx context.Context, api http.Handler) (answer, error) {
	start, wantedEnd := r.number("start"), r.number("end")
	hasEnd := r.values.Has("end")
	length := int64(usualText)
	if hasEnd {
		length = min(wantedEnd-start, longestAnswer)
	}
	for ; ; length = length * 3 / 4 { // How much text fits depends on how much of it must be escaped.
		if !hasEnd || start+length < wantedEnd {
			r.values.Set("end", strconv.FormatInt(start+length, 10))
		}
		a, err := r.send(ctx, api)
		switch {
		case err != nil:
			return nil, err
		case size(a) > longestAnswer-noteRoom && length > 0:
			continue
		case size(a) > longestAnswer-noteRoom:
			return nil, errors.New("the document's name and title alone pass the limit of 32 KiB")
		}
		var text string
		if err := json.Unmarshal(a["text"], &text); err != nil {
			return nil, err
		}
		a.set("text", text) // The API has escaped more of it than a model needs.
		if end := a.number("end"); end < a.number("size") && !hasEnd {
			a.set("next", map[string]int64{"start": end})
		} else if end < a.number("size") && start+length < wantedEnd {
			a.set("next", map[string]int64{"start": end, "end": wantedEnd})
			a.set("cut", "only this much fits in 32 KiB; call again with the arguments in next")
		}
		return a, nil
	}
}
