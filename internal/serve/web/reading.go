package web

import (
	"strings"

	"github.com/concord-search/concord/index"
)

const maxContents = 20_000

// heading matches the lines that usually begin a chapter or part of a plain-text book.
// A table of contents is usually indented, and so does not match.
const heading = `^(?:(?:BOOK|PART|CHAPTER|Book|Part|Chapter|ACT|SCENE|CANTO|LETTER|Letter|CHAPITRE|LIVRE|Kapitel|CAP[IÍ]TULO|ГЛАВА|Глава|ЧАСТЬ|Часть|ТОМ)` +
	` +(?:[0-9]+|[IVXLC]+|\p{Lu}{3,})\b.{0,70}|第.{1,6}[回章].{0,40})$`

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
		for m, err := range c.index.Search(c.ctx, index.Query{Patterns: []string{heading}, Kind: index.Regexp, Document: d, Limit: maxContents}) {
			if err != nil {
				return err
			}
			places = append(places, place{Start: m.Start, Section: strings.TrimSpace(m.Text)})
		}
	}
	return c.encode(struct {
		documentRecord
		Contents []place `json:"contents"`
	}{c.describe(d), places})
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
