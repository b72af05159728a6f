package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/cli"
)

const intro = `Examples:
  indexer books/ notes.txt   index a folder and a file, in ./.concord
  indexer                    read again what has changed
  indexer --watch books/     and keep doing so
  indexer --list             what is in the index, and what was left out and why
  indexer --remove notes.txt

Usage: indexer [flags] [PATH...]

It reads text in any common encoding, EPUB, FB2, TEI, PDF, DOCX, PPTX, XLSX,
ODT, ODP, ODS, RTF, HTML, SRT, WebVTT and mail, in zip and tar archives too, or
compressed with gzip, bzip2, xz or zstd. It exits with 0, with 1 if a file or a
part of one could not be read (the rest is indexed), and with 2 on an error.
`

// settings holds what the command line asks for.
type settings struct {
	flags   *cli.Flags
	options index.Options
	dir     string
	paths   []string

	remove, watch, quiet     bool
	list, stats, check, text bool
}

var (
	readingFlags = []string{"encoding", "glob", "hidden", "no-hidden", "no-ignore", "ignore", "follow", "no-follow", "raw", "no-raw", "ocr", "no-ocr", "convert", "no-convert", "records", "no-records"}
	layoutFlags  = []string{"chunk-size", "overlap", "suffix-array", "no-suffix-array", "compress", "no-compress", "partition", "compact"}
)

func parse(args []string) (s *settings, err error) {
	s = &settings{flags: cli.NewFlags(command, intro, args)}
	f := s.flags
	f.Commonest = "encoding glob hidden no-ignore ocr records compress remove watch check list stats index quiet"
	o := &s.options

	f.Heading("What is read (remembered for each PATH)")
	f.Text(&o.Encoding, "--encoding NAME", "the files' encoding, or auto (default) to find it")
	f.List(&o.Globs, "-g, --glob GLOB", "only these files; !GLOB leaves them out")
	f.Switch("--hidden", "take hidden files too", func() { o.Hidden = new(true) })
	f.Switch("--no-hidden", "stop taking them", func() { o.Hidden = new(false) })
	f.Switch("--no-ignore", "disregard .gitignore and .ignore", func() { o.NoIgnore = new(true) })
	f.Switch("--ignore", "heed them again", func() { o.NoIgnore = new(false) })
	f.Switch("--follow", "take what symbolic links lead to", func() { o.Follow = new(true) })
	f.Switch("--no-follow", "stop taking that", func() { o.Follow = new(false) })

	f.Switch("--raw", "take documents, mail and archives as plain bytes", func() { o.Raw = new(true) })
	f.Switch("--no-raw", "extract their text again", func() { o.Raw = new(false) })
	f.Func("--ocr[=LANGUAGES]", "read images and scanned pages with tesseract, in\nlanguages such as eng+fra (default: eng)", func(languages string) error {
		o.OCR = new(cmp.Or(languages, "eng"))
		return nil
	})
	f.Switch("--no-ocr", "stop reading them", func() { o.OCR = new("") })
	f.Switch("--convert", "read DOC with antiword, MOBI and AZW3 with mobitool\nor ebook-convert, and DjVu with djvutxt", func() { o.Convert = new(true) })
	f.Switch("--no-convert", "stop reading them", func() { o.Convert = new(false) })
	f.List(&o.Records, "--records FIELD", "make a document of this field of each record in JSON\nLines, JSON, CSV and TSV; a.b is a nested field")
	f.Switch("--no-records", "take those files as plain text again", func() { o.Records = []string{} })
	f.Heading("How it is stored (remembered for the index)")
	f.Int(&o.ChunkSize, index.MinChunkSize, "--chunk-size BYTES", fmt.Sprintf("the size of a chunk (default %d)", index.DefaultChunkSize))
	f.IntFunc(0, "--overlap BYTES", fmt.Sprintf("how much of the next it repeats (default %d)", index.DefaultOverlap),
		func(n int) { o.Overlap = &n })
	f.Switch("--suffix-array", "count any exact pattern at once, in an index four\ntimes the size", func() { o.SuffixArray = new(true) })
	f.Switch("--no-suffix-array", "drop the suffix array", func() { o.SuffixArray = new(false) })
	f.Switch("--compress", "make the index smaller than the files, and searches\nsomewhat slower", func() { o.Compress = new(true) })
	f.Switch("--no-compress", "store the text as it is again", func() { o.Compress = new(false) })

	f.Func("--partition N/COUNT", "take only this share of the files, such as 2/8;\n1/1 is all of them", func(share string) (err error) {
		o.Partition, err = parsePartition(share)
		return err
	})

	s.declareEmbedFlags()

	f.Heading("Upkeep")
	f.Bool(&s.remove, "--remove", "take the PATHs out of the index, and keep them out")
	f.Bool(&s.watch, "--watch", "refresh whenever files change, until interrupted")
	f.Bool(&o.Compact, "--compact", "rewrite the index without deleted text")
	f.Bool(&s.check, "--check", "verify every byte of the index")
	f.Bool(&s.list, "--list", "print each document, and why any file was skipped")
	f.Bool(&s.text, "--text", "print the text of the PATHs, and keep nothing")
	f.Bool(&s.stats, "--stats", "print the size and settings of the index")

	f.Heading("General")
	f.Text(&s.dir, "--index DIR", cli.IndexHelp)
	f.Int(&o.Workers, 1, "-j, --workers N", "how many work at once (default: every core)")
	f.Bool(&s.quiet, "-q, --quiet", "no progress bar and no summary")

	s.paths, err = f.Parse(os.Stdout)
	if err != nil {
		return nil, err
	}
	s.dir = cli.IndexDir(s.dir)
	if s.remove && len(s.paths) == 0 {
		return nil, errors.New("--remove needs a PATH")
	} else if s.text && len(s.paths) == 0 {
		return nil, errors.New("--text needs a PATH")
	}
	return s, cmp.Or(
		f.Exclude("text", append(slices.Concat(layoutFlags, embedFlags), "remove", "watch", "list", "stats", "check")...), f.Exclude("raw", "records", "ocr", "convert"),
		f.Exclude("remove", append(slices.Clone(readingFlags), "partition")...), f.Exclude("watch", "remove", "list", "stats", "check"), o.Validate())
}

func (s *settings) inspects() bool { return s.list || s.stats || s.check }

// writes reports whether the command line may change the index, rather than only inspect it.
func (s *settings) writes() bool {
	return !s.inspects() || len(s.paths) > 0 || slices.ContainsFunc(slices.Concat(readingFlags, layoutFlags, embedFlags), s.flags.Given)
}

func parsePartition(share string) (index.Partition, error) {
	before, after, _ := strings.Cut(share, "/")
	number, numberErr := strconv.Atoi(before)
	count, countErr := strconv.Atoi(after)
	if numberErr != nil || countErr != nil || number < 1 || number > count {
		return index.Partition{}, fmt.Errorf("%q is not a share such as 2/8, numbered from 1", share)
	}
	return index.Partition{Number: number, Count: count}, nil
}
