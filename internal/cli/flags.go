// Package cli is what the commands share: GNU-style flags, finding the index, and
// telling the user what went wrong.
package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"

	// We do not use pflag, because it imports net, which links libc and makes a query take half as long again.
	"github.com/pborman/getopt/v2"

	"github.com/concord-search/concord/store"
)

// ErrDone means that --help or --version was answered, and there is nothing more to do.
var ErrDone = errors.New("done")

// Flags is the flags of one command. A flag is declared as "-c, --count", as
// "--limit N" or as "--ocr[=LANGUAGES]", and help shows it so, under the heading before it.
type Flags struct {
	// InsteadOf, unless nil, returns advice on what to use in place of an unknown flag, or "".
	InsteadOf func(flag string) string
	// Commonest has the long names of the flags that -h shows, with spaces between them.
	Commonest string

	command, intro string
	ownsH          bool // The command has given -h a meaning of its own.
	set            *getopt.Set
	args           []string
	help           [][2]string // Each entry is a declaration and its meaning, or "" and a heading.
	given          [][2]string // Each entry is a flag's long name, and its name as it was typed.
}

// NewFlags returns an empty set of flags for the command line args. The help begins with intro.
func NewFlags(command Command, intro string, args []string) *Flags {
	return &Flags{command: string(command), intro: intro, set: getopt.New(), args: args, help: make([][2]string, 0, 96)}
}

// Heading starts a group of flags in the help.
func (f *Flags) Heading(heading string) { f.help = append(f.help, [2]string{"", heading}) }

type setter func(value, name string) error

func (s setter) Set(value string, option getopt.Option) error {
	if err := s(value, option.Name()); err != nil {
		return fmt.Errorf("%s: %w", option.Name(), err)
	}
	return nil
}

func (setter) String() string { return "" }

// Func declares a flag that calls set each time it is given.
func (f *Flags) Func(declaration, meaning string, set func(value string) error) {
	f.help = append(f.help, [2]string{declaration, meaning})
	var short rune
	if declaration[1] != '-' {
		short = rune(declaration[1])
		f.ownsH = f.ownsH || short == 'h'
		declaration = declaration[len("-c, "):]
	}
	long, _, takesValue := strings.Cut(declaration[len("--"):], " ")
	long, _, _ = strings.Cut(long, "[=") // This form is a switch that takes an optional value after an equals sign.
	// Declaring a flag to getopt is slow enough to show in the time of a query, so only those that
	// seem to be on the command line are declared. --help always is: with no long flag at all,
	// getopt would read an unknown one as a string of short ones.
	if long != "help" && !slices.ContainsFunc(f.args, func(arg string) bool {
		return strings.HasPrefix(arg, "--"+long) || strings.HasPrefix(arg, "-") && !strings.HasPrefix(arg, "--") && strings.ContainsRune(arg, short)
	}) {
		return
	}
	option := f.set.FlagLong(setter(func(value, name string) error {
		f.given = append(f.given, [2]string{long, name})
		return set(value)
	}), long, short)
	if !takesValue {
		option.SetFlag()
	}
}

// Switch declares a flag that takes no value and calls set.
func (f *Flags) Switch(declaration, meaning string, set func()) {
	f.Func(declaration, meaning, func(value string) error {
		if value != "" {
			return errors.New("it takes no value")
		}
		set()
		return nil
	})
}

// Bool declares a flag that takes no value.
func (f *Flags) Bool(p *bool, declaration, meaning string) {
	f.Switch(declaration, meaning, func() { *p = true })
}

// Text declares a flag whose value may not be empty.
func (f *Flags) Text(p *string, declaration, meaning string) {
	f.TextFunc(declaration, meaning, func(value string) error {
		*p = value
		return nil
	})
}

// TextFunc is Text with a function in place of a variable.
func (f *Flags) TextFunc(declaration, meaning string, set func(value string) error) {
	f.Func(declaration, meaning, func(value string) error {
		if err := set(value); err != nil {
			return err
		} else if value == "" {
			return errors.New("its value is empty")
		}
		return nil
	})
}

// List declares a flag that may be repeated.
func (f *Flags) List(p *[]string, declaration, meaning string) {
	f.Func(declaration, meaning, func(value string) error {
		*p = append(*p, value)
		return nil
	})
}

// Int declares a flag whose value is a whole number no smaller than least.
func (f *Flags) Int(p *int, least int, declaration, meaning string) {
	f.IntFunc(least, declaration, meaning, func(n int) { *p = n })
}

// IntFunc is Int with a function in place of a variable.
func (f *Flags) IntFunc(least int, declaration, meaning string, set func(int)) {
	f.Func(declaration, meaning, func(value string) error {
		n, err := strconv.Atoi(value)
		if err != nil && !errors.Is(err, strconv.ErrRange) || n < least {
			return fmt.Errorf("%q is not a whole number of at least %d", value, least)
		}
		set(n)
		return nil
	})
}

// Given reports whether the flag with this long name was on the command line.
func (f *Flags) Given(long string) bool { return f.Typed(long) != "" }

// Typed returns a flag as it was typed, or "".
func (f *Flags) Typed(long string) string {
	for _, flag := range f.given {
		if flag[0] == long {
			return flag[1]
		}
	}
	return ""
}

// Exclude returns an error that names the first of others that was given with flag.
func (f *Flags) Exclude(flag string, others ...string) error {
	for _, other := range others {
		if other != flag && f.Given(flag) && f.Given(other) {
			return fmt.Errorf("%s cannot be used with %s", f.Typed(other), f.Typed(flag))
		}
	}
	return nil
}

// Parse returns the arguments that are not flags. Flags may come anywhere before "--".
func (f *Flags) Parse(stdout io.Writer) (operands []string, err error) {
	var help, version bool
	var generate string
	f.Text(&generate, "--generate WHAT", "print the manual page (man), or completions for\nbash, zsh or fish")
	if f.ownsH {
		f.Bool(&help, "--help", "show every flag; -h alone shows the commonest")
	} else {
		f.Bool(&help, "-h, --help", "show every flag; -h shows only the commonest")
	}
	f.Bool(&version, "--version", "show the version")
	for args := f.args; len(args) > 0; {
		if err := f.set.Getopt(append([]string{f.command}, args...), nil); err != nil {
			return nil, f.explain(err)
		}
		rest := f.set.Args()
		n := 1
		if f.set.State() == getopt.DashDash || len(rest) == 0 {
			n = len(rest)
		}
		for n < len(rest) && !strings.HasPrefix(rest[n], "-") {
			n++
		}
		operands = append(operands, rest[:n]...)
		args = rest[n:]
	}
	switch {
	case help && f.Typed("help") == "-h":
		err = f.ShortHelp(stdout)
	case help:
		_, err = io.WriteString(stdout, f.fullHelp())
	case generate != "":
		err = f.generate(stdout, generate)
	case version:
		_, err = fmt.Fprintf(stdout, "%s (Concord) %s, index format %d\n", f.command, Version(), store.FormatVersion)
	default:
		return operands, nil
	}
	return nil, cmp.Or(err, ErrDone)
}

func (f *Flags) explain(err error) error {
	if fault, ok := errors.AsType[*getopt.Error](err); ok && fault.ErrorCode == getopt.UnknownOption && f.InsteadOf != nil {
		if advice := f.InsteadOf(fault.Name); advice != "" {
			return fmt.Errorf("%w; %s", err, advice)
		}
	}
	return fmt.Errorf("%w; see %s --help", err, f.command)
}

// Version returns the version of the module that the command was built from.
func Version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}
