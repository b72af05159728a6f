package cli

import (
	"io"
	"slices"
	"strings"
	"testing"
)

// Flags are declared to the parser only if the command line seems to hold them, so one that
// is given in an unusual form could be taken for unknown.
func FuzzEveryFormOfAFlagIsKnown(f *testing.F) {
	f.Add("-cj2 a --count -- -x")
	f.Add("--workers=3 --workers 4 -j")
	f.Fuzz(func(t *testing.T, line string) {
		args := strings.Fields(line)
		flags := NewFlags("test", "", args)
		flags.Bool(new(bool), "-c, --count", "")
		flags.Int(new(int), 0, "-j, --workers N", "")
		operands, err := flags.Parse(io.Discard)
		for _, name := range []string{"-c", "--count", "-j", "--workers"} {
			if err != nil && strings.HasPrefix(err.Error(), "unknown option: "+name+";") && slices.Contains(args, name) {
				t.Errorf("%q: %v", args, err)
			}
		}
		if len(operands) > len(args) {
			t.Errorf("%q has the operands %q", args, operands)
		}
	})
}
