package options

import (
	"io"
	"math/bits"
	"net/url"
	"slices"
	"strings"
	"testing"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/cli"
)

func parseLine(line string) (*Request, error) {
	r, _, err := ParseFlags(cli.NewFlags("query", "", strings.Fields(line)), io.Discard)
	return r, err
}

func TestEveryRowIsWellFormed(t *testing.T) {
	routesOf := map[string]Route{}
	shorts := map[byte]bool{}
	for o := range all {
		check := func(ok bool, fault string) {
			if !ok {
				t.Errorf("%s %s", o.Name, fault)
			}
		}
		unset := []bool{o.Switch == nil, o.Number == nil, o.Text == nil, o.List == nil}
		check(len(slices.DeleteFunc(unset, func(isNil bool) bool { return isNil })) == 1, "must have exactly one of Switch, Number, Text and List")
		f, p := o.Flag, o.Param
		check(f.Modes != 0 || p.Routes != 0, "has no mode and no route")
		check((f.Modes != 0) == (f.Help != "" || f.HelpFunc != nil), "must have both Modes and Help, or neither")
		check((p.Routes != 0) == (p.Doc != ""), "must have both Routes and Doc, or neither")
		if f.Modes != 0 {
			check(flagNamed(o.Name) == o && (f.Short == 0 || !shorts[f.Short]), "has the name of another flag")
			shorts[f.Short] = true
			check((f.Value == "") == (o.Switch != nil), "must have a Value unless it is a switch")
			check(f.Selects == 0 || bits.OnesCount32(uint32(f.Selects)) == 1 && f.Selects.In(f.Modes), "must select one of its own modes")
			check(f.Needs == "" || flagNamed(f.Needs) != nil, "needs an unknown flag")
			for _, name := range f.Excludes {
				check(flagNamed(name) != nil, "excludes the unknown flag "+name)
			}
		}
		if p.Routes != 0 {
			check(routesOf[o.Name]&p.Routes == 0, "is defined twice for one route")
			routesOf[o.Name] |= p.Routes
			check((o.Number != nil) == (p.Max > p.Min), "must have a Max if and only if it is a number")
			n, isInt := p.Default.(int)
			check(p.Default == nil || isInt && o.Number != nil && p.Min <= int64(n) && int64(n) <= p.Max, "has a bad Default")
		}
	}
}

func TestFlagsSelectOneMode(t *testing.T) {
	for line, want := range map[string]Mode{
		"-i": Search, "--by-file": Count, "-c --by-file": Count, "--by-file --rank": Rank, "--rank --by-file": Rank,
		"-L": FilesWithoutMatch, "--suggest -i": Suggest, "--compare -c": Compare, "--keywords --exclude-dir a": Keywords, "--frequencies --limit 0": Frequencies,
	} {
		if r, err := parseLine(line); err != nil || r.Mode != want {
			t.Errorf("%s: got %+v, %v; want mode %b", line, r, err, want)
		}
	}
}

func TestARefusalNamesTheFlags(t *testing.T) {
	for line, want := range map[string]string{
		"--rank -c":                     "-c cannot be used with --rank",
		"-l --count":                    "--count cannot be used with -l",
		"--by-file --kwic":              "--kwic cannot be used with --by-file",
		"-C 1 --json":                   "--json cannot be used with -C",
		"--suggest --dictionary d -g a": "-g cannot be used with --dictionary",
		"-c --stop a":                   "--stop needs --frequencies, --collocates or --keywords",
		"--language fr":                 "--language needs --rank or --meaning",
		"--field a":                     "--field needs -f",
	} {
		if _, err := parseLine(line); err == nil || err.Error() != want {
			t.Errorf("%s: got %v, want %s", line, err, want)
		}
	}
}

func TestWithinZeroMeansTouching(t *testing.T) {
	if r, err := parseLine("--near a --within 0"); err != nil || r.Query.Within != api.Touching {
		t.Errorf("the flag gave %+v, %v", r, err)
	}
	if r, err := ParseParams(CountRoute, url.Values{"q": {"b"}, "near": {"a"}, "within": {"0"}}); err != nil || r.Query.Within != api.Touching {
		t.Errorf("the parameter gave %+v, %v", r, err)
	}
}

func FuzzFlagsAreTakenOnlyInTheirModes(f *testing.F) {
	f.Add("--rank --by-file -g a --limit 3 words")
	f.Add("-cE --span 2 -U")
	f.Fuzz(func(t *testing.T, line string) {
		r, err := parseLine(line)
		if err != nil {
			return
		}
		for _, o := range r.given {
			if !r.Mode.In(o.Flag.Modes) {
				t.Errorf("%q: mode %b took --%s", line, r.Mode, o.Name)
			}
		}
	})
}

func FuzzParamsAreTakenOnlyByTheirRoutes(f *testing.F) {
	f.Add(uint8(0), "q=a&edits=1&hamming&regexp=false&limit=7")
	f.Add(uint8(3), "q=a&loose")
	f.Fuzz(func(t *testing.T, bit uint8, query string) {
		route := Route(1) << (int(bit) % bits.Len32(uint32(TextRoute)))
		values, _ := url.ParseQuery(query) // The pairs that are well formed are enough.
		if _, err := ParseParams(route, values); err != nil {
			return
		}
		for o := range Params(route) {
			if o.Param.Required && !values.Has(o.Name) {
				t.Errorf("%q was taken without %s", query, o.Name)
			}
			values.Del(o.Name)
		}
		if len(values) > 0 {
			t.Errorf("route %b took %v", route, values)
		}
	})
}
