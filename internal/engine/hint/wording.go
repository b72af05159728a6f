package hint

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/concord-search/concord/index/api"
)

// quote puts a text in quotes, and shortens a long one. Unlike %q it leaves backslashes as they were typed.
func quote(text string) string {
	const most = 60
	if utf8.RuneCountInString(text) > most {
		text = string([]rune(text)[:most]) + "…"
	}
	return `"` + strings.NewReplacer("\n", `\n`, "\r", `\r`, "\t", `\t`).Replace(text) + `"`
}

// about explains some patterns, and returns a hint whose message is about the first of them.
func (in *inquiry) about(patterns []int, message string, retries ...api.Retry) *api.Hint {
	hint := &api.Hint{Pattern: patterns[0], Message: message, Retries: retries}
	if len(patterns) > 1 {
		hint.Message += fmt.Sprintf(" (and so for %d more)", len(patterns)-1)
	}
	in.explain(patterns)
	return hint
}

// aboutAll returns a hint that is about no pattern in particular.
func aboutAll(message string, retries ...api.Retry) *api.Hint {
	return &api.Hint{Pattern: -1, Message: message, Retries: retries}
}
