package typo

import (
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/concord-search/concord/internal/text/fold"
)

// RomanizationSlip is the cost of typing a Cyrillic or Greek word in Latin letters, before that of each [Rule].
const RomanizationSlip = 4

// A Rule is one way to write some letters of another alphabet in Latin ones. Both are loosely folded.
type Rule struct {
	Native, Latin string
	Slip          float64
}

// A Romanization is all the rules for one alphabet.
type Romanization struct {
	First rune // This is the first letter of the alphabet.
	rules func() *[utf8.RuneSelf][]Rule
}

// Romanizations returns those of Cyrillic and Greek.
func Romanizations() []Romanization { return romanizations }

// Rules returns the rules whose Latin side starts with a byte. For 0, those are the letters that may be left out.
func (r Romanization) Rules(first byte) []Rule {
	if first >= utf8.RuneSelf {
		return nil
	}
	return r.rules()[first]
}

var romanizations = []Romanization{
	{'а', sync.OnceValue(func() *[utf8.RuneSelf][]Rule { return parseRules(cyrillicRules) })},
	{'α', sync.OnceValue(func() *[utf8.RuneSelf][]Rule { return parseRules(greekRules) })},
}

// A rule is written native=usual/less usual/rare, with commas between the spellings and _ for no letter at all.
// They join the common schemes (BGN/PCGN, ALA-LC, passports, ISO 9 and ELOT 743, without their accents) with the
// habits of English, French and German, and with the digits and look-alikes of chat. The costs are set by hand.
const (
	cyrillicRules = `а=a б=b/6 в=v/w/ff,f г=g/h/gh,v,gu д=d е=e/ye,je,ie ё=e,yo/jo,io,o,ye ж=zh/j,z/g,sh,zj з=z//s,3 и=i/y/ee,j,yi
		й=y,j,i/_ к=k/c/ck,q л=l м=m н=n о=o п=p р=r с=s/ss/c т=t у=u/ou,oo/y ф=f/ph х=kh,h/x,ch/j ц=ts,c/tz,cz,tc/z
		ч=ch/c,4,tch,tsch/cz,tsh ш=sh/s,w,sch/6,ch,sz щ=shch/sch,shh,sc,sht/sh,w,stch,shtch,schtsch,s ъ=_,'/",''/a,u,y,j ы=y/i/y',ui,yi
		ь=_,'/j/y,i э=e/e',eh/ye,je ю=yu,ju,iu/u/iou,you я=ya,ja,ia/a/q,9,ea кс=/x дж=/j ий=/y ый=/y
		і=i//y ї=yi,ji,i/ii є=ye,je,ie/e ґ=g ў=u,w ј=j/y љ=lj њ=nj ћ=c/ch ђ=dj/d џ=dz/dzh`
	greekRules = `α=a β=v,b γ=g/y,gh/n,j δ=d/dh/th ε=e ζ=z η=i,e,h θ=th/8,9/u,q ι=i//j,y κ=k/c λ=l μ=m ν=n//v ξ=x,ks/3/j ο=o π=p
		ρ=r/rh σ=s//c τ=t υ=y,u/i,v,f φ=f,ph χ=ch,x/h,kh ψ=ps//4,c,y ω=o,w//v
		ου=/u/oo αι=/e,ae ει=/i οι=/i,oe μπ=/b ντ=/d,nd γκ=/g,ng,nk γγ=ng/g οσ=//us
		α=/ha ε=/he η=/he ι=/hi ο=/ho υ=/hy ω=/ho`
)

func parseRules(table string) *[utf8.RuneSelf][]Rule {
	slips := [...]float64{0, 0.7, 2}
	rules := new([utf8.RuneSelf][]Rule)
	for field := range strings.FieldsSeq(table) {
		native, tiers, _ := strings.Cut(field, "=")
		native = fold.Loose.String(native)
		for tier, spellings := range strings.Split(tiers, "/") {
			for latin := range strings.SplitSeq(spellings, ",") {
				if latin == "_" {
					rules[0] = append(rules[0], Rule{native, "", slips[tier]})
				} else if latin != "" {
					rules[latin[0]] = append(rules[latin[0]], Rule{native, latin, slips[tier]})
				}
			}
		}
	}
	return rules
}
