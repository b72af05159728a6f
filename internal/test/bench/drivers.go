//go:build linux

package main

import (
	"fmt"
	"log"
	"os/exec"
	"path/filepath"
)

// A driver is a small program of ours that lets a library do the work of query.
// The sources are in a folder with no Go files, so the go command ignores them.
type driver struct {
	name, compiler, source, library string
	language, header, debianPackage string
}

var (
	hyperscan = driver{name: "Hyperscan", compiler: "cc", source: "hyperscan.c", library: "hs", language: "c", header: "hs/hs.h", debianPackage: "libhyperscan-dev"}
	xapian    = driver{name: "Xapian", compiler: "c++", source: "xapian.cc", library: "xapian", language: "c++", header: "xapian.h", debianPackage: "libxapian-dev"}
)

// drive returns a command of a driver, which it compiles on first use. If the compiler or the
// library is not installed, it says so once and returns nil.
func (b *bench) drive(d driver, args ...string) command {
	program := b.path(d.name)
	usable, tried := b.built[d.name]
	if !tried {
		usable = exec.Command(d.compiler, "-E", "-x", d.language, "-include", d.header, "-").Run() == nil
		b.built[d.name] = usable
		if usable {
			source := filepath.Join("internal/test/bench/peers", d.source)
			if out, err := exec.Command(d.compiler, "-O2", source, "-o", program, "-l"+d.library).CombinedOutput(); err != nil {
				must(fmt.Errorf("compiling %s: %w: %s", source, err, out))
			}
		} else {
			log.Printf("%s is left out: it needs %s and <%s>, which Debian has in %s", d.name, d.compiler, d.header, d.debianPackage)
		}
	}
	if !usable {
		return nil
	}
	return append(command{program}, args...)
}
