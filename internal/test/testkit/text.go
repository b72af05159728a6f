package testkit

import (
	"math/rand/v2"
	"os"
	"strconv"
	"strings"
	"testing"
)

// Seeded returns a generator that gives the same numbers on every run.
func Seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0)) }

// Pick returns one of choices.
func Pick[T any](rng *rand.Rand, choices ...T) T { return choices[rng.IntN(len(choices))] }

// Letters returns n characters drawn from alphabet.
func Letters(rng *rand.Rand, alphabet string, n int) string {
	letters := []rune(alphabet)
	var text strings.Builder
	for range n {
		text.WriteRune(Pick(rng, letters...))
	}
	return text.String()
}

// Awkward returns n pieces of what makes matching hard: accents in both forms,
// letters that change length when folded, invisible characters, runs of white
// space and dashes, all three line ends and several scripts.
func Awkward(rng *rand.Rand, n int) string {
	var text strings.Builder
	for range n {
		switch rng.IntN(14) {
		case 6:
			text.WriteString(Pick(rng, "и", "й", "Й", "и\u0306", "\u0306", "у", "І\u0308", "ї", "мо", "ι", "\u0345", "ᾠ", "α", "᾽", "ŉ"))
		case 7:
			text.WriteString(Pick(rng, "שָׁ", "ש", "\u05be", "\u05f4", "ةٌ", "ه", "ـ", "ﻻ", "\u200f", "\u200c", "\ufe0f", "京", "ก", "กี่", "ー", "ｶﾞ", "कि", ", ", "?!"))
		case 0:
			text.WriteString(Pick(rng, "\n", "\r\n", "\r", "  ", "\t", "\u00a0", "\u3000", "--", "—", "-", " \u0301 ", "´", "¨"))
		case 1:
			text.WriteString(Pick(rng, "é", "e\u0301", "É", "ß", "ẞ", "ſ", "\u212a", "ﬁ", "ﬀ", "æ", "İ", "ı", "Ⱥ", "ⱥ", "™", "½", "…", "١", "१", "１", "𑁧"))
		case 2:
			text.WriteString(Pick(rng, "\u00ad", "\u200b", "\u0301", "’", "'", "`", "«", "σ", "ς", "Σ", "ё", "Е", "が", "か", "\u3099", "한", "하", "南", "😀"))
		case 3:
			text.WriteString(strings.Repeat(Pick(rng, " ", "-", "\u0301", "\r\n", "a"), 1+rng.IntN(1<<rng.IntN(8))))
		case 4, 5:
			text.WriteByte(' ')
		default:
			text.WriteString(Letters(rng, "aaesskfiAES_1.", 1+rng.IntN(4)))
		}
	}
	return text.String()
}

// Rounds returns how many seeds a property test tries: usual, a third of that under
// -short, or $CONCORD_ROUNDS for a longer hunt.
func Rounds(usual uint64) uint64 {
	if rounds, err := strconv.ParseUint(os.Getenv("CONCORD_ROUNDS"), 10, 64); err == nil {
		return rounds
	}
	if testing.Short() {
		return usual/3 + 1
	}
	return usual
}

// RandomBytes returns n bytes that do not compress.
func RandomBytes(seed uint64, n int) []byte {
	rng, data := Seeded(seed), make([]byte, n)
	for i := range data {
		data[i] = byte(rng.Uint32())
	}
	return data
}
