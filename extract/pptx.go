package extract

import (
	"fmt"
	"strings"
)

// readPPTX reads each slide in the order of the presentation, with its notes and then its comments.
func (a *archive) readPPTX(text *prose) error {
	main, err := a.openMainPart("ppt/presentation.xml")
	if err != nil {
		return err
	}
	slides, err := a.listParts(main, "sldId", "ppt/slides/slide", func(xmlTag) {})
	if err != nil {
		return err
	}
	for n, slide := range slides {
		if slide.part == "" {
			continue
		}
		text.beginSection(slideSection(n+1, nil))
		d, err := a.readDrawing(text, slide.part)
		if err != nil {
			return err
		}
		text.renameSection(slideSection(n+1, d.title))
		if err := a.readRelated(text, d.part, "notesSlide", "comments"); err != nil {
			return err
		}
	}
	return nil
}

// slideSection names the section of a slide, as in "Slide 3: Results".
func slideSection(number int, heading []byte) string {
	return strings.TrimSuffix(title(fmt.Sprintf("Slide %d: %s", number, heading)), ":")
}
