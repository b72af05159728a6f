package matcher

import (
	"bytes"
	"testing"

	"github.com/concord-search/concord/internal/test/testkit"
)

func benchmarkAlgorithms(b *testing.B, text []byte, pattern string) {
	b.Run("bytes.Index", func(b *testing.B) {
		b.SetBytes(int64(len(text)))
		for b.Loop() {
			for at := 0; ; at++ {
				i := bytes.Index(text[at:], []byte(pattern))
				if at += i; i < 0 {
					break
				}
			}
		}
	})
	for _, algorithm := range Algorithms() {
		b.Run(string(algorithm), func(b *testing.B) {
			m := mustNew(b, algorithm, pattern)
			b.SetBytes(int64(len(text)))
			for b.Loop() {
				m.Each(text, func(int) bool { return true })
			}
		})
	}
}

func BenchmarkPhrase(b *testing.B) {
	benchmarkAlgorithms(b, testkit.Corpus(b, "war-and-peace-ascii.txt"), "the old prince said")
}

func BenchmarkRepetitive(b *testing.B) {
	text := bytes.Repeat([]byte("a"), 1_400_000)
	benchmarkAlgorithms(b, text, string(text[:38])+"b")
}

func BenchmarkSet(b *testing.B) {
	text := testkit.Corpus(b, "war-and-peace-ascii.txt")
	for _, list := range []string{"words-10k.txt", "phrases-10k.txt"} {
		patterns := bytes.Split(bytes.TrimSpace(testkit.Corpus(b, "queries/"+list)), []byte("\n"))
		for _, algorithm := range []Algorithm{Auto, AhoCorasick, RabinKarp} {
			b.Run(list+"/"+string(algorithm), func(b *testing.B) {
				set, err := NewSet(algorithm, patterns)
				testkit.Must(b, err)
				b.SetBytes(int64(len(text)))
				for b.Loop() {
					set.Each(text, func(int, int) {})
				}
			})
		}
	}
}
