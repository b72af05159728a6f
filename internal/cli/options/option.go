// Package options is the one table of what a user can ask for. The flags of query, its help, the
// parameters of the HTTP API and their OpenAPI descriptions all follow from the table, as ripgrep's
// follow from its flags/defs.rs.
//
//	table.go       the options of query, with those that the API shares
//	parameters.go  the options that only the API has
//	mode.go        the modes of query, and the routes of the API
//	request.go     the Request that options fill in
//	flags.go       reads a command line into a Request
//	values.go      reads the parameters of a route into a Request
//
// A run of query takes about two milliseconds. The table is therefore static data that the linker
// lays out: a row holds only constants and functions, and never a call or a map.
package options

import "iter"

// An Option is one row of the table. It is a flag, a parameter, or both.
type Option struct {
	// Name is the name of the parameter, and the long name of the flag without its dashes.
	Name  string
	Flag  Flag
	Param Param

	// Exactly one of these functions is set. It gives the option its type, and stores a value.
	Switch func(r *Request)
	Number func(r *Request, n int64)
	Text   func(r *Request, text string) error
	List   func(r *Request, item string) // It is called once for each item.
}

// A Flag describes an option on the command line of query.
type Flag struct {
	Short byte   // The letter of the short flag, or 0 if there is none.
	Value string // The word that stands for the value in the help, such as "N".
	Min   int    // The least value of a Number.

	Help     string
	HelpFunc func() string // It replaces Help when the text has to be computed.

	// Modes is the set of modes that take the flag. It is empty if the option is not a flag.
	Modes Mode
	// Selects is the mode that the flag asks for, if any.
	Selects Mode

	// Needs names a flag that must be given with this one.
	Needs string
	// Excludes names the flags that contradict this one, even in a mode that takes both.
	Excludes []string
	// OnlyFor is set if the flag makes sense only for an index, or only for PATHs.
	OnlyFor Source
	// ChoosesDocuments marks a filter such as -g. --keywords needs one, and --dictionary takes none.
	ChoosesDocuments bool
}

// A Source is where the text to search comes from.
type Source int

// The sources.
const (
	Index Source = iota + 1
	Paths
)

// A Param describes an option in the HTTP API.
type Param struct {
	// Routes is the set of routes that take the parameter. It is empty if the option is not a parameter.
	Routes   Route
	Doc      string
	Required bool

	Min, Max int64    // The bounds of a Number.
	Default  any      // The int that a Number takes when it is absent, or nil.
	Enum     []string // The values of a Text, for the documentation. The Text function checks them.
	MaxItems int      // The most items of a List, or 0 for any number.
}

// A section is the options under one heading of the help.
type section struct {
	heading string
	options []Option
}

// all yields every option. Several may share a name, if no command line or route takes two of them.
func all(yield func(*Option) bool) {
	for i := range apiOnly {
		if !yield(&apiOnly[i]) {
			return
		}
	}
	for _, s := range sections {
		for i := range s.options {
			if !yield(&s.options[i]) {
				return
			}
		}
	}
}

// Params yields the options that are parameters of any of the routes.
func Params(routes Route) iter.Seq[*Option] {
	return func(yield func(*Option) bool) {
		for o := range all {
			if o.Param.Routes&routes != 0 && !yield(o) {
				return
			}
		}
	}
}
