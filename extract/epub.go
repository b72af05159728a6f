package extract

import (
	"cmp"
	"encoding/xml"
	"errors"
	"slices"
	"strings"
)

// A book is what the package document of an EPUB says.
type book struct {
	spine    []string // parts, in reading order
	root     string   // the package document itself
	nav, ncx string   // its tables of contents, in the newer form and the older
}

func (a *archive) readEPUB(text *prose) error {
	b, err := a.readPackage()
	if err != nil {
		return err
	}
	if err := a.checkUnencrypted(b.spine); err != nil {
		return err
	}
	a.readMetadata(b.root)
	contents := a.readContents(b)
	for _, part := range b.spine {
		p := &renderer{prose: text, sections: contents[part], byHeadings: contents[part] == nil}
		if section, ok := p.sections[""]; ok {
			text.mark(0, section)
		}
		how, err := parseDecoded(a.opener(part), "", "", p.render)
		a.result.Strays += how.Strays
		if err != nil {
			return err
		}
	}
	return nil
}

func (a *archive) readPackage() (b book, err error) {
	var root string
	err = visitXML(a.opener("META-INF/container.xml"), xmlVisitor{start: func(e xml.StartElement) bool {
		if e.Name.Local == "rootfile" {
			root = cmp.Or(root, attribute(e, "full-path"))
		}
		return false
	}})
	if err != nil {
		return b, err
	}
	b.root = root
	pages, fallbacks, items := map[string]string{}, map[string]string{}, 0
	err = visitXML(a.opener(root), xmlVisitor{start: func(e xml.StartElement) bool {
		switch e.Name.Local {
		case "item":
			part, _ := resolve(root, attribute(e, "href"))
			fallbacks[attribute(e, "id")] = attribute(e, "fallback")
			switch kind := attribute(e, "media-type"); {
			case slices.Contains(strings.Fields(attribute(e, "properties")), "nav"):
				b.nav = part // it only repeats the headings
			case kind == "application/x-dtbncx+xml":
				b.ncx = part
			case part != "" && isPage(kind, attribute(e, "fallback") != ""):
				pages[attribute(e, "id")] = part
			}
		case "itemref":
			items++
			id := attribute(e, "idref")
			const longestChain = 16 // it may be a loop
			for i := 0; i < longestChain && pages[id] == "" && fallbacks[id] != ""; i++ {
				id = fallbacks[id]
			}
			if pages[id] != "" {
				b.spine = append(b.spine, pages[id])
				delete(pages, id)
			}
		}
		return false
	}})
	if err == nil && items == 0 {
		err = errors.New("it has no spine")
	}
	return b, err
}

// isPage reports whether an item of some media type is read as a page, rather than its fallback.
func isPage(kind string, hasFallback bool) bool {
	return strings.Contains(kind, "html") || kind == "image/svg+xml" || !hasFallback && !strings.HasPrefix(kind, "image/")
}

// checkUnencrypted allows for books in which only the fonts are obscured.
func (a *archive) checkUnencrypted(spine []string) error {
	const list = "META-INF/encryption.xml"
	if !a.has(list) {
		return nil
	}
	var verdict error
	err := visitXML(a.opener(list), xmlVisitor{start: func(e xml.StartElement) bool {
		if part, _ := resolve("", attribute(e, "URI")); e.Name.Local == "CipherReference" && slices.Contains(spine, part) {
			verdict = errEncrypted
		}
		return false
	}})
	return cmp.Or(verdict, err)
}

// readContents returns the titles of sections by part and then id, which is "" for the
// start of the part. Without a readable table, headings serve.
func (a *archive) readContents(b book) map[string]map[string]string {
	contents, table := map[string]map[string]string{}, cmp.Or(b.nav, b.ncx)
	var label []byte
	var link string
	add := func() {
		part, id := resolve(table, link)
		if contents[part] == nil {
			contents[part] = map[string]string{}
		}
		contents[part][id] = title(string(label))
	}
	_ = visitXML(a.opener(table), xmlVisitor{
		start: func(e xml.StartElement) (skip bool) {
			switch e.Name.Local {
			case "nav":
				return attribute(e, "type") != "" && !strings.Contains(attribute(e, "type"), "toc")
			case "pageList", "navList":
				return true
			case "a", "navLabel":
				label, link = label[:0], attribute(e, "href")
			case "content":
				link = attribute(e, "src")
				add()
			}
			return false
		},
		text: func(text []byte) { label = appendLabel(label, text) },
		end: func(name string) {
			if name == "a" {
				add()
			}
		},
	})
	return contents
}
