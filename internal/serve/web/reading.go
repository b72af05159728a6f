package web

import (
	"strings"
	"unicode"

	"github.com/concord-search/concord/index"
)

const maxContents = 20_000

// A headingStyle is an expression for the lines that begin the chapters of a plain text, in one way of writing them.
type headingStyle struct {
	line       string
	afterBlank bool // The line follows a blank one. Otherwise it is not indented. A table of contents is neither.
}

const numeral = `(?:[0-9]{1,3}|[IVXLC]{1,8})`

// headingStyles are tried in turn, the surest first.
var headingStyles = []headingStyle{
	{`(?:BOOK|PART|CHAPTER|Book|Part|Chapter|ACT|SCENE|CANTO|LETTER|Letter|CHAPITRE|LIVRE|Kapitel|CAP[IÍ]TULO|ГЛАВА|Глава|ЧАСТЬ|Часть|ТОМ)` +
		` +(?:[0-9]+|[IVXLC]+|\p{Lu}{3,})\b.{0,70}|第.{1,6}[回章].{0,40}`, false},
	{`(?:\p{Lu}{4,}\.?|Chapter|Book|Part) +(?:No\. +)?` + numeral + `\b.{0,70}`, true}, // FEDERALIST No. 10
	{`(?:\[ ?)?` + numeral + `(?:\.| ?\])?[ \t]*`, true},                               // XVI, or [ 5 ]
	{numeral + `\.? +\p{Lu}.{2,70}`, true},                                             // 1. The Shade
}

type place struct {
	Start   int64  `json:"start"`
	Page    int    `json:"page,omitempty"`
	Section string `json:"section,omitempty"`
}

// contents lists the pages and sections of a document. For plain text, it lists the lines that look like headings.
func contents(c *call) error {
	d := c.document
	places := []place{}
	marks := d.Marks()
	for _, m := range marks[:min(len(marks), maxContents)] {
		places = append(places, place{m.Offset, m.Page, m.Section})
	}
	if len(marks) == 0 {
		var err error
		if places, err = c.headings(); err != nil {
			return err
		}
	}
	return c.encode(struct {
		documentRecord
		Contents []place `json:"contents"`
	}{c.describe(d), places})
}

// headings returns the lines of the first style that the document has several of, or else any of the surest style.
func (c *call) headings() (surest []place, _ error) {
	const several = 3
	for i, style := range headingStyles {
		q := index.Query{Patterns: []string{`^(?:` + style.line + `)$`}, Kind: index.Regexp, Document: c.document, Limit: maxContents}
		if style.afterBlank {
			q.Patterns[0] = `\n[ \t]*\n[ \t]*(?:` + style.line + `)$`
			q.Multiline = true
		}
		places := []place{}
		for m, err := range c.index.Search(c.ctx, q) {
			if err != nil {
				return nil, err
			}
			title := strings.TrimLeftFunc(m.Text, unicode.IsSpace)
			places = append(places, place{Start: m.End - int64(len(title)), Section: strings.TrimSpace(title)})
		}
		if len(places) >= several {
			return places, nil
		} else if i == 0 {
			surest = places
		}
	}
	return surest, nil
}

// neighbours says where the matches before and after an offset start, and how many there are up to it.
func neighbours(c *call) error {
	q := c.Query
	q.Document = c.document
	q.OffsetsOnly = true
	var answer struct {
		Previous *int64 `json:"previous,omitempty"`
		Next     *int64 `json:"next,omitempty"`
		Number   int64  `json:"number"`
		Count    int64  `json:"count"`
	}
	for m, err := range c.index.Search(c.ctx, q) {
		if err != nil {
			return err
		}
		answer.Count++
		if m.Start <= c.At {
			answer.Number++
		}
		if m.Start < c.At {
			answer.Previous = new(m.Start)
		} else if m.Start > c.At && answer.Next == nil {
			answer.Next = new(m.Start)
		}
	}
	return c.encode(answer)
}
