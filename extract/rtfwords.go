package extract

import (
	"strconv"
	"unicode/utf16"

	"github.com/concord-search/concord/internal/source/charset"
)

// obey does what a control word says.
func (r *rtfReader) obey(word string, number int) {
	if r.place == inNothing || r.obeyDestination(word) {
		return
	}
	switch word {
	case "u":
		r.addUnit(rune(uint16(number)))
	case "uc":
		r.fallback = max(number, 0)
	case "ansicpg", "mac", "pc", "pca", "fcharset", "cpg":
		r.setCodePage(word, number)
	case "deff":
		r.defaultFont = number
	case "f":
		r.font = number
	case "plain":
		r.font = -1
		r.hidden = false
		r.deleted = false
	case "v":
		r.hidden = number != 0
	case "deleted":
		r.deleted = number != 0
	case "par", "\r", "\n", "sect", "page", "column", "row", "cell", "nestcell", "nestrow":
		if r.place == inBody && !r.hidden && !r.deleted {
			r.endParagraph()
		}
	case "line":
		r.add("\n")
	default:
		r.add(rtfCharacter(word))
	}
}

func rtfCharacter(word string) string {
	switch word {
	case "tab":
		return "\t"
	case "~":
		return "\u00a0"
	case "_":
		return "-"
	case "emspace", "enspace", "qmspace":
		return " "
	case "emdash":
		return "—"
	case "endash":
		return "–"
	case "bullet":
		return "•"
	case "lquote":
		return "‘"
	case "rquote":
		return "’"
	case "ldblquote":
		return "“"
	case "rdblquote":
		return "”"
	}
	return ""
}

// obeyDestination obeys a word that says where the text of its group goes, and reports whether the word was one.
func (r *rtfReader) obeyDestination(word string) bool {
	switch word {
	case "fonttbl":
		r.place = inFonts
	case "info":
		r.place = inInfo
	case "title":
		r.place = inLabel
		r.metadata.beginTitle()
	case "author":
		r.place = inLabel
		r.metadata.beginAuthor()
	case "upr", "ud":
		r.inTwins = word == "upr"
	case "footnote", "shptxt", "dptxbxtext", "header", "headerl", "headerr", "headerf", "footer", "footerl", "footerr", "footerf":
		if !r.opensAside {
			r.beginAside()
		}
		r.opensAside = true
	case "shp", "shpgrp", "shpinst", "do": // These drawings may hold the text of a box.
	case "colortbl", "stylesheet", "pict", "objdata", "fldinst", "sp", "shprslt", "nonshppict", "nonesttables", "listtable", "revtbl", "xe", "tc", "annotation":
		r.place = inNothing
	default:
		if r.isOptional {
			r.place = inNothing
		}
		return r.isOptional
	}
	return true
}

// addUnit adds a unit of UTF-16.
func (r *rtfReader) addUnit(unit rune) {
	const firstLowHalf = 0xDC00
	r.toSkip = r.fallback
	switch {
	case !utf16.IsSurrogate(unit) && unit>>8 == 0xF0:
		r.add(string(fromSymbolFont(unit)))
	case !utf16.IsSurrogate(unit):
		r.add(string(unit))
	case unit < firstLowHalf:
		r.highHalf = unit
	default:
		r.add(string(utf16.DecodeRune(r.highHalf, unit)))
	}
}

func (r *rtfReader) setCodePage(word string, number int) {
	switch word {
	case "fcharset":
		number = map[int]int{
			0: 1252, 77: 10000, 128: 932, 129: 949, 134: 936, 136: 950, 161: 1253, 162: 1254, 163: 1258,
			177: 1255, 178: 1256, 186: 1257, 204: 1251, 222: 874, 238: 1250, 254: 437,
		}[number]
	case "mac", "pc", "pca":
		number = map[string]int{"mac": 10000, "pc": 437, "pca": 850}[word]
	}
	name, err := charset.Name("cp" + strconv.Itoa(number))
	switch {
	case err != nil:
	case r.place != inFonts:
		r.codePage = name
	default:
		font := r.fonts[r.font]
		font.codePage = name
		r.setFont(r.font, font)
	}
}
