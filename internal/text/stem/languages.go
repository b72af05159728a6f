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
}

// languages is in the order that settles a tie, as in a text with no marker at all.
var languages = [...]language{
	{"english", "en", latin, english.Stem, "the and with"},
	{"french", "fr", latin, french.Stem, "les une dans avec sur"},
	{"german", "de", latin, german.Stem, "und nicht ein eine dem"},
	{"spanish", "es", latin, spanish.Stem, "los las pero por"},
	{"italian", "it", latin, italian.Stem, "che gli della nel sono"},
	{"portuguese", "pt", latin, portuguese.Stem, "nao uma pelo muito"},
	{"dutch", "nl", latin, dutch.Stem, "het een niet zijn"},
	{"swedish", "sv", latin, swedish.Stem, "och inte jag"},
	{"danish", "da", latin, danish.Stem, "og ikke havde"},
	{"norwegian", "no", latin, norwegian.Stem, "og ikke hadde"},
	{"finnish", "fi", latin, finnish.Stem, "oli mutta etta ovat"},
	{"hungarian", "hu", latin, hungarian.Stem, "hogy egy csak"},
	{"romanian", "ro", latin, romanian.Stem, "pentru fost acest"},
	{"turkish", "tr", latin, turkish.Stem, "bir icin gibi"},
	{"irish", "ga", latin, irish.Stem, "agus bhi raibh"},
	{"russian", "ru", cyrillic, russian.Stem, ""},
	{"arabic", "ar", arabic, arabicstem.Stem, ""},
	{"tamil", "ta", tamil, tamilstem.Stem, ""},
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
