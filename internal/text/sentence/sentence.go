// Package sentence finds where sentences start and end.
package sentence

import (
	"bytes"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/concord-search/concord/internal/text/fold"
)

const (
	// One of stops ends a sentence if white space follows it. One of wideStops needs no white space.
	stops, wideStops = ".!?…؟۔।", "。！？｡"
	closers          = `"'”’»)]」』）_*`
	// titles are followed by a full stop and a capital, in the middle of a sentence.
	titles        = " Mr Mrs Ms Dr St Mme Mlle MM Messrs Prof Capt Col Gen Lt Rev Sr Sra Jr Fig vs "
	byteOrderMark = "\uFEFF"
	// lookAround is how many bytes on either side of a place say whether a sentence ends there.
	lookAround = 64
	// cutReach is how much is shown of a sentence that does not fit.
	cutReach = 200
)

// Around widens text[from:to], which starts and ends with a word, to at most size bytes. It goes
// to the ends of its sentences where those fit, and otherwise a little way, to the edge of a word.
// The ends of text count as those of a sentence.
func Around(text []byte, from, to, size int) (start, end int) {
	room := size - (to - from)
	start, startFits := startBefore(text, from, from-room)
	end, endFits := endAfter(text, to, to+room)
	if startFits && endFits && end-start > size {
		startFits = from-start <= end-to
		endFits = !startFits
	}
	if !startFits {
		reach := room / 2
		if endFits {
			reach = room - (end - to)
		}
		start = wordStart(text, max(from-min(reach, cutReach), 0), from)
	}
	if !endFits {
		end = wordEnd(text, to, min(start+size, to+cutReach, len(text)))
	}
	return start, end
}

// startBefore returns the start of the sentence that holds text[at], if it is not before limit.
func startBefore(text []byte, at, limit int) (start int, ok bool) {
	start = at
	for {
		if at == 0 || string(text[:at]) == byteOrderMark || endsAt(text, at) {
			return start, true
		}
		r, size := utf8.DecodeLastRune(text[:at])
		at -= size
		if at < limit {
			return 0, false
		} else if !unicode.IsSpace(r) {
			start = at
		}
	}
}

// endAfter returns the end of the sentence that holds text[at-1], if it is not after limit.
func endAfter(text []byte, at, limit int) (end int, ok bool) {
	end = at
	for at < len(text) && !endsAt(text, at) {
		r, size := utf8.DecodeRune(text[at:])
		at += size
		if at > limit {
			return 0, false
		} else if !unicode.IsSpace(r) {
			end = at
		}
	}
	return end, true
}

// endsAt reports whether a sentence or a paragraph ends just before text[at].
func endsAt(text []byte, at int) bool {
	if isMidSentence(text, at) {
		return false
	}
	before, after := text[max(at-lookAround, 0):at], text[at:min(at+lookAround, len(text))]
	rest := bytes.TrimLeftFunc(after, unicode.IsSpace)
	space := after[:len(after)-len(rest)]
	if bytes.Count(space, []byte("\n")) > 1 || bytes.Count(space, []byte("\r")) > 1 {
		return true
	}
	before = bytes.TrimRight(before, closers)
	stop, size := utf8.DecodeLastRune(before)
	next, _ := utf8.DecodeRune(rest)
	if strings.ContainsRune(wideStops, stop) {
		return len(space) > 0 || !strings.ContainsRune(wideStops+closers, next)
	}
	if len(space) == 0 || !strings.ContainsRune(stops, stop) || unicode.IsLower(next) || next == '»' {
		return false
	}
	before = before[:len(before)-size]
	word := before[len(bytes.TrimRightFunc(before, fold.IsWordRune)):]
	first, size := utf8.DecodeRune(word)
	isInitial := size == len(word) && unicode.IsUpper(first) && first != 'I'
	return stop != '.' || !isInitial && (len(word) == 0 || !strings.Contains(titles, " "+string(word)+" "))
}

// isMidSentence is a quick test that settles most places in ASCII text: in a word, or beside a single space after one.
func isMidSentence(text []byte, at int) bool {
	isPrintable := func(at int) bool { return at < len(text) && ' ' < text[at] && text[at] < utf8.RuneSelf }
	last := text[at-1]
	if last == ' ' {
		return isPrintable(at)
	}
	return last < utf8.RuneSelf && fold.IsWordRune(rune(last)) && (at == len(text) || text[at] > ' ' || text[at] == ' ' && isPrintable(at+1))
}

// wordStart returns the first start of a word in text[at:limit], or else limit, which must start a word.
func wordStart(text []byte, at, limit int) int {
	for ; at < limit; at++ {
		if r, _ := utf8.DecodeRune(text[at:]); fold.IsWordRune(r) && fold.MayStartWord(text, at) {
			break
		}
	}
	return at
}

// wordEnd returns the last end of a word in text[limit:at], or else limit, which must end a word.
func wordEnd(text []byte, limit, at int) int {
	for ; at > limit; at-- {
		if r, _ := utf8.DecodeLastRune(text[:at]); fold.IsWordRune(r) && fold.MayEndWord(text, at) {
			break
		}
	}
	return at
}
