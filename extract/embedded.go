package extract

import (
	"bytes"
	"errors"
	"strings"
)

// isFirstUse reports whether a part has yet to be read, and notes that it now is. So a part that is referred to
// many times, or by itself, counts once.
func (a *archive) isFirstUse(part string) bool {
	part = strings.ToLower(part)
	isFirst := !a.used[part]
	a.used[part] = true
	return isFirst
}

// embeddedAt returns a reader of the chart, SmartArt, shapes or document that an element of an Office part stands
// for. It returns nil for any other element, and for a link to another file.
func (a *archive) embeddedAt(from *officePart, e xmlTag) func(*prose) error {
	var id string
	read := func(text *prose, part string) error {
		_, err := a.readDrawing(text, part)
		return err
	}
	switch e.name {
	case "chart", "drawing", "userShapes":
		id = e.relationshipID()
	case "relIds":
		id = e.attribute("dm")
	case "oleObj", "oleObject", "OLEObject", "objectEmbed":
		id = e.relationshipID()
		read = a.readEmbeddedFile
	}
	if id == "" {
		return nil
	}
	part, isKnown := from.targets[id]
	if !isKnown {
		a.lose("%s: it does not say where an embedded part is", from.name)
	}
	if part == "" {
		return nil
	}
	return func(text *prose) error { return a.descend(part, func() error { return read(text, part) }) }
}

// descend reads a part that lies within another, unless that is past the nesting limit. It returns only a fatal error.
func (a *archive) descend(part string, read func() error) error {
	if a.depth >= a.limits.nesting {
		return a.survive(part, a.limits.errTooDeep())
	}
	a.depth++
	defer func() { a.depth-- }()
	return read()
}

// readEmbeddedFile adds to some prose the text of a part that is a whole file, which may be wrapped as an OLE object.
func (a *archive) readEmbeddedFile(text *prose, part string) error {
	if !a.isFirstUse(part) {
		return nil
	}
	err := a.readInline(text, func(j *job) (err error) {
		c := content{name: part, open: a.opener(part), depth: a.depth}
		if bytes.HasPrefix(a.head(part), []byte("\xd0\xcf\x11\xe0")) {
			if c, err = j.unwrapOLE(c); err != nil || c.open == nil {
				return err
			}
		}
		return j.readSafely(c)
	})
	if errors.Is(err, errOnlyImages) || errors.Is(err, errBlank) { // They cost no more than a picture does.
		return nil
	}
	return a.survive(part, err)
}
