package main

import (
	"os"

	"github.com/concord-search/concord/internal/cli"
	"github.com/concord-search/concord/internal/cli/options"
)

const intro = `Examples:
  query "Prince Andrew"      every occurrence, in the nearest index
  query --loose -c natasha   a count, whatever the case, accents and line breaks
  query -c -f names.txt      a count for each pattern in a list
  query -k 2 "all is vanty"  within two edits
  query --rank "lofty sky"   the best passages for words half remembered
  query --collocates whale   the words that keep it company
  query --suggest Napolean   did you mean
  query people book.txt      search a file, with no index

Usage: query [flags] PATTERN [PATH...]

It searches the PATHs (- is standard input), or else the index, or else a pipe.
It exits with 0 if something was found, 1 if nothing was, and 2 on an error.
`

// settings is the command line, with its patterns told from its paths.
type settings struct {
	*options.Request
	paths []string
	lists []patternList
	batch bool // The patterns come from a file or from several -e flags.

	stdinIsImplied bool // There is no index and no PATH, so standard input has been put in paths.
}

func parse(args []string) (*settings, error) {
	flags := cli.NewFlags(command, intro, args)
	flags.InsteadOf = insteadOf
	flags.Commonest = "file ignore-case loose word regexp edits glob count files-with-matches lines context kwic json frequencies rank suggest index"
	request, operands, err := options.ParseFlags(flags, os.Stdout)
	if err != nil {
		return nil, err
	}
	s := &settings{Request: request}
	return s, s.takePatterns(operands)
}
