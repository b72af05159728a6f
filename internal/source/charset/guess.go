package charset

import (
	"bytes"
	"math"
	"slices"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"
)

// An encoding is guessed by decoding a sample with each candidate and asking how
// many bits the result would take to write down in a language that uses it. Real
// text is cheap. Text decoded wrongly is full of rare letters in odd places.

type candidate struct {
	encoding  string
	prior     float64 // This cost, in bits, is added before any evidence.
	languages []language
}

func narrowCandidates() []candidate {
	of := func(script *unicode.RangeTable, alphabets ...string) (languages []language) {
		for _, letters := range alphabets {
			languages = append(languages, language{script: script, letters: letters})
		}
		return languages
	}
	// A character set puts its common ideographs or syllables first, under a range of leading bytes.
	tiered := func(script *unicode.RangeTable, letters string, e encoding.Encoding, low, high byte) []language {
		return []language{{script: script, letters: letters, isCommon: func(r rune) bool {
			encoded, err := e.NewEncoder().String(string(r))
			return err == nil && len(encoded) == 2 && low <= encoded[0] && encoded[0] <= high && (encoded[1] > 0xA0 || e == traditionalchinese.Big5)
		}}}
	}
	central := of(unicode.Latin, "łęąóżśćńź", "íáěéřýčžšůúňťď", "áíýčéžšúľťôäňóďĺŕ", "éáöőóüíúű", "ăîşţâ", "čšžćđ")
	cyrillic := of(unicode.Cyrillic, russian, ukrainian)
	inGreek := of(unicode.Greek, greek)
	inJapanese := tiered(unicode.Han, kanji+simplified+traditional, japanese.EUCJP, 0xB0, 0xCF)
	return []candidate{
		{"windows-1252", 0, of(unicode.Latin, "éàèêçôîùâûëïœæ", "üäöß", "óíáéñúü", "ãçéáíóêõúâàô", "èàùòìé", "äåöé", "åøæé", "áðíóþéúöæý", "äõüöšž")},
		{"windows-1251", 12, cyrillic},
		{"gb18030", 12, tiered(unicode.Han, simplified+traditional, simplifiedchinese.GBK, 0xB0, 0xD7)},
		{"shift_jis", 12, inJapanese},
		{"windows-1250", 5, central},
		{"iso-8859-2", 6, central},
		{"windows-1254", 6, of(unicode.Latin, "ıüşçğöİâî")},
		{"koi8-r", 13, cyrillic[:1]},
		{"ibm-code-page-866", 14, cyrillic[:1]},
		{"iso-8859-5", 15, cyrillic},
		{"x-mac-cyrillic", 16, cyrillic},
		{"windows-1253", 14, inGreek},
		{"iso-8859-7", 15, inGreek},
		{"windows-1255", 15, of(unicode.Hebrew, hebrew)},
		{"windows-1256", 14, of(unicode.Arabic, arabic)},
		{"windows-874", 15, of(unicode.Thai, thai)},
		{"big5", 13, tiered(unicode.Han, traditional+simplified, traditionalchinese.Big5, 0xA4, 0xC6)},
		{"euc-jp", 13, inJapanese},
		{"euc-kr", 13, tiered(unicode.Hangul, hangul, korean.EUCKR, 0xB0, 0xC8)},
	}
}

// guessNarrow chooses among the encodings that agree with ASCII, including UTF-8 with stray bytes. The guess is
// doubtful if an encoding that gives other text is nearly as good, or if even the best reads badly.
func guessNarrow(sample []byte) (name string, doubtful bool) {
	const clearLead = 8   // A sure guess leads the runner-up by this many bits.
	const worstCost = 9.5 // In a sure guess, a byte that is not ASCII costs at most this many bits.
	name = UTF8
	least := costAsUTF8(sample)
	second := math.Inf(1)
	var best []rune
	for _, candidate := range narrowCandidates() {
		text := decodeSample(candidate.encoding, sample)
		cost := math.Inf(1)
		for _, l := range candidate.languages {
			cost = min(cost, candidate.prior+l.cost(text, min(cost, least+clearLead)))
		}
		if cost < least+clearLead && !slices.Equal(text, best) {
			second = min(second, max(cost, least))
		}
		if cost < least {
			name, least, best = candidate.encoding, cost, text
		}
	}
	high := 0.0
	for _, b := range sample {
		high += float64(b >> 7)
	}
	return name, second < least+clearLead || least-costASCII*(float64(len(sample))-high) > worstCost*high+clearLead
}

func decodeSample(encoding string, sample []byte) []rune {
	c, _ := findCodec(encoding)                      // The names come from our own tables, so they are found.
	text, _ := c.encoding.NewDecoder().Bytes(sample) // Bad input is replaced, not refused.
	return bytes.Runes(text)
}

// guessWide recognises UTF-16 and UTF-32 without a byte order mark.
func guessWide(head []byte) (best codec, ok bool) {
	head = head[:min(len(head), wideSampleSize)&^1]
	glance := head[:min(len(head), glanceSize)]
	if !hasOddities(glance) && utf8.Valid(glance[:max(0, len(glance)-utf8.UTFMax)]) {
		return codec{}, false
	}
	oddities := countOddities(head)
	if oddities == 0 {
		return codec{}, false
	}
	// To win, a wide reading must beat plain text with its oddities, and must not be
	// what random bytes decode to.
	least := min(costASCII*float64(len(head))+(costOdd-costASCII)*float64(oddities)/2, 6.4*float64(len(head)))
	languages := []language{
		{script: unicode.Latin}, {script: unicode.Cyrillic, letters: russian}, {script: unicode.Greek}, {script: unicode.Arabic},
		{script: unicode.Hebrew}, {script: unicode.Devanagari}, {script: unicode.Thai},
		{script: unicode.Han, letters: simplified + traditional + kanji}, {script: unicode.Hangul, letters: hangul},
	}
	for _, c := range codecs()[1:5] {
		text := decodeSample(c.name, head)
		if odd := slices.DeleteFunc(slices.Clone(text), func(r rune) bool { return !isOdd(r) }); len(odd)*50 > len(text) {
			continue
		}
		if len(text) < 4 && !slices.ContainsFunc(text, func(r rune) bool { return r < utf8.RuneSelf }) {
			continue
		}
		for _, l := range languages {
			if cost := l.cost(text, least); cost < least {
				best, least, ok = c, cost, true
			}
		}
	}
	return best, ok
}

func costAsUTF8(sample []byte) (cost float64) {
	for len(sample) > 0 {
		r, size := utf8.DecodeRune(sample)
		sample = sample[size:]
		switch {
		case r < utf8.RuneSelf:
			cost += costASCII
		case size == 1:
			cost += costStray
		default:
			cost += 4 * float64(size)
		}
	}
	return cost
}
