package wordlist

import (
	"bytes"
	"math/bits"
	"unicode/utf8"

	"github.com/concord-search/concord/internal/text/fold"
	"github.com/concord-search/concord/internal/text/ucd"
)

// ngrams follows a run of words that have only white space between them.
type ngrams struct {
	// text ends with the words of the run, as an n-gram is spelled: with one space between two words,
	// unless one of them is of a script without spaces.
	text     []byte
	length   int       // This is the length of the run in words.
	starts   [8]int    // These are the offsets in text of the last words. Word i is at i%8.
	hashes   [8]uint64 // These are the folded hashes of the same words.
	unspaced bool      // The last word is of a script without spaces.
}

func (g *ngrams) reset() { g.text, g.length = g.text[:0], 0 }

// eachNgram calls use with the folded hash and the spelling of each n-gram that ends in a step.
func (w *worker) eachNgram(s *step, use func(hash uint64, spelling []byte)) {
	g := &w.ngrams
	n := w.Ngram
	var last int32
	for i, start := range s.Starts {
		if gap := s.text[last:start]; (len(gap) != 1 || gap[0] != ' ') && !isWhiteSpace(gap) {
			g.reset()
		}
		last = s.Ends[i]
		word := s.text[start:last]
		g.push(word, w.foldedHash(word))
		if g.length >= n {
			var hash uint64
			for k := g.length - n; k < g.length; k++ {
				hash = bits.RotateLeft64(hash*0x9E3779B97F4A7C15, 29) ^ g.hashes[k&7]
			}
			use(hash, g.text[g.starts[(g.length-n)&7]:])
		}
	}
	if !isWhiteSpace(s.text[last:]) {
		g.reset()
	} else if g.length > n { // Keep only what the next step can need.
		from := g.starts[(g.length-n)&7]
		g.text = append(g.text[:0], g.text[from:]...)
		for i := range g.starts {
			g.starts[i] -= from
		}
	}
}

func (g *ngrams) push(word []byte, hash uint64) {
	unspaced := false
	if word[0] >= utf8.RuneSelf {
		first, _ := utf8.DecodeRune(word)
		unspaced = fold.ClassOf(first) == fold.Unspaced
	}
	if !unspaced && !g.unspaced {
		g.text = append(g.text, ' ')
	}
	g.starts[g.length&7] = len(g.text)
	g.hashes[g.length&7] = hash
	g.unspaced = unspaced
	g.text = append(g.text, word...)
	g.length++
}

// isWhiteSpace reports whether a gap is all white space. It ignores invisible characters, such as direction
// marks.
func isWhiteSpace(gap []byte) bool {
	for i, b := range gap {
		if b >= utf8.RuneSelf {
			return !bytes.ContainsFunc(gap[i:], func(r rune) bool { return !ucd.IsSpace(r) && !fold.IsInvisible(r) })
		} else if b != ' ' && (b < '\t' || b > '\r') {
			return false
		}
	}
	return true
}

func (w *worker) countNgrams(s *step) {
	w.eachNgram(s, func(hash uint64, spelling []byte) {
		number := int32(-1)
		if w.part.has(hash) && (w.job.sketch == nil || w.job.sketch.admits(hash)) {
			number = w.add(spelling)
		}
		w.numbers = append(w.numbers, number)
	})
}
