package charset

import (
	"bytes"
	"slices"
	"unicode"
	"unicode/utf8"
)

// An encoding is guessed by decoding a sample with each candidate and asking how
// many bits the result would take to write down in a language that uses it. Real
// text is cheap. Text decoded wrongly is full of rare letters in odd places.

type candidate struct {
	encoding  string
	prior     float64 // bits against it before any evidence
	languages []language
}

func narrowCandidates() []candidate {
	latin := func(alphabets ...string) (languages []language) {
		for _, letters := range alphabets {
			languages = append(languages, language{unicode.Latin, letters})
		}
		return languages
	}
	cyrillic := []language{{unicode.Cyrillic, russian}}
	chinese := []language{{unicode.Han, simplified + traditional}}
	japanese := []language{{unicode.Han, kanji + simplified + traditional}}
	return []candidate{
		{"windows-1252", 0, latin("éàèêçôîùâûëïœæ", "üäöß", "óíáéñúü", "ãçéáíóêõúâàô", "èàùòìé", "äåöé", "åøæé", "áðíóþéúöæý", "äõüöšž")},
		{"windows-1250", 5, latin("łęąóżśćńź", "íáěéřýčžšůúňťď", "áíýčéžšúľťôäňóďĺŕ", "éáöőóüíúű", "ăîşţâ", "čšžćđ")},
		{"windows-1251", 12, cyrillic},
		{"koi8-r", 13, cyrillic},
		{"gb18030", 12, chinese},
		{"big5", 13, chinese},
		{"shift_jis", 12, japanese},
		{"euc-jp", 13, japanese},
		{"euc-kr", 13, []language{{unicode.Hangul, hangul}}},
	}
}

// guessNarrow chooses among the encodings that agree with ASCII, and UTF-8 with strays.
func guessNarrow(sample []byte) (name string) {
	name, least := UTF8, costAsUTF8(sample)
	for _, candidate := range narrowCandidates() {
		text := decodeSample(candidate.encoding, sample)
		for _, l := range candidate.languages {
			if cost := candidate.prior + l.cost(text, least); cost < least {
				name, least = candidate.encoding, cost
			}
		}
	}
	return name
}

func decodeSample(encoding string, sample []byte) []rune {
	c, _ := findCodec(encoding)                      // the names are ours
	text, _ := c.encoding.NewDecoder().Bytes(sample) // bad input is replaced, not refused
	return bytes.Runes(text)
}

// guessWide recognises UTF-16 and UTF-32 without a byte order mark.
func guessWide(head []byte) (best codec, ok bool) {
	head = head[:min(len(head), 4096)&^1]
	glance := head[:min(len(head), glanceSize)]
	if countOddities(glance) == 0 && utf8.Valid(glance[:max(0, len(glance)-utf8.UTFMax)]) {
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
		{unicode.Latin, ""}, {unicode.Cyrillic, russian}, {unicode.Greek, ""}, {unicode.Arabic, ""}, {unicode.Hebrew, ""},
		{unicode.Devanagari, ""}, {unicode.Thai, ""}, {unicode.Han, simplified + traditional + kanji}, {unicode.Hangul, hangul},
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
