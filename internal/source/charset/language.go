package charset

import (
	"cmp"
	"math"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A language lists its letters beyond ASCII, the commonest first.
type language struct {
	script  *unicode.RangeTable
	letters string
	// isCommon, unless nil, reports whether a letter of a large script is in everyday use.
	isCommon func(rune) bool
}

const (
	russian   = "оеаинтсрвлкмдпуіяыьгзбчйхжшюцщэфїєъёўґј"
	ukrainian = "оаниівтерскдлумпязьбгчхцйжшюїєщфґъэыёўјљњћђџ"
	greek     = "αοτεινρσπκμυλςηίάέόγδήωχθύφώβξζψϊϋΐΰ"
	hebrew    = "יוהלאתמרבשנעדםקחכפסןגטצזךףץ"
	arabic    = "اليمونرتبةدعفهسكقأحجشطصخإىذزثضغءئظآؤپچکگژ"
	thai      = "านรอก่เง้มัยวีดลทิตะสบหปคแไืใชพูุข์็จำโถซผึณญศธษภฟฉฐๆฝฎฮ๊ฤฒฑฏฆ๋ฯฬฌ"
	// The finals are the letters that occur only at the end of a word.
	finals     = "ךםןףץςةى"
	simplified = "的一是不了在人有我他这个们中来上大为和国地到以说时要就出会可也你对生能而子那得于着下自之年过发后作里" +
		"用道行所然家种事成方多经么去法学如都同现当没动面起看定天分还进好小部其些主样理心她本前开但因只从想实" +
		"日军者意无力它与长把机十民第公此已工使情明性知全三又关点正业外将两高间由问很最重并物手应战向头文体政" +
		"美相见被利什二等产或新己制身果加西月话合回特代内信表化老给世位次度门任常先海通教儿原东声提立及比员解" +
		"水名真论处走义各入几口认条平系气题活更别打女变四神总何电数安少报才结反受目太量再感建务做接必场件计管" +
		"期市直资命山金指克许统区保至队形社便空决治展马科司五基眼书非则听白却界达光放强即像难且权思王象完设式" +
		"色路记南品住告类求据程北边死张该交规万取拉格望觉术领共确传师观清今切院让识候带导争运笑飞风步改收根干" +
		"造言联持组每济车亲极林服快办议往元英士证近失转夫令准布始怎呢存未远叫台单影具罗字爱击流备兵连调深商算" +
		"质团集百需价花党华城石级整府离况亚请技际约示复病息究线似官火断精满支视消越器容照须九增研写称企八功吗" +
		"包片史委乎查轻易早曾除农找装广显吧阿李标谈吃图念六引历首医局突专费号尽另周较注语仅考落青随选列曰"
	traditional = "這個們來為國說時會對於著過發後裡種經麼學現當沒動還進樣開從實軍無與長機關點業將兩間問並應戰頭體見產話" +
		"內給門兒東聲員論處義幾認條氣題別變總電數報結務場計資許統區隊決馬書則聽卻達強難權設記類據邊張該規萬覺" +
		"術領確傳師觀讓識帶導爭運飛風聯組濟車親極辦議證轉準遠單羅愛擊備連調質團價黨華級離況亞請際約復線斷滿視" +
		"須寫稱嗎輕農裝廣顯標談圖歷醫專費號盡較語僅隨選臺灣"
	kanji  = "気円駅県働込払続読売図広対発実経済関戦様歳帰変楽歩黒転伝総験単営私僕彼猫君東語時間見長聞書電車話題後前"
	hangul = "이다는의에을고하가지한로기서은를도사리자대어나인시있그수아정들으것해라일게적니부전보과만상제스주요면" +
		"었국장했습우마여내소구와성없동생말거문할모무신회원위비미화러세경오되계않까저학중실음연유각안개관방간" +
		"람터년때데조선공운금용식치발분물드며야날체영히심려단행명민력현법같런번알울통던합입좋많았녕"
)

// firstSyllabic is where the scripts of East Asia begin, in which one character can be a word.
const firstSyllabic = 0x3000

// These are the costs of characters, in bits.
const (
	costASCII       = 4.5
	costPunctuation = 7
	costSymbol      = 12
	costStray       = 13
	costForeign     = 18 // It is for a letter of another script.
	costOdd         = 28 // It is for a control character, or bytes that do not decode.
	costMisplaced   = 7  // It is added where a character does not suit its neighbour.
)

func isOdd(r rune) bool {
	if r < utf8.RuneSelf {
		return countOddities([]byte{byte(r)}) > 0
	}
	return r == utf8.RuneError || !unicode.IsGraphic(r) && !unicode.Is(unicode.Cf, r)
}

// rank returns the place of a letter in the language's list, from 1, or 0 if it is not there. All the letters of one
// list have the same length in UTF-8.
func (l language) rank(r rune) int {
	size := utf8.RuneLen(r)
	return (strings.IndexRune(l.letters, r) + size) / size
}

// cost returns how many bits the text would take in the language. It stops counting once it has passed limit.
func (l language) cost(text []rune, limit float64) (cost float64) {
	for i, r := range text {
		if ' ' <= r && r < utf8.RuneSelf {
			cost += costASCII
			continue
		} else if cost > limit {
			break
		}
		before, after := ' ', ' '
		if i > 0 {
			before = text[i-1]
		}
		if i+1 < len(text) {
			after = text[i+1]
		}
		switch {
		case isOdd(r):
			cost += costOdd
		case r < utf8.RuneSelf:
			cost += costASCII
		case unicode.IsLetter(r) && r < firstSyllabic && !unicode.In(before, unicode.L, unicode.M) && !unicode.In(after, unicode.L, unicode.M):
			cost += costSymbol // A lone letter says nothing of its language: Ł20 is more likely £20.
		case unicode.IsLetter(r) || unicode.IsMark(r):
			cost += l.letterCost(r, cmp.Or(l.rank(unicode.ToLower(r)), l.rank(r))) + l.placeCost(before, r, after)
		case strings.ContainsRune("’“”‘–—…«»„\u00a0°£€§©·•¿¡،؛؟，。、「」『』：；！？（）《》\u3000", r):
			cost += costPunctuation
			if r < 0x100 && r != '\u00a0' && unicode.IsLetter(before) && unicode.IsLetter(after) {
				cost += costMisplaced
			}
		default:
			cost += costSymbol
			if unicode.IsLetter(before) && unicode.IsLetter(after) {
				cost += costMisplaced
			}
		}
	}
	return cost
}

// letterCost returns the cost of a letter, given its rank in the language.
func (l language) letterCost(r rune, rank int) float64 {
	syllabic := l.script == unicode.Han || l.script == unicode.Hangul
	switch {
	case l.script == unicode.Han && 0x3041 <= r && r <= 0x30FC: // These are kana, which the Chinese character sets have too.
		if !strings.Contains(l.letters, kanji) {
			return 10
		}
		return 6.5
	case l.script == unicode.Arabic && unicode.IsMark(r): // Unicode assigns the Arabic vowels to no one script.
		return 8
	case unicode.IsMark(r) && l.script == unicode.Hebrew && unicode.Is(l.script, r):
		return 6
	case !unicode.Is(l.script, r):
		return costForeign
	case l.letters == "":
		return 6
	case syllabic && rank > 0:
		return 5 + math.Log2(float64(rank))/2
	case syllabic && l.isCommon != nil && l.isCommon(r):
		return 12
	case syllabic:
		return 16
	case rank == 0:
		return 11
	case l.script == unicode.Latin:
		return 5 + math.Log2(float64(rank))/2
	}
	return 3.3 + min(float64(rank)/7, 7)
}

// placeCost returns the extra cost of a letter that does not suit its neighbours.
func (l language) placeCost(before, r, after rune) (cost float64) {
	isPlainLetter := func(r rune) bool { return r < utf8.RuneSelf && unicode.IsLetter(r) }
	if unicode.IsUpper(r) && !unicode.IsUpper(before) {
		cost++
		if unicode.IsLower(before) {
			cost += costMisplaced
		}
	}
	if unicode.IsMark(r) && !unicode.IsLetter(before) && !unicode.IsMark(before) || unicode.IsLetter(after) && strings.ContainsRune(finals, r) {
		cost += costMisplaced
	}
	if unicode.IsUpper(r) && unicode.IsUpper(before) && l.script != unicode.Latin {
		cost += 0.5 // Another encoding's small letters often look like whole words in capitals.
	}
	if l.script != unicode.Latin {
		if isPlainLetter(before) || isPlainLetter(after) {
			cost += costMisplaced
		}
	} else if before >= utf8.RuneSelf && after >= utf8.RuneSelf && unicode.IsLetter(before) {
		cost += costMisplaced
	}
	return cost
}
