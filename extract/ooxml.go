package extract

import (
	"bytes"
	"path"
)

// A relationship leads from one part of a DOCX to another.
type relationship struct{ id, kind, target string }

// relationshipsOf returns the part that lists the relationships of a part, or of the package if that is "".
func relationshipsOf(part string) string {
	dir, name := path.Split(part)
	return dir + "_rels/" + name + ".rels"
}

// collectRelationships returns a visitor that adds the relationships of a part to a list.
func collectRelationships(part string, list *[]relationship) xmlVisitor {
	return xmlVisitor{start: func(e xmlTag) (skip bool) {
		if target, _ := resolve(part, e.attribute("Target")); e.name == "Relationship" && target != "" {
			*list = append(*list, relationship{e.attribute("Id"), path.Base(e.attribute("Type")), target})
		}
		return false
	}}
}

// mainPart returns the name of the body of a DOCX, or "" if the archive is not a DOCX.
func (a *archive) mainPart() (main string) {
	var related []relationship
	if list := a.parts[relationshipsOf("")]; list != nil {
		// A flaw here is no loss: the body is then sought under its usual names, or the archive is read by its members.
		_, _ = markup{open: list.open, lose: func(string) {}}.visit(collectRelationships("", &related))
	}
	for _, r := range related {
		if r.kind == "officeDocument" && bytes.Contains(a.head(r.target), []byte("wordprocessingml")) {
			main = r.target
		}
	}
	for _, usual := range []string{"word/document.xml", "word/document2.xml"} {
		if main == "" && a.has(usual) {
			main = usual
		}
	}
	return main
}
