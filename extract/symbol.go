package extract

// fromSymbolFont returns the character that the font Symbol draws for a code. Word adds F000 to such codes.
func fromSymbolFont(code rune) rune {
	const (
		from20 = " !∀#∃%&∋()∗+,−./0123456789:;<=>?≅ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ[∴]⊥_‾αβχδεφγηιϕκλμνοπθρστυϖωξψζ{|}∼"
		fromA0 = "€ϒ′≤⁄∞ƒ♣♦♥♠↔←↑→↓°±″≥×∝∂•÷≠≡≈…⏐⎯↵ℵℑℜ℘⊗⊕∅∩∪⊃⊇⊄⊂⊆∈∉∠∇®©™∏√⋅¬∧∨⇔⇐⇑⇒⇓◊〈®©™∑"
	)
	if code>>8 == 0xF0 {
		code &= 0xFF
	}
	table, first := []rune(from20), rune(0x20)
	if code >= 0xA0 {
		table, first = []rune(fromA0), 0xA0
	}
	if code >= first && int(code-first) < len(table) {
		return table[code-first]
	}
	return code
}
