package ucd

import (
	"strings"
	"testing"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

func TestTheTablesEqualThoseTheyWereMadeFrom(t *testing.T) {
	if unicode.Version != Version {
		t.Skipf("this toolchain has Unicode %s", unicode.Version)
	}
	for r := range unicode.MaxRune + 1 {
		got := [...]bool{IsLetter(r), IsDigit(r), IsMark(r), IsUpper(r), IsLower(r), IsSpace(r)}
		want := [...]bool{unicode.IsLetter(r), unicode.IsDigit(r), unicode.IsMark(r), unicode.IsUpper(r), unicode.IsLower(r), unicode.IsSpace(r)}
		if got != want || Decompose(r) != norm.NFKD.String(string(r)) {
			t.Fatalf("%U: %v, %q", r, got, Decompose(r))
		}
		if SimpleFold(r) != SimpleFold(unicode.SimpleFold(r)) || !strings.EqualFold(string(r), string(SimpleFold(r))) {
			t.Fatalf("%U folds to %U", r, SimpleFold(r))
		}
	}
}

// These characters came, or gained another case, after Unicode 15.0.
func TestALaterToolchainChangesNothing(t *testing.T) {
	if IsLetter(0xA7CB) || SimpleFold(0xA7CB) != 0xA7CB || SimpleFold(0x1FD3) != 0x1FD3 || Decompose(0x1CCD6) != "\U0001CCD6" {
		t.Error("the tables have moved on")
	}
}
