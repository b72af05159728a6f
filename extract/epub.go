package extract

import (
	"cmp"
	"errors"
	"path"
	"slices"
	"strings"
)

// epubContainer is the part that names the package document.
const epubContainer = "META-INF/container.xml"

// A book is what the package document of an EPUB says.
type book struct {
	spine    []string // These are the parts to read, in reading order.
	root     string   // This is the part that holds the package document.
	nav, ncx string   // These are the tables of contents of EPUB 3 and EPUB 2.
}

func (a *archive) readEPUB(text *prose) error {
	b, err := a.readPackage()
	if err != nil {
		return err
	}
	encrypted, err := a.encryptedParts()
	if err != nil {
		return err
	} else if len(b.spine) > 0 && !slices.ContainsFunc(b.spine, func(part string) bool { return !encrypted[part] }) {
		return errEncrypted
	}
	contents, err := a.readContents(b)
	if err := cmp.Or(err, a.readMetadata(b.root)); err != nil {
		return err
	}
	for _, part := range b.spine {
		err := errEncrypted
		if !encrypted[part] {
			err = a.readChapter(part, contents[part], text)
		}
		if err := a.survive(part, err); err != nil {
			return err
		}
	}
	return nil
}

// readChapter reads one part of the spine. The titles of its sections are keyed by their ids.
func (a *archive) readChapter(part string, sections map[string]string, text *prose) error {
	page := a.markup(part)
	p := &renderer{prose: text, sections: sections, byHeadings: sections == nil, lose: page.lose}
	if section, ok := sections[""]; ok {
		text.mark(0, section)
	}
	how, err := page.tokenize(p.render)
	a.result.Strays += how.Strays
	return err
}

// readPackage finds the chapters. If the package document is lost or broken, every page in the archive is one.
func (a *archive) readPackage() (b book, err error) {
	err = a.visitOptional(epubContainer, xmlVisitor{start: func(e xmlTag) bool {
		if e.name == "rootfile" && b.root == "" {
			b.root = e.attribute("full-path")
		}
		return false
	}})
	if roots := a.partsEndingIn(".opf"); !a.has(b.root) && len(roots) > 0 {
		b.root = roots[0]
	}
	if err != nil {
		return b, err
	}
	isWhole, err := a.readSpine(&b)
	if err != nil || isWhole {
		return b, err
	}
	for _, page := range a.partsEndingIn(".xhtml", ".html", ".htm") {
		if page != b.nav && !slices.Contains(b.spine, page) {
			b.spine = append(b.spine, page)
		}
	}
	if len(b.spine) == 0 {
		return b, errors.New("it has no spine")
	}
	a.lose("its spine is missing or broken, so chapters may be lacking or out of order")
	return b, nil
}

// partsEndingIn returns the names of the parts that have one of some extensions, in the order of the archive.
func (a *archive) partsEndingIn(extensions ...string) (parts []string) {
	for _, entry := range a.entries {
		if slices.Contains(extensions, strings.ToLower(path.Ext(entry.name))) && !isLitter(entry.name) {
			parts = append(parts, entry.name)
		}
	}
	return parts
}

// A manifestItem is a file that the package document lists.
type manifestItem struct {
	href, fallback string
	page           string // It is the part to read, or "" if the item is not a page or has been read.
	isRemote       bool
}

// readSpine fills in a book from its package document, and reports whether that has a whole spine.
func (a *archive) readSpine(b *book) (isWhole bool, _ error) {
	items := map[string]*manifestItem{}
	var order []string
	_, err := a.markup(b.root).visit(xmlVisitor{start: func(e xmlTag) bool {
		switch e.name {
		case "item":
			items[e.attribute("id")] = b.addItem(e)
		case "itemref":
			order = append(order, e.attribute("idref"))
		}
		return false
	}})
	if a.isFatal(err) {
		return false, err
	}
	for _, id := range order {
		const longestChain = 16 // A chain of fallbacks may be a loop.
		item := items[id]
		for i := 0; i < longestChain && item != nil && item.page == "" && items[item.fallback] != nil; i++ {
			item = items[item.fallback]
		}
		switch {
		case item == nil:
			a.lose("its spine names %q, which its manifest lacks", id)
		case item.isRemote:
			a.lose("%s: it is outside the book", item.href)
		case item.page != "":
			b.spine = append(b.spine, item.page)
			item.page, item.fallback = "", "" // A page that is named twice is read once.
		}
	}
	return err == nil && len(order) > 0, nil
}

func (b *book) addItem(e xmlTag) *manifestItem {
	item := &manifestItem{href: e.attribute("href"), fallback: e.attribute("fallback")}
	part, _ := resolve(b.root, item.href)
	switch kind := e.attribute("media-type"); {
	case slices.Contains(strings.Fields(e.attribute("properties")), "nav"):
		b.nav = part // It only repeats the headings, so it is not read as a page.
	case kind == "application/x-dtbncx+xml":
		b.ncx = part
	case isPage(kind, item.fallback != ""):
		item.page = part
		item.isRemote = part == ""
	}
	return item
}

// isPage reports whether an item of some media type is read as a page, rather than its fallback.
func isPage(kind string, hasFallback bool) bool {
	return strings.Contains(kind, "html") || kind == "image/svg+xml" || !hasFallback && !strings.HasPrefix(kind, "image/")
}

// encryptedParts lists what the book says is encrypted. In many books that is only the fonts.
func (a *archive) encryptedParts() (map[string]bool, error) {
	encrypted := map[string]bool{}
	return encrypted, a.visitOptional("META-INF/encryption.xml", xmlVisitor{start: func(e xmlTag) bool {
		if e.name == "CipherReference" {
			part, _ := resolve("", e.attribute("URI"))
			encrypted[part] = true
		}
		return false
	}})
}

// readContents returns the titles of sections by part and then id, which is "" for the start of the part.
// A flaw in the table of contents is no loss, because headings serve in its place.
func (a *archive) readContents(b book) (map[string]map[string]string, error) {
	contents := map[string]map[string]string{}
	table := cmp.Or(b.nav, b.ncx)
	var label []byte
	var link string
	add := func() {
		part, id := resolve(table, link)
		if contents[part] == nil {
			contents[part] = map[string]string{}
		}
		contents[part][id] = title(string(label))
	}
	_, err := markup{open: a.opener(table), lose: func(string) {}}.visit(xmlVisitor{
		start: func(e xmlTag) (skip bool) {
			switch e.name {
			case "nav":
				return e.attribute("type") != "" && !strings.Contains(e.attribute("type"), "toc")
			case "pageList", "navList":
				return true
			case "a", "navLabel":
				label = label[:0]
				link = e.attribute("href")
			case "content":
				link = e.attribute("src")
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
	if a.isFatal(err) {
		return nil, err
	}
	return contents, nil
}
