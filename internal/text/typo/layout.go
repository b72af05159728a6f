package typo

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// LayoutSlip is the cost of typing a whole text in the wrong keyboard layout.
const LayoutSlip = 4

// LeastMistypedInLayout is the fewest letters of a word that may be both in the wrong layout and mistyped. Nearly
// any shorter string is one edit from some word.
const LeastMistypedInLayout = 5

// A layout says what each key of a keyboard gives, in the order of usKeys. The keys are parted by spaces, since
// some give two letters.
type layout struct {
	first rune // This is the first letter of the alphabet.
	keys  string
}

// usKeys are the three rows of letters with the key to the left of 1, and then the same with Shift.
const usKeys = "`qwertyuiop[]\\asdfghjkl;'zxcvbnm,./" + `~QWERTYUIOP{}|ASDFGHJKL:"ZXCVBNM<>?`

// These are the standard layouts of Windows, which other systems follow in all or nearly all their letters.
var layouts = [...]layout{
	{'а', `ё й ц у к е н г ш щ з х ъ \ ф ы в а п р о л д ж э я ч с м и т ь б ю . ` + // Russian
		`Ё Й Ц У К Е Н Г Ш Щ З Х Ъ / Ф Ы В А П Р О Л Д Ж Э Я Ч С М И Т Ь Б Ю ,`},
	{'а', `' й ц у к е н г ш щ з х ї ґ ф і в а п р о л д ж є я ч с м и т ь б ю . ` + // Ukrainian
		`₴ Й Ц У К Е Н Г Ш Щ З Х Ї Ґ Ф І В А П Р О Л Д Ж Є Я Ч С М И Т Ь Б Ю ,`},
	// In Greek, three keys put an accent on the next letter. Folding drops it, wherever it stands.
	{'α', "` ; ς ε ρ τ υ θ ι ο π [ ] \\ α σ δ φ γ η ξ κ λ \u0301 ' ζ χ ψ ω β ν μ , . / " +
		"~ : \u0344 Ε Ρ Τ Υ Θ Ι Ο Π { } | Α Σ Δ Φ Γ Η Ξ Κ Λ \u0308 \" Ζ Χ Ψ Ω Β Ν Μ < > ?"},
	// Hebrew has no capitals, and Shift gives the Latin ones.
	{'א', `; / ' ק ר א ט ו ן ם פ ] [ \ ש ד ג כ ע י ח ל ך ף , ז ס ב ה נ מ צ ת ץ . ` +
		`~ / ' ק ר א ט ו ן ם פ } { | ש ד ג כ ע י ח ל ך : " ז ס ב ה נ מ צ > < ?`},
	{'ا', `ذ ض ص ث ق ف غ ع ه خ ح ج د \ ش س ي ب ل ا ت ن م ك ط ئ ء ؤ ر لا ى ة و ز ظ ` + // Arabic
		"\u0651 \u064E \u064B \u064F \u064C لإ إ ‘ ÷ × ؛ < > | \u0650 \u064D ] [ لأ أ ـ ، / : \" ~ \u0652 } { لآ آ ’ , . ؟"},
}

// Retyped returns what the keys that gave a text would have given in other layouts. From Latin letters those are the
// Russian, Ukrainian, Greek, Hebrew and Arabic layouts, and from any of their letters the US one. It leaves
// out a layout unless hasAlphabet is true of the first letter of its alphabet.
func Retyped(text string, hasAlphabet func(first rune) bool) (others []string) {
	add := func(other string) {
		if other != text && !slices.Contains(others, other) {
			others = append(others, other)
		}
	}
	foreign := strings.IndexFunc(text, func(r rune) bool { return r >= 'Ͱ' && unicode.IsLetter(r) })
	for _, l := range layouts {
		switch {
		case foreign < 0 && hasAlphabet(l.first):
			add(l.fromUS(text))
		case foreign >= 0:
			// The Arabic key b gives the same two letters as g and h.
			for _, takesPairs := range [...]bool{true, false} {
				if other, ok := l.toUS(text, takesPairs); ok {
					add(other)
				}
			}
		}
	}
	return others
}

func (l layout) fromUS(text string) string {
	keys := l.split()
	var other strings.Builder
	for _, r := range text {
		if key := strings.IndexRune(usKeys, r); key >= 0 {
			other.WriteString(keys[key])
		} else {
			other.WriteRune(r)
		}
	}
	return other.String()
}

// toUS is the reverse of fromUS. It fails for a text with a letter that is neither the layout's nor ASCII.
func (l layout) toUS(text string, takesPairs bool) (_ string, ok bool) {
	keys := l.split()
	var other []byte
	for text != "" {
		r, size := utf8.DecodeRuneInString(text)
		key := slices.Index(keys[:], text[:size])
		if _, nextSize := utf8.DecodeRuneInString(text[size:]); takesPairs {
			if pair := slices.Index(keys[:], text[:size+nextSize]); pair >= 0 {
				key = pair
				size += nextSize
			}
		}
		switch {
		case key >= 0:
			other = append(other, usKeys[key])
		case r >= utf8.RuneSelf && unicode.IsLetter(r):
			return "", false
		default:
			other = append(other, text[:size]...)
		}
		text = text[size:]
	}
	return string(other), true
}

func (l layout) split() (keys [len(usKeys)]string) {
	rest := l.keys
	for i := range keys {
		keys[i], rest, _ = strings.Cut(rest, " ")
	}
	return keys
}
