package cli

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"
)

// fullHelp returns what --help prints: every flag, under its heading.
func (f *Flags) fullHelp() string {
	var text strings.Builder
	text.WriteString(f.intro)
	for _, line := range f.help {
		if declaration, meaning := line[0], line[1]; declaration == "" {
			fmt.Fprintf(&text, "\n%s:\n", meaning)
		} else {
			text.WriteString(helpEntry(declaration, meaning))
		}
	}
	return text.String()
}

// ShortHelp writes what -h prints, which fits a screen, and returns [ErrDone].
func (f *Flags) ShortHelp(stdout io.Writer) error {
	text := f.intro + "\nThe commonest flags (--help lists them all):\n"
	for _, line := range f.help {
		if line[0] != "" && slices.Contains(strings.Fields(f.Commonest), newFlag(line[0], line[1]).long) {
			text += helpEntry(line[0], line[1])
		}
	}
	_, err := io.WriteString(stdout, text)
	return cmp.Or(err, ErrDone)
}

func helpEntry(declaration, meaning string) string {
	const width = 24
	if declaration[1] == '-' {
		declaration = "    " + declaration
	}
	if len(declaration) > width+1 {
		meaning = "\n" + meaning
	}
	return fmt.Sprintf("  %-*s %s\n", width, declaration, strings.ReplaceAll(meaning, "\n", "\n"+strings.Repeat(" ", width+3)))
}
