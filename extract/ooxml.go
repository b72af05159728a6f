package extract

import (
	"bytes"
	"cmp"
	"maps"
	"path"
	"slices"
	"strings"
)

// An officeKind describes one of the three formats of Office Open XML.
type officeKind struct {
	name      string
	namespace string   // The namespace of the main part contains this word.
	mainParts []string // These are the usual names of the main part.
}

var officeKinds = []officeKind{
	{"DOCX", "wordprocessingml", []string{"word/document.xml", "word/document2.xml"}},
	{"PPTX", "presentationml", []string{"ppt/presentation.xml"}},
	{"XLSX", "spreadsheetml", []string{"xl/workbook.xml"}},
}

// A relationship leads from one part of an Office package to another. Its target is "" if that lies outside the package.
type relationship struct{ id, kind, target string }

// relationshipsOf returns the part that lists the relationships of a part, or of the package if that is "".
func relationshipsOf(part string) string {
	dir, name := path.Split(part)
	return dir + "_rels/" + name + ".rels"
}

// collectRelationships returns a visitor that adds the relationships of a part to a list.
func collectRelationships(part string, list *[]relationship) xmlVisitor {
	return xmlVisitor{start: func(e xmlTag) (skip bool) {
		if e.name != "Relationship" {
			return false
		}
		r := relationship{id: e.attribute("Id"), kind: path.Base(e.attribute("Type"))}
		if e.attribute("TargetMode") != "External" {
			r.target, _ = resolve(part, e.attribute("Target"))
		}
		*list = append(*list, r)
		return false
	}}
}

// mainPart returns the kind of an Office package and the name of its main part, or "" if the archive is no such package.
func (a *archive) mainPart() (kind, main string) {
	var related []relationship
	if list := a.parts[relationshipsOf("")]; list != nil {
		// A flaw here is no loss: the part is then sought under its usual names, or the archive is read by its members.
		_, _ = markup{open: list.open, lose: func(string) {}}.visit(collectRelationships("", &related))
	}
	if i := slices.IndexFunc(related, func(r relationship) bool { return r.kind == "officeDocument" }); i >= 0 {
		head := a.head(related[i].target)
		for _, k := range officeKinds {
			if bytes.Contains(head, []byte(k.namespace)) {
				return k.name, related[i].target
			}
		}
	}
	for _, k := range officeKinds {
		if i := slices.IndexFunc(k.mainParts, a.has); i >= 0 {
			return k.name, k.mainParts[i]
		}
	}
	return "", ""
}

// An officePart is a part of an Office package, with the parts that it refers to.
type officePart struct {
	name    string
	related []relationship
	targets map[string]string // The keys are the ids of the relationships.
}

func (a *archive) openPart(name string) (*officePart, error) {
	p := &officePart{name: name, targets: map[string]string{}}
	err := a.visitOptional(relationshipsOf(name), collectRelationships(name, &p.related))
	for _, r := range p.related {
		p.targets[r.id] = r.target
	}
	return p, err
}

// openMainPart reads the title and the author of an Office package, and opens its main part.
func (a *archive) openMainPart(usualName string) (*officePart, error) {
	if err := a.readMetadata("docProps/core.xml"); err != nil {
		return nil, err
	}
	_, main := a.mainPart()
	return a.openPart(cmp.Or(main, usualName))
}

// relatedAs returns the parts that have one kind of relationship to this one.
func (p *officePart) relatedAs(kind string) (parts []string) {
	for _, r := range p.related {
		if r.kind == kind && r.target != "" {
			parts = append(parts, r.target)
		}
	}
	return parts
}

// relationshipID returns the attribute r:id, which an element may have beside a plain id.
func (t xmlTag) relationshipID() string {
	for _, a := range t.attributes {
		if strings.HasSuffix(a.Key, ":id") {
			return a.Val
		}
	}
	return ""
}

// A listedPart is a slide or a sheet.
type listedPart struct {
	name string // It is the name of the sheet.
	part string // It is "" if the part cannot be found.
}

// listParts reads the slides or the sheets that a main part lists. Each other element goes to other. If the list is
// flawed, the parts whose names start with usualPrefix follow in the order of their numbers.
func (a *archive) listParts(main *officePart, element, usualPrefix string, other func(xmlTag)) (list []listedPart, err error) {
	isListed := map[string]bool{}
	err = a.visit(main.name, xmlVisitor{start: func(e xmlTag) (skip bool) {
		if e.name != element {
			other(e)
			return e.name == "extLst" // It lists the slides again, by their sections.
		}
		part := main.targets[e.relationshipID()]
		if part == "" {
			a.lose("%s: it does not say where entry %d of its list is", main.name, len(list)+1)
		}
		isListed[strings.ToLower(part)] = true
		list = append(list, listedPart{e.attribute("name"), part})
		return false
	}})
	if a.losses.String() == "" {
		return list, err
	}
	byNumber := func(x, y string) int { return cmp.Or(len(x)-len(y), strings.Compare(x, y)) }
	lost := 0
	for _, part := range slices.SortedFunc(maps.Keys(a.parts), byNumber) {
		if !strings.HasPrefix(part, usualPrefix) || path.Ext(part) != ".xml" || isListed[part] {
			continue
		}
		for lost < len(list) && list[lost].part != "" {
			lost++
		}
		if lost == len(list) {
			list = append(list, listedPart{})
		}
		list[lost].part = part
	}
	return list, err
}
