package output

import (
	"strconv"

	"github.com/concord-search/concord/index"
)

// A recordWriter writes records of named fields in one syntax, such as JSON or CSV.
type recordWriter interface {
	begin(kind string)
	text(name, value string)
	number(name string, digits []byte)
	spans(name string, spans [][2]int64)
	absent(name string)
	end() error
	Flush() error
}

// records is the Printer that turns each result into named fields. JSON and CSV share it.
type records struct {
	recordWriter
	options *Options
	digits  []byte
	// hasFixedColumns is set for CSV. Programs read its columns by their places, so it gains no field.
	hasFixedColumns bool

	document *index.Document
	path     string
}

func (r *records) Drain() error { return r.Flush() }

func (r *records) integer(name string, n int64) {
	r.digits = strconv.AppendInt(r.digits[:0], n, 10)
	r.number(name, r.digits)
}

func (r *records) integerIf(present bool, name string, n int) {
	if present {
		r.integer(name, int64(n))
	} else {
		r.absent(name)
	}
}

func (r *records) show(d *index.Document) string { return EscapePath(r.options.Paths.ShowDocument(d)) }

func (r *records) Match(m *index.Match) error {
	if m.Document != r.document {
		r.document = m.Document
		r.path = r.show(m.Document)
	}
	r.begin("match")
	r.text("pattern", r.options.Patterns[m.Pattern])
	r.text("path", r.path)
	r.integer("line", m.Line)
	r.integer("column", m.Column)
	r.integer("start", m.Start)
	r.integer("end", m.End)
	r.text("text", m.Text)
	r.text("before", m.Before)
	r.text("after", m.After)
	r.integerIf(r.options.Distance, "distance", m.Distance)
	r.place(m.Page, m.Section)
	r.credit(m.Document)
	return r.end()
}

func (r *records) place(page int, section string) {
	r.integerIf(page > 0, "page", page)
	if section != "" {
		r.text("section", section)
	} else {
		r.absent("section")
	}
}

// credit writes the title and the author that a document states.
func (r *records) credit(d *index.Document) {
	if r.hasFixedColumns {
		return
	}
	if d.Title != "" {
		r.text("title", d.Title)
	}
	if d.Author != "" {
		r.text("author", d.Author)
	}
}

func (r *records) Passage(pattern int, p *index.Passage) error {
	r.begin("passage")
	r.text("pattern", r.options.Patterns[pattern])
	r.text("path", r.show(p.Document))
	r.integer("line", p.Line)
	r.integer("column", p.Column)
	r.integer("start", p.Start)
	r.integer("end", p.End)
	r.number("score", strconv.AppendFloat(nil, p.Score, 'f', 3, 64))
	r.text("text", p.Text)
	r.spans("marks", p.Marks)
	r.place(p.Page, p.Section)
	r.credit(p.Document)
	return r.end()
}

func (r *records) Count(c Count) error {
	r.begin("count")
	r.text("pattern", r.options.Patterns[c.Pattern])
	if c.Document != nil {
		r.text("path", r.show(c.Document))
	}
	r.integer("count", c.Count)
	if c.Document != nil {
		r.integer("words", c.Words)
	}
	return r.end()
}

func (r *records) Word(list index.List, pattern int, w *index.Word) error {
	decimal := func(name string, value float64) { r.number(name, strconv.AppendFloat(r.digits[:0], value, 'f', 3, 64)) }
	r.begin("word")
	r.text("text", w.Text)
	r.integer("count", w.Count)
	if list == index.Frequencies {
		r.integer("documents", w.Documents)
		return r.end()
	}
	r.integer("total", w.Total)
	decimal("score", w.Score)
	if list == index.Keywords {
		decimal("log_ratio", w.LogRatio)
		return r.end()
	}
	decimal("mi", w.MutualInformation)
	decimal("log_dice", w.LogDice)
	r.text("pattern", r.options.Patterns[pattern])
	return r.end()
}

func (r *records) File(d *index.Document) error {
	r.begin("file")
	r.text("path", r.show(d))
	return r.end()
}

func (r *records) Suggestion(pattern int, s index.Suggestion) error {
	r.begin("suggestion")
	r.text("pattern", r.options.Patterns[pattern])
	r.text("text", s.Text)
	r.integer("count", s.Count)
	r.integer("distance", int64(s.Distance))
	return r.end()
}

func (r *records) Step(word string) error {
	r.begin("step")
	r.text("text", word)
	return r.end()
}

func (r *records) Comparison(c Comparison) error {
	r.begin("comparison")
	r.text("matcher", c.Matcher)
	r.integer("count", c.Count)
	r.number("seconds", strconv.AppendFloat(nil, c.Seconds, 'f', 6, 64))
	r.number("speed", strconv.AppendFloat(nil, c.Speed, 'f', 2, 64))
	return r.end()
}
