package filetype

import (
	"bytes"
	"path/filepath"
	"strings"
	"time"

	"github.com/concord-search/concord/internal/source/charset"
)

// IsNamedLikeSubtitles reports whether a file is named like SRT or WebVTT.
func IsNamedLikeSubtitles(name string) bool {
	extension := filepath.Ext(name)
	return strings.EqualFold(extension, ".srt") || strings.EqualFold(extension, ".vtt")
}

// sniffSubtitles tells WebVTT by its signature and SRT by its first cue. A file that is not named like subtitles
// must go on as it begins, since a text may just quote a cue.
func sniffSubtitles(name string, head []byte) Format {
	const enough = 400 // This holds a number and a line of times, even in UTF-32.
	lead := head[:min(len(head), enough)]
	hasNULs := bytes.IndexByte(lead, 0) >= 0
	if !hasNULs && !bytes.Contains(lead, []byte("-->")) && !bytes.Contains(lead, []byte("WEBVTT")) {
		return Plain
	}
	// Without its NULs, UTF-16 that has no byte order mark shows its ASCII.
	text := strings.NewReplacer("\x00", "", "\r\n", "\n", "\r", "\n").Replace(string(charset.Unmarked(head)))
	text = strings.TrimSpace(text)
	isNamed := IsNamedLikeSubtitles(name)
	if rest, ok := strings.CutPrefix(text, "WEBVTT"); ok && (rest == "" || rest[0] <= ' ') && (isNamed || hasCue(rest)) {
		return WebVTT
	}
	blocks := strings.Split(text, "\n\n")
	if len(head) >= SniffSize && len(blocks) > 1 {
		blocks = blocks[:len(blocks)-1] // The last may be cut short.
	}
	if isNamed {
		blocks = blocks[:1]
	}
	for _, block := range blocks {
		if block = strings.TrimSpace(block); (block != "" || text == "") && !beginsCue(block, !isNamed) {
			return Plain
		}
	}
	return SRT
}

func hasCue(text string) bool {
	for line := range strings.Lines(text) {
		if _, _, ok := CueTimes(line); ok {
			return true
		}
	}
	return false
}

// beginsCue reports whether some lines start as a cue of SRT does, with a number and then times.
// Unless it is strict, the number and the fractions of seconds may be missing.
func beginsCue(lines string, strict bool) bool {
	line, rest, _ := strings.Cut(lines, "\n")
	if IsCueNumber(line) {
		line, _, _ = strings.Cut(strings.TrimSpace(rest), "\n")
	} else if strict {
		return false
	}
	_, _, ok := CueTimes(line)
	return ok && (!strict || strings.ContainsAny(line, ",."))
}

// IsCueNumber reports whether a line could be the number of a cue in SRT.
func IsCueNumber(line string) bool {
	_, ok := smallNumber(strings.TrimSpace(line))
	return ok
}

// CueTimes parses the line that says when a cue of SRT or WebVTT is shown, such as "00:01:03,000 --> 00:01:05,500".
// The cue's settings may follow the times.
func CueTimes(line string) (start, end time.Duration, ok bool) {
	from, to, ok := strings.Cut(line, "-->")
	if !ok {
		return 0, 0, false
	}
	to = strings.TrimSpace(to)
	if settings := strings.IndexAny(to, " \t"); settings >= 0 {
		to = to[:settings]
	}
	start, hasStart := cueTime(strings.TrimSpace(from))
	end, hasEnd := cueTime(to)
	return start, end, hasStart && hasEnd
}

// cueTime parses a time with minutes and seconds. The hours and the fraction of a second are optional.
func cueTime(text string) (_ time.Duration, ok bool) {
	clock, fraction, _ := strings.Cut(strings.Replace(text, ",", ".", 1), ".")
	milliseconds, ok := smallNumber((fraction + "000")[:3])
	if colons := strings.Count(clock, ":"); !ok || colons < 1 || colons > 2 {
		return 0, false
	}
	var seconds time.Duration
	for field := range strings.SplitSeq(clock, ":") {
		n, ok := smallNumber(field)
		if !ok || len(field) > 4 {
			return 0, false
		}
		seconds = seconds*60 + time.Duration(n)*time.Second
	}
	return seconds + time.Duration(milliseconds)*time.Millisecond, true
}

// smallNumber parses one to nine digits.
func smallNumber(digits string) (n int, ok bool) {
	if digits == "" || len(digits) > 9 {
		return 0, false
	}
	for _, digit := range []byte(digits) {
		if digit < '0' || digit > '9' {
			return 0, false
		}
		n = n*10 + int(digit-'0')
	}
	return n, true
}
