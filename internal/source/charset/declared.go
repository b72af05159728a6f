package charset

import (
	"bytes"
	"regexp"
	"strings"
	"sync"
)

var declaration = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?is)<!--.*?(?:-->|$)|<(?:meta\s[^>]*charset|\?xml\s[^>]*encoding)\s*=\s*["']?\s*([\w:.-]+)`)
})

// Declared returns the encoding that the head of an HTML or XML document says that it is in, or "".
func Declared(head []byte) string {
	for _, match := range declaration().FindAllSubmatch(head, -1) {
		if len(match[1]) > 0 { // The match is not a comment.
			return string(match[1])
		}
	}
	return ""
}

// declaredByXML returns the encoding in the XML declaration at the very start of head, or "".
func declaredByXML(head []byte) string {
	if !bytes.HasPrefix(head, []byte("<?xml")) {
		return ""
	}
	opening, _, _ := bytes.Cut(head[:min(len(head), glanceSize)], []byte(">"))
	return Declared(opening)
}

// believable returns the codec of a declared encoding, and whether to believe the declaration. Text whose declaration
// could be read as ASCII is not UTF-16, and text that claims ASCII seldom keeps to it.
func believable(declared string) (codec, bool) {
	if declared == "" || strings.Contains(strings.ToLower(declared), "ascii") {
		return codec{}, false
	}
	c, err := findCodec(declared)
	return c, err == nil && (c.bom == "" || c.name == UTF8)
}
