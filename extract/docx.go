package extract

import (
	"cmp"
	"encoding/xml"
	"maps"
	"path"
	"slices"
	"strings"
)

// readDOCX reads the body, then its notes, then its headers and footers.
func (a *archive) readDOCX(text *prose) error {
	parts := []string{"word/document.xml"}
	if !a.has(parts[0]) && a.has("word/document2.xml") { // as Word for the web saves it
		parts[0] = "word/document2.xml"
	}
	names := slices.Sorted(maps.Keys(a.parts))
	for _, kind := range []string{"footnotes", "endnotes", "header", "footer"} {
		for _, name := range names {
			if strings.HasPrefix(name, "word/"+kind) && path.Ext(name) == ".xml" {
				parts = append(parts, name)
			}
		}
	}
	for _, part := range parts {
		if err := cmp.Or(visitXML(a.opener(part), wordVisitor(text)), text.err); err != nil {
			return err
		}
	}
	return nil
}

func wordVisitor(text *prose) xmlVisitor {
	var inText, hidden bool
	return xmlVisitor{
		start: func(e xml.StartElement) (skip bool) {
			switch e.Name.Local {
			case "del", "moveFrom", "Fallback", "pPr", "rt", "rPrChange": // Fallback repeats its sibling for older readers
				return true
			case "r":
				hidden = false
			case "vanish":
				hidden = !slices.Contains([]string{"0", "false", "off"}, attribute(e, "val"))
			case "t":
				inText = !hidden
			case "tab", "ptab":
				text.verbatim("\t")
			case "noBreakHyphen":
				text.verbatim("-")
			case "br", "cr", "p":
				text.endLine()
			}
			return false
		},
		end: func(name string) {
			inText = false
			if name == "p" {
				text.endLine()
			}
		},
		text: func(content []byte) {
			if inText {
				text.verbatim(string(content))
			}
		},
	}
}
