//go:build linux

// Bench times the commands beside their peers, and prints the tables of docs/performance.md.
// From the top of the repository:
//
//	go run ./internal/test/bench -books DIR -kernel DIR [SECTION...]
//
// It needs $CONCORD_CORPORA, and about 8 GB in the temporary directory. Peers that are not
// installed are left out. Hyperscan and Xapian are libraries, whose drivers in the folder peers
// are compiled when a section needs them. The section "relevance" prints the tables of
// docs/ranking.md, and "corrections" that of docs/suggestions.md.
package main

import (
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
)

// A bench is the places and programs of one run. Its methods stop the run by panicking
// with a failure, which keeps the many steps readable.
type bench struct {
	work, corpora, books, kernel string
	ripgrep, release             string
	seed                         uint64
	built                        map[string]bool
}

type failure struct{ error }

func must(err error) {
	if err != nil {
		panic(failure{err})
	}
}

func main() {
	log.SetFlags(0)
	b := &bench{corpora: os.Getenv("CONCORD_CORPORA"), built: map[string]bool{}}
	flag.StringVar(&b.books, "books", "", "the folder of the books")
	flag.StringVar(&b.kernel, "kernel", "", "the kernel tree")
	flag.StringVar(&b.ripgrep, "rg", "rg", "the ripgrep to compare with")
	flag.StringVar(&b.release, "release", "", "a folder with the commands of an earlier release, to compare with")
	flag.Uint64Var(&b.seed, "seed", 1, "the seed of the mistakes that the section corrections makes")
	flag.Parse()
	if err := b.run(flag.Args()); err != nil {
		log.Fatal(err)
	}
}

func (b *bench) run(only []string) (err error) {
	booksAlone := []string{"relevance", "suggestions", "corrections", "meaning", "vectors"}
	needsKernel := len(only) == 0 || slices.ContainsFunc(only, func(name string) bool { return !slices.Contains(booksAlone, name) })
	if b.corpora == "" || b.books == "" || needsKernel && b.kernel == "" {
		return errors.New("set CONCORD_CORPORA, -books and, for most sections, -kernel; see docs/development.md")
	}
	b.work, err = os.MkdirTemp("", "concord-bench-")
	if err != nil {
		return err
	}
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case failure:
			err = cause.error
		default:
			panic(cause)
		}
		err = errors.Join(err, os.RemoveAll(b.work))
	}()
	b.install()
	for _, section := range []struct {
		name string
		run  func()
	}{
		{"kernel", b.searchKernel}, {"books", b.searchBooks}, {"direct", b.direct}, {"expressions", b.expressions},
		{"corners", b.corners}, {"scripts", b.scripts},
		{"ranking", b.ranking}, {"relevance", b.relevance}, {"words", b.wordLists}, {"suggestions", b.suggestions},
		{"corrections", b.corrections}, {"meaning", b.meaning}, {"vectors", b.vectors},
		{"building", b.building}, {"upkeep", b.upkeep}, {"server", b.load}, {"cluster", b.cluster},
		{"batches", b.batches}, {"xapian", b.rankedLists}, {"lists", b.indexedLists}, {"costs", b.costs},
		{"compression", b.compression}, {"letters", b.letters}, {"release", b.againstRelease},
	} {
		if len(only) == 0 || slices.Contains(only, section.name) {
			section.run()
		}
	}
	return nil
}

func (b *bench) path(name string) string { return filepath.Join(b.work, name) }

func (b *bench) corpus(name string) string { return filepath.Join(b.corpora, name) }

// install copies the commands as a package manager would. Straight from the linker, a
// binary lies in the page cache in small pages and takes longer to start than its peers' do.
func (b *bench) install() {
	command{"go", "build", "-o", b.path("linked") + "/", "./cmd/..."}.output()
	command{"cp", "-r", b.path("linked"), b.path("bin")}.output()
	if b.release != "" {
		command{"cp", "-rH", b.release, b.path("release")}.output()
	}
}

// index returns the directory of an index, building it on first use.
func (b *bench) index(name string, args ...string) string {
	if !b.built[name] {
		b.indexer(name, args...).output()
		b.built[name] = true
	}
	return b.path(name)
}

func (b *bench) indexer(name string, args ...string) command {
	return append(command{b.path("bin/indexer"), "-q", "--index", b.path(name)}, args...)
}

func (b *bench) query(index string, args ...string) command {
	return append(command{b.path("bin/query"), "--index", index}, args...)
}

func (b *bench) kernelIndex() string { return b.index("kernel", b.theKernel().arguments()...) }

func (b *bench) booksIndex() string { return b.index("books", b.books) }

// peer returns nil if the program is not installed.
func peer(program string, args ...string) command {
	if _, err := exec.LookPath(program); err != nil {
		return nil
	}
	return append(command{program}, args...)
}

func heading(title string, columns ...string) {
	fmt.Printf("\n### %s\n\n", title)
	row(columns...)
	row(append([]string{"---"}, slices.Repeat([]string{"--:"}, len(columns)-1)...)...)
}

func row(cells ...string) {
	for _, cell := range cells {
		fmt.Print("| ", cell, " ")
	}
	fmt.Println("|")
}
