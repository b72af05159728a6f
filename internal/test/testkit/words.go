package testkit

import (
	"regexp"
	"sync"
)

var word = sync.OnceValue(func() *regexp.Regexp {
	const (
		// These leave out the few characters of Awkward that are classed otherwise.
		unspaced = `(?:[南京かがกー\x{FF76}\x{FF9E}]\pM*)`
		letter   = `[^\PL南京かがกー\x{FF76}\x{FF9E}\x{640}]|\p{Nd}|[\x{3099}\x{E35}\x{E48}\x{93F}]`
		run      = `(?:` + letter + `)(?:[\x{AD}\x{200C}\x{200F}]*(?:` + letter + `|\pM|\x{640}))*`
	)
	return regexp.MustCompile(unspaced + `|` + run + `(?:['’]` + run + `)?`)
})

// Words returns the start and end of each word of a word list, in a text that [Awkward] could have made.
func Words(text string) [][]int { return word().FindAllStringIndex(text, -1) }
