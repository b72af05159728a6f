package extract

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// A numberFormat says how a spreadsheet shows a value (ECMA-376, part 1, 18.8.31). Its sections are for positive
// numbers, negative ones, zero and text, unless they have conditions. With no sections it is the format General.
// Separators and the names of months are those of American English, since a workbook does not state its locale.
type numberFormat []formatSection

type formatSection struct {
	tokens   []formatToken
	relation string // It is "<", ">=" or the like if the section has a condition.
	bound    float64
}

// A formatToken is a piece of a format's code. Its kind is one of the constants below, one of the signs "0.,%/@",
// or one of the letters "ymdhs". Kind '0' stands for the placeholders # and ? too.
type formatToken struct {
	kind byte
	text string
}

const (
	literalToken  = '"'
	generalToken  = 'G'
	exponentToken = 'E'
	meridiemToken = 'A'
	elapsedToken  = '[' // It counts the hours, minutes or seconds of a duration.
)

// builtInFormat returns the code of a format that a workbook uses without defining it.
func builtInFormat(id int) string {
	switch {
	case id == 32 || id == 33:
		id -= 12 // These are East Asian forms of the times 20 and 21.
	case 27 <= id && id <= 36 || 50 <= id && id <= 58:
		return "yyyy/m/d" // These are East Asian dates, which differ by locale.
	}
	return builtInFormats[min(uint(id), uint(len(builtInFormats)-1))]
}

var builtInFormats = [...]string{
	1: "0", 2: "0.00", 3: "#,##0", 4: "#,##0.00",
	5: "$#,##0;($#,##0)", 6: "$#,##0;($#,##0)", 7: "$#,##0.00;($#,##0.00)", 8: "$#,##0.00;($#,##0.00)",
	9: "0%", 10: "0.00%", 11: "0.00E+00", 12: "# ?/?", 13: "# ??/??",
	14: "m/d/yyyy", 15: "d-mmm-yy", 16: "d-mmm", 17: "mmm-yy",
	18: "h:mm AM/PM", 19: "h:mm:ss AM/PM", 20: "h:mm", 21: "h:mm:ss", 22: "m/d/yyyy h:mm",
	37: "#,##0;(#,##0)", 38: "#,##0;(#,##0)", 39: "#,##0.00;(#,##0.00)", 40: "#,##0.00;(#,##0.00)",
	41: "#,##0;(#,##0);-", 42: "$#,##0;$(#,##0);$-", 43: "#,##0.00;(#,##0.00);-", 44: "$#,##0.00;$(#,##0.00);$-",
	45: "mm:ss", 46: "[h]:mm:ss", 47: "mm:ss.0", 48: "##0.0E+0", 49: "",
}

// parseNumberFormat accepts any code. One that is longer than spreadsheets allow counts as General.
func parseNumberFormat(code string) numberFormat {
	const longestCode = 255
	if code == "" || utf8.RuneCountInString(code) > longestCode {
		return nil
	}
	format := numberFormat{{}}
	for code != "" {
		section := &format[len(format)-1]
		switch code[0] {
		case ';':
			format = append(format, formatSection{})
			code = code[1:]
		case '[':
			var inside string
			inside, code, _ = strings.Cut(code[1:], "]")
			section.addBracketed(inside)
		default:
			var token formatToken
			token, code = cutFormatToken(code)
			section.tokens = append(section.tokens, token)
		}
	}
	return format
}

