package sentence

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"
)

func units(text string) (all []string) {
	for text = strings.TrimSpace(text); text != ""; {
		size := UnitSize([]byte(text[:min(len(text), UnitLookAhead)]))
		all = append(all, text[:size])
		text = strings.TrimSpace(text[size:])
	}
	return all
}

func TestUnitsFallBackIntoPlaceAfterAnEdit(t *testing.T) {
	for name, format := range map[string]string{"sentences": "The clerk counted %04d parcels. ", "words": "w%04d ", "letters": "南%04d"} {
		var text strings.Builder
		for i := range 9000 {
			fmt.Fprintf(&text, format, i)
		}
		before, after := units(text.String()), units("Something new stands here now. "+text.String())
		changed := slices.DeleteFunc(slices.Clone(after), func(unit string) bool { return slices.Contains(before, unit) })
		if len(changed) > 8 {
			t.Errorf("%s: %d of %d units have changed", name, len(changed), len(after))
		}
		if name == "sentences" && slices.ContainsFunc(before, func(unit string) bool { return !strings.HasSuffix(unit, ".") }) {
			t.Error("a unit ends inside a sentence")
		}
	}
}

func FuzzUnitsAreWholeCharactersOfBoundedSize(f *testing.F) {
	f.Add("One. Two!\n\n三。", uint8(90))
	f.Add("\x80", uint8(255))
	f.Fuzz(func(t *testing.T, piece string, repeats uint8) {
		text := strings.Repeat(piece, 3*int(repeats))
		for _, unit := range units(text[:min(len(text), 5000)]) {
			if unit == "" || len(unit) > MaxUnit || len(text) <= 5000 && utf8.ValidString(text) && !utf8.ValidString(unit) {
				t.Fatalf("a unit is %q", unit)
			}
		}
	})
}
