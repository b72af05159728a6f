package options

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/cli"
)

// The limits of suggestions and of word lists when none is given.
const (
	defaultSuggestions = 5
	defaultWords       = 50
)

// ParseFlags declares the flags of the table and parses the command line. It returns the arguments
// that are not flags too. The answer to a flag such as --help goes to stdout.
func ParseFlags(flags *cli.Flags, stdout io.Writer) (r *Request, operands []string, err error) {
	r = new(Request)
	r.Color = "auto"
	r.Query.Within = api.DefaultWithin
	r.Suggest.Limit = defaultSuggestions
	r.Words.Limit = defaultWords
	for _, s := range sections {
		flags.Heading(s.heading)
		for i := range s.options {
			if o := &s.options[i]; o.Flag.Modes != 0 {
				r.declare(flags, o)
			}
		}
	}
	operands, err = flags.Parse(stdout)
	if err != nil {
		return nil, nil, err
	}
	if flags.Typed("no-filename") == "-h" && len(operands)+len(r.PatternSources) == 0 {
		return nil, nil, flags.ShortHelp(stdout) // Only with a pattern does -h mean what it does in grep.
	}
	r.Mode = Search
	for _, o := range r.given {
		r.Mode = max(r.Mode, o.Flag.Selects)
	}
	if err := r.checkFlags(flags); err != nil {
		return nil, nil, err
	}
	r.Query.Kind = r.kind()
	r.Query.CountWords = r.ByFile && (r.JSON || r.CSV)
	for _, glob := range r.lastGlobs {
		addGlob(r, glob)
	}
	return r, operands, nil
}

func (r *Request) declare(flags *cli.Flags, o *Option) {
	help := o.Flag.Help
	if o.Flag.HelpFunc != nil {
		help = o.Flag.HelpFunc()
	}
	switch declaration := o.declaration(); {
	case o.Switch != nil:
		flags.Switch(declaration, help, func() {
			r.note(o)
			o.Switch(r)
		})
	case o.Number != nil:
		flags.IntFunc(o.Flag.Min, declaration, help, func(n int) {
			r.note(o)
			o.Number(r, int64(n))
		})
	case o.Text != nil:
		flags.TextFunc(declaration, help, func(text string) error {
			r.note(o)
			return o.Text(r, text)
		})
	default:
		flags.Func(declaration, help, func(item string) error {
			r.note(o)
			o.List(r, item)
			return nil
		})
	}
}

// declaration returns the flag as the help shows it, such as "-k, --edits N".
func (o *Option) declaration() string {
	declaration := "--" + o.Name
	if o.Flag.Short != 0 {
		declaration = o.shortest() + ", " + declaration
	}
	if o.Flag.Value != "" {
		declaration += " " + o.Flag.Value
	}
	return declaration
}

// shortest returns the short flag if there is one, and otherwise the long flag.
func (o *Option) shortest() string {
	if o.Flag.Short != 0 {
		return string([]byte{'-', o.Flag.Short})
	}
	return "--" + o.Name
}

// flagNamed returns the flag with a long name, or nil.
func flagNamed(name string) *Option {
	for o := range all {
		if o.Name == name && o.Flag.Modes != 0 {
			return o
		}
	}
	return nil
}

// checkFlags refuses a flag that the mode does not take, that contradicts another, or that lacks one it needs.
func (r *Request) checkFlags(flags *cli.Flags) error {
	if r.Given("limit") && r.Query.Limit == 0 && !r.Mode.In(WordLists) {
		return errors.New(`--limit: "0" is not a whole number of at least 1; see query --help`)
	}
	choseDocuments := false
	for _, o := range r.given {
		if !r.Mode.In(o.Flag.Modes) {
			return r.wrongMode(flags, o)
		}
		if err := flags.Exclude(o.Name, o.Flag.Excludes...); err != nil {
			return err
		}
		if o.Flag.ChoosesDocuments {
			choseDocuments = true
			if err := flags.Exclude("dictionary", o.Name); err != nil {
				return err
			}
		}
	}
	for _, o := range r.given {
		if o.Flag.Needs != "" && !r.Given(o.Flag.Needs) {
			return fmt.Errorf("--%s needs %s", o.Name, flagNamed(o.Flag.Needs).shortest())
		}
	}
	if r.Mode == Keywords && !choseDocuments {
		return errors.New("--keywords needs -g, --author or --title, to choose the documents that are compared with the rest")
	}
	return nil
}

// wrongMode explains why a flag is refused. If the user asked for a search and no search takes the
// flag, the error names the modes that do. Otherwise it names the flag that selected the mode.
func (r *Request) wrongMode(flags *cli.Flags, refused *Option) error {
	if !r.Mode.In(Searching) || refused.Flag.Modes&Searching != 0 {
		for _, o := range r.given {
			if o.Flag.Selects == r.Mode {
				return flags.Exclude(o.Name, refused.Name)
			}
		}
	}
	var selectors []string
	for o := range all {
		if o.Flag.Selects.In(refused.Flag.Modes) {
			selectors = append(selectors, "--"+o.Name)
		}
	}
	choices := selectors[len(selectors)-1]
	if others := selectors[:len(selectors)-1]; len(others) > 0 {
		choices = strings.Join(others, ", ") + " or " + choices
	}
	return fmt.Errorf("--%s needs %s", refused.Name, choices)
}

// AsFlag words an option as it would be typed, by its short name if it has one. The value of a switch is "".
func AsFlag(name, value string) string {
	flag := "--" + name
	if o := flagNamed(name); o != nil && o.Flag.Short != 0 {
		flag = "-" + string(rune(o.Flag.Short))
	}
	if value == "" {
		return flag
	} else if strings.ContainsAny(value, " !*?[{") {
		value = "'" + value + "'"
	}
	return flag + " " + value
}