func cutFormatToken(code string) (_ formatToken, rest string) {
	for _, word := range []formatToken{{generalToken, "General"}, {meridiemToken, "AM/PM"}, {meridiemToken, "A/P"}, {exponentToken, "E+"}, {exponentToken, "E-"}} {
		if size := len(word.text); len(code) >= size && strings.EqualFold(code[:size], word.text) {
			return formatToken{word.kind, code[:size]}, code[size:]
		}
	}
	_, size := utf8.DecodeRuneInString(code)
	first, rest := code[:size], code[size:]
	_, next := utf8.DecodeRuneInString(rest)
	switch letter := strings.ToLower(first); letter {
	case `"`:
		quoted, rest, _ := strings.Cut(rest, `"`)
		return formatToken{literalToken, quoted}, rest
	case `\`:
		return formatToken{literalToken, rest[:next]}, rest[next:]
	case "_": // It leaves a gap as wide as the next character.
		return formatToken{literalToken, " "}, rest[next:]
	case "*": // It fills the rest of the cell with the next character.
		return formatToken{literalToken, ""}, rest[next:]
	case "0", "#", "?":
		return formatToken{'0', first}, rest
	case ".", ",", "%", "/", "@":
		return formatToken{first[0], first}, rest
	case "y", "m", "d", "h", "s":
		rest = strings.TrimLeft(rest, letter+strings.ToUpper(letter))
		return formatToken{letter[0], code[:len(code)-len(rest)]}, rest
	}
	return formatToken{literalToken, first}, rest
}

// addBracketed takes in a currency, a condition or a unit of elapsed time. Colours and locales add nothing.
func (s *formatSection) addBracketed(inside string) {
	operand := strings.TrimLeft(inside, "<=>")
	switch lower := strings.ToLower(inside); {
	case strings.HasPrefix(inside, "$"):
		currency, _, _ := strings.Cut(inside[1:], "-")
		s.tokens = append(s.tokens, formatToken{literalToken, currency})
	case operand != inside:
		s.relation = strings.TrimSuffix(inside, operand)
		s.bound, _ = strconv.ParseFloat(strings.TrimSpace(operand), 64)
	case lower != "" && strings.Trim(lower, "hms") == "":
		s.tokens = append(s.tokens, formatToken{elapsedToken, lower})
	}
}

// find returns the index of the first token of any of some kinds, or -1.
func (s formatSection) find(kinds string) int {
	return slices.IndexFunc(s.tokens, func(t formatToken) bool { return strings.IndexByte(kinds, t.kind) >= 0 })
}

func (s formatSection) admits(value float64) bool {
	return s.relation == "" || strings.Contains(s.relation, [...]string{"<", "=", ">"}[cmp.Compare(value, s.bound)+1])
}

// showText returns what a cell shows for some text.
func (f numberFormat) showText(text string) string {
	if len(f) == 0 || f[len(f)-1].find("@") < 0 {
		return text
	}
	section := f[len(f)-1]
	at := section.find("@")
	return literally(section.tokens[:at]) + text + literally(section.tokens[at+1:])
}

// show returns what a cell shows for a number as it is stored. Anything that is no number is shown as it is.
func (f numberFormat) show(stored string, from1904 bool) string {
	value, err := strconv.ParseFloat(stored, 64)
	if err != nil || math.IsInf(value, 0) || math.IsNaN(value) {
		return stored
	}
	section, sign := f.sectionFor(value)
	switch at := section.find("G@"); {
	case at >= 0:
		return sign + literally(section.tokens[:at]) + showGeneral(math.Abs(value)) + literally(section.tokens[at+1:])
	case section.find("ymdhsA[") >= 0:
		return section.showDate(value, from1904)
	}
	shown := section.showNumber(math.Abs(value))
	if !strings.ContainsAny(shown, "123456789") { // What rounds to zero has no sign.
		return shown
	}
	return sign + shown
}

// sectionFor chooses the section for a value. The sign is "-" if the value is negative and the section does not say so itself.
func (f numberFormat) sectionFor(value float64) (_ formatSection, sign string) {
	if value < 0 {
		sign = "-"
	}
	if len(f) > 1 && f[len(f)-1].find("@") >= 0 {
		f = f[:len(f)-1]
	}
	switch {
	case len(f) == 0:
	case f[0].relation != "" || len(f) > 1 && f[1].relation != "":
		for _, section := range f {
			if !section.admits(value) {
				continue
			} else if strings.HasPrefix(section.relation, "<") && section.bound <= 0 {
				sign = ""
			}
			return section, sign
		}
	case value < 0 && len(f) > 1:
		return f[1], ""
	case value == 0 && len(f) > 2:
		return f[2], ""
	default:
		return f[0], sign
	}
	return formatSection{tokens: []formatToken{{kind: generalToken}}}, sign
}

// literally returns some tokens as they are written.
func literally(tokens []formatToken) string {
	var text strings.Builder
	for _, t := range tokens {
		text.WriteString(t.text)
	}
	return text.String()
}
