package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/cli/output"
)

func (s *settings) inspect(ctx context.Context) error {
	ix, err := index.Open(s.dir)
	if err != nil {
		return err
	}
	defer ix.Close()
	out := bufio.NewWriter(os.Stdout)
	if s.check {
		if err := ix.Check(ctx); err != nil {
			return err
		}
		if !s.quiet {
			command.Say("checked %s: the index is sound", output.Size(ix.Info().IndexBytes))
		}
	}
	if s.list {
		err = list(out, ix)
	}
	if s.stats && err == nil {
		printStats(out, ix.Info())
	}
	return errors.Join(err, out.Flush())
}

func printable(path string) string { return output.Printable(output.EscapePath(path)) }

// list prints a line for each document: its path, its size, how it was read, and any title and author. It then prints
// a line for each skipped file, with the reason.
func list(out io.Writer, ix *index.Index) error {
	paths := output.FromHere()
	for d, err := range ix.Documents() {
		if err != nil {
			return err
		}
		how := strings.TrimSpace(d.Format + " " + d.Encoding)
		if d.Guessed {
			how += " (guessed)"
		}
		if d.Doubtful {
			how += " (doubtful)"
		}
		if d.Strays > 0 {
			how += " (" + output.Plural(d.Strays, "stray byte") + ")"
		}
		if d.Loss != "" {
			how += " (in part: " + output.Printable(strings.ReplaceAll(d.Loss, "\t", " ")) + ")"
		}
		if d.Title != "" || d.Author != "" {
			column := func(text string) string { return "\t" + output.Printable(strings.ReplaceAll(text, "\t", " ")) }
			how += column(d.Title) + column(d.Author)
		}
		fmt.Fprintf(out, "%s\t%d\t%s\n", printable(paths.ShowDocument(d)), d.Size, how)
	}
	skips, err := ix.Skipped()
	for _, skip := range skips {
		fmt.Fprintf(out, "%s\tskipped\t%s\n", printable(paths.Show(skip.Path)), output.Printable(skip.Reason))
	}
	return err
}

func printStats(out io.Writer, info index.Info) {
	row := func(name string, value any) { fmt.Fprintf(out, "%-17s %v\n", name+":", value) }
	row("format", info.Format)
	row("documents", info.Documents)
	row("text bytes", info.TextBytes)
	row("index bytes", info.IndexBytes)
	row("vocabulary bytes", info.VocabularyBytes)
	row("segments", info.Segments)
	row("chunk size", info.ChunkSize)
	row("overlap", info.Overlap)
	row("suffix array", info.SuffixArray)
	for _, root := range info.Roots {
		row("root", printable(output.FromHere().Show(root)))
	}
	row("compress", info.Compress) // Newer rows come last, so that the earlier ones keep their places.
	if p := info.Partition; p.Count > 0 {
		row("partition", fmt.Sprintf("%d/%d", p.Number, p.Count))
	}
	if model := info.Embedding.Model; model != "" {
		row("embedding model", output.Printable(model))
		row("vector bytes", info.VectorBytes)
		row("unembedded bytes", info.UnembeddedBytes)
	}
}
