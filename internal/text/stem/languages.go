package stem

import (
	"unicode"

	"github.com/blevesearch/snowballstem"
	arabicstem "github.com/blevesearch/snowballstem/arabic"
	"github.com/blevesearch/snowballstem/danish"
	"github.com/blevesearch/snowballstem/dutch"
	"github.com/blevesearch/snowballstem/english"
	"github.com/blevesearch/snowballstem/finnish"
	"github.com/blevesearch/snowballstem/french"
	"github.com/blevesearch/snowballstem/german"
	"github.com/blevesearch/snowballstem/hungarian"
	"github.com/blevesearch/snowballstem/irish"
	"github.com/blevesearch/snowballstem/italian"
	"github.com/blevesearch/snowballstem/norwegian"
	"github.com/blevesearch/snowballstem/portuguese"
	"github.com/blevesearch/snowballstem/romanian"
	"github.com/blevesearch/snowballstem/russian"
	"github.com/blevesearch/snowballstem/spanish"
	"github.com/blevesearch/snowballstem/swedish"
	tamilstem "github.com/blevesearch/snowballstem/tamil"
	"github.com/blevesearch/snowballstem/turkish"
)

type language struct {
	name, code string
	script     script
	stem       func(*snowballstem.Env) bool
	// markers are some of its commonest words that other languages, and source code, seldom
	// have. A language that has its script to itself needs none.
	markers string
	// functionWords has white space between its words.
	functionWords string
}

// languages is in the order that settles a tie, as in a text with no marker at all.
var languages = [...]language{
	{"english", "en", latin, english.Stem, "the and with", englishWords},
	{"french", "fr", latin, french.Stem, "les une dans avec sur", frenchWords},
	{"german", "de", latin, german.Stem, "und nicht ein eine dem", germanWords},
	{"spanish", "es", latin, spanish.Stem, "los las pero por", spanishWords},
	{"italian", "it", latin, italian.Stem, "che gli della nel sono", italianWords},
	{"portuguese", "pt", latin, portuguese.Stem, "nao uma pelo muito", portugueseWords},
	{"dutch", "nl", latin, dutch.Stem, "het een niet zijn", dutchWords},
	{"swedish", "sv", latin, swedish.Stem, "och inte jag", swedishWords},
	{"danish", "da", latin, danish.Stem, "og ikke havde", danishWords},
	{"norwegian", "no", latin, norwegian.Stem, "og ikke hadde", norwegianWords},
	{"finnish", "fi", latin, finnish.Stem, "oli mutta etta ovat", finnishWords},
	{"hungarian", "hu", latin, hungarian.Stem, "hogy egy csak", hungarianWords},
	{"romanian", "ro", latin, romanian.Stem, "pentru fost acest", romanianWords},
	{"turkish", "tr", latin, turkish.Stem, "bir icin gibi", turkishWords},
	{"irish", "ga", latin, irish.Stem, "agus bhi raibh", irishWords},
	{"russian", "ru", cyrillic, russian.Stem, "", russianWords},
	{"arabic", "ar", arabic, arabicstem.Stem, "", arabicWords},
	{"tamil", "ta", tamil, tamilstem.Stem, "", tamilWords},
}

// A script stands for one of the tables of package unicode. If languages
// pointed to those tables, the program would have to build the list when it
// starts.
type script uint8

const (
	latin script = iota
	cyrillic
	arabic
	tamil
)

func (s script) table() *unicode.RangeTable {
	return [...]*unicode.RangeTable{unicode.Latin, unicode.Cyrillic, unicode.Arabic, unicode.Tamil}[s]
}
