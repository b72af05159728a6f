package extract

import (
	"bytes"
	"fmt"
	"strings"

	"golang.org/x/net/html"
)

// A tag, a comment or a script that is never closed swallows the text after it. The tokenizer accepts that
// without an error, as browsers do, so the functions here look for its traces.

func malformedTag(name string) string {
	name, _, _ = strings.Cut(name, "<")
	return fmt.Sprintf("a malformed <%s> tag hides what follows it", name)
}

// swallowsText reports whether a start tag that lacks a quote or its closing bracket has taken text for attributes.
func swallowsText(attributes []html.Attribute) bool {
	var words int
	var hasRunOn bool
	for _, a := range attributes {
		if hasRunOn && strings.Contains(a.Key, `"`) { // The quote that ended a value was meant to open another.
			return true
		}
		hasRunOn = hasRunOn || strings.Contains(a.Val, ">") && strings.HasSuffix(a.Val, "=")
		if a.Val == "" && strings.Trim(a.Key, `<"'`) != "" && a.Key[0] != '<' {
			words++
		}
	}
	// In the harmless <img src="x"</a>, the name of the second tag is the only word.
	for _, a := range attributes {
		if words > 1 && strings.Contains(a.Key, "<") {
			return true
		}
	}
	return false
}

// endTagSwallowsText reports whether a raw end tag lacks its closing bracket, and has run on over some words.
func endTagSwallowsText(raw []byte) bool {
	inside, _, hasRunOn := bytes.Cut(raw[len("</"):], []byte("<"))
	return hasRunOn && len(bytes.Fields(inside)) > 1
}

// reachesEndOfPage reports whether the raw bytes of a token include the end tags of the whole page.
func reachesEndOfPage(raw []byte) bool {
	const tailSize = 256
	tail := raw[max(len(raw)-tailSize, 0):]
	if !bytes.Contains(tail, []byte("</")) {
		return false
	}
	tail = bytes.ToLower(tail)
	return bytes.Contains(tail, []byte("</body")) || bytes.Contains(tail, []byte("</html"))
}

func isUnclosedComment(raw []byte) bool {
	return bytes.HasPrefix(raw, []byte("<!--")) && !bytes.HasSuffix(raw, []byte("-->")) && !bytes.HasSuffix(raw, []byte("--!>"))
}
