package extract

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

// sheetPrecision is the number of significant digits that a spreadsheet shows at most.
const sheetPrecision = 15

// showGeneral shows a number that has no format, as a column that is wide enough would.
func showGeneral(value float64) string {
	if size := math.Abs(value); size >= 1e-9 && size < 1e-4 {
		return strconv.FormatFloat(shifted(value, 0), 'f', -1, 64)
	}
	return strconv.FormatFloat(value, 'G', sheetPrecision, 64)
}

// scientific returns the significant digits of a value, as in "1.00500000000000", and its power of ten.
func scientific(value float64) (mantissa string, power int) {
	mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(value, 'e', sheetPrecision-1, 64), "e")
	power, _ = strconv.Atoi(exponent)
	return mantissa, power
}

// shifted moves the decimal point to the right. Unlike a multiplication it makes 100.5 of 1.005, which then rounds up.
func shifted(value float64, places int) float64 {
	mantissa, power := scientific(value)
	value, _ = strconv.ParseFloat(mantissa+"e"+strconv.Itoa(power+places), 64)
	return min(value, math.MaxFloat64)
}

// rounded returns the digits before and after the point, without leading or trailing zeros.
func rounded(value float64, places int) (whole, decimals string) {
	digits := strconv.FormatFloat(math.Round(shifted(value, places)), 'f', -1, 64)
	digits = strings.Repeat("0", max(places-len(digits), 0)) + digits
	return strings.TrimLeft(digits[:len(digits)-places], "0"), strings.TrimRight(digits[len(digits)-places:], "0")
}

func countTokens(tokens []formatToken, kind byte) (n int) {
	for _, t := range tokens {
		if t.kind == kind {
			n++
		}
	}
	return n
}

// showNumber shows a value that is not negative.
func (s formatSection) showNumber(value float64) string {
	if s.find("0") < 0 {
		return literally(s.tokens)
	} else if slash := s.find("/"); slash > 0 && s.tokens[slash-1].kind == '0' && countTokens(s.tokens, '/') == 1 {
		return showFraction(value, s.tokens[:slash], s.tokens[slash+1:])
	}
	end := len(s.tokens)
	if at := s.find("E"); at >= 0 {
		end = at
	}
	point := end
	if at := s.find("."); at >= 0 {
		point = min(at, end)
	}
	wholeTokens, decimalTokens := s.tokens[:point], s.tokens[point:end]
	isGrouped, thousands := readCommas(s.tokens[:end])
	value = shifted(value, 2*countTokens(s.tokens, '%')-3*thousands)
	places := countTokens(decimalTokens, '0')
	var exponent string
	if end < len(s.tokens) {
		power := powerFor(value, max(countTokens(wholeTokens, '0'), 1), places)
		value = shifted(value, -power)
		exponent = showExponent(power, s.tokens[end:])
	}
	whole, decimals := rounded(value, places)
	return fillWhole(wholeTokens, whole, isGrouped) + fillDecimals(decimalTokens, decimals) + exponent
}

// readCommas tells the commas that part thousands from those after the last digit, each of which divides by 1,000.
func readCommas(tokens []formatToken) (isGrouped bool, thousands int) {
	afterDigit := false
	for _, t := range tokens {
		switch {
		case t.kind == '0':
			isGrouped = isGrouped || thousands > 0
			thousands = 0
			afterDigit = true
		case t.kind == ',' && afterDigit:
			thousands++
		default:
			afterDigit = false
		}
	}
	return isGrouped, thousands
}

// powerFor returns the exponent with which a value is shown. It is a multiple of the width of the whole part.
func powerFor(value float64, width, places int) int {
	_, power := scientific(value)
	power -= (power%width + width) % width
	if whole, _ := rounded(shifted(value, -power), places); len(whole) > width {
		power += width
	}
	return power
}

func showExponent(power int, tokens []formatToken) string {
	lead := strings.TrimSuffix(tokens[0].text, "-")
	if power < 0 {
		lead = lead[:1] + "-"
	}
	return lead + fillWhole(tokens[1:], strconv.Itoa(max(power, -power)), false)
}

// fillWhole puts digits in their placeholders from the right. The first placeholder takes all that are left.
func fillWhole(tokens []formatToken, digits string, isGrouped bool) string {
	var pieces []string // They are in reverse order.
	placed := 0
	place := func(digit string) {
		if isGrouped && placed > 0 && placed%3 == 0 {
			pieces = append(pieces, ",")
		}
		pieces = append(pieces, digit)
		placed++
	}
	placeholders := countTokens(tokens, '0')
	if placeholders == 0 {
		return literally(tokens) + digits
	}
	for _, t := range slices.Backward(tokens) {
		switch {
		case t.kind == ',':
		case t.kind != '0':
			pieces = append(pieces, t.text)
		case placed < len(digits):
			placeholders--
			for more := true; more; more = placeholders == 0 && placed < len(digits) {
				place(digits[len(digits)-placed-1:][:1])
			}
		case t.text == "0":
			place("0")
		}
	}
	slices.Reverse(pieces)
	return strings.Join(pieces, "")
}

// fillDecimals puts digits in their placeholders from the left. The tokens start with the point.
func fillDecimals(tokens []formatToken, digits string) string {
	var text strings.Builder
	for _, t := range tokens {
		switch {
		case t.kind == '0' && digits != "":
			text.WriteByte(digits[0])
			digits = digits[1:]
		case t.kind == '0' && t.text != "0", t.kind == ',':
		default:
			text.WriteString(t.text)
		}
	}
	return text.String()
}

// showFraction shows a value in a format such as "# ??/??" or "?/8", given the tokens on each side of the slash.
func showFraction(value float64, before, after []formatToken) string {
	for len(before) > 0 && before[len(before)-1].kind == '0' {
		before = before[:len(before)-1]
	}
	rest := strings.TrimLeft(literally(after), "0123456789#?")
	pattern := strings.TrimSuffix(literally(after), rest)
	denominator, _ := strconv.ParseFloat(pattern, 64)
	if denominator == 0 {
		const widest = 3
		denominator = bestDenominator(value, math.Pow10(min(len(pattern), widest))-1)
	}
	digits := func(n float64) string { return strconv.FormatFloat(n, 'f', 0, 64) }
	numerator := math.Round(value * denominator)
	if countTokens(before, '0') == 0 {
		return literally(before) + digits(numerator) + "/" + digits(denominator) + rest
	}
	whole := digits(math.Floor(numerator / denominator))
	if numerator = math.Mod(numerator, denominator); numerator == 0 {
		return fillWhole(before, whole, false) + rest
	}
	return fillWhole(before, strings.TrimLeft(whole, "0"), false) + digits(numerator) + "/" + digits(denominator) + rest
}

func bestDenominator(value, largest float64) float64 {
	miss := func(denominator float64) float64 { return math.Abs(value - math.Round(value*denominator)/denominator) }
	best := 1.0
	for denominator := 2.0; denominator <= largest; denominator++ {
		if miss(denominator) < miss(best) {
			best = denominator
		}
	}
	return best
}
