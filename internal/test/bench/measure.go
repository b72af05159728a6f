//go:build linux

package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"time"

	"golang.org/x/sys/unix"
)

// A command is a program and its arguments; nil is one that is not installed.
type command []string

// A cost is what a whole process took.
type cost struct {
	time   time.Duration
	memory int64 // The peak of resident bytes.
}

// run takes exit status 1, which means that nothing was found, for success.
func (c command) run(stdout io.Writer) cost {
	cmd, stderr := exec.Command(c[0], c[1:]...), new(bytes.Buffer)
	cmd.Stdout, cmd.Stderr = stdout, stderr
	began := time.Now()
	err := cmd.Run()
	elapsed := time.Since(began)
	if exit, ok := errors.AsType[*exec.ExitError](err); err != nil && (!ok || exit.ExitCode() != 1 || c[0] == "go") {
		must(fmt.Errorf("%s: %w: %s", strings.Join(c, " "), err, stderr))
	}
	usage, _ := cmd.ProcessState.SysUsage().(*syscall.Rusage)
	return cost{elapsed, usage.Maxrss << 10}
}

// weigh is run for a cost whose memory is wanted. Linux starts a child's peak from its
// parent's, so this first shrinks, and refuses a figure that may be its own.
func (c command) weigh() cost {
	debug.FreeOSMemory()
	must(os.WriteFile("/proc/self/clear_refs", []byte("5"), 0)) // This resets the process's peak.
	spent := c.run(io.Discard)
	if least := (command{"true"}).run(io.Discard).memory; spent.memory <= least {
		must(fmt.Errorf("%q takes no more memory than the %s that any child shows", c, mebibytes(least)))
	}
	return spent
}

// peak is weigh for a command that may take less memory than any child seems to, so it is an upper bound.
func (c command) peak() int64 {
	debug.FreeOSMemory()
	must(os.WriteFile("/proc/self/clear_refs", []byte("5"), 0))
	return c.run(io.Discard).memory
}

func (c command) output() string {
	var out strings.Builder
	c.run(&out)
	return out.String()
}

// total adds up the counts that a command prints, as "N", "path:N" or "N<TAB>pattern".
func (c command) total() (sum int64) {
	for line := range strings.Lines(c.output()) {
		field, _, _ := strings.Cut(strings.TrimSpace(line), "\t")
		n, err := strconv.ParseInt(field[strings.LastIndexByte(field, ':')+1:], 10, 64)
		must(err)
		sum += n
	}
	return sum
}

// agree stops the run unless all the commands count the same.
func agree(first command, others ...command) int64 {
	want := first.total()
	for _, other := range others {
		if other == nil {
			continue
		}
		if got := other.total(); got != want {
			must(fmt.Errorf("%q counts %d but %q counts %d", first, want, other, got))
		}
	}
	return want
}

// race runs the commands in turn for some seconds, and returns their median times. Output
// goes to a pipe: some programs stop early if it goes to /dev/null.
func race(before func(), commands ...command) []time.Duration {
	const fewest, most, enough = 5, 101, 3 * time.Second
	times := make([][]time.Duration, len(commands))
	for round, began := -1, time.Now(); round < fewest || round < most && time.Since(began) < enough; round++ {
		for i, c := range commands {
			if c == nil {
				continue
			}
			if before != nil {
				before()
			}
			if elapsed := c.run(io.Discard).time; round >= 0 {
				times[i] = append(times[i], elapsed)
			}
		}
	}
	medians := make([]time.Duration, len(commands))
	for i := range times {
		medians[i] = percentile(times[i], 50)
	}
	return medians
}

func percentile(times []time.Duration, p int) time.Duration {
	if len(times) == 0 {
		return 0
	}
	slices.Sort(times)
	return times[len(times)*p/100]
}

func show(d time.Duration) string {
	switch {
	case d == 0:
		return "–"
	case d < 100*time.Millisecond:
		return fmt.Sprintf("%.1f ms", d.Seconds()*1000)
	case d < 2*time.Second:
		return fmt.Sprintf("%d ms", d.Milliseconds())
	}
	return fmt.Sprintf("%.1f s", d.Seconds())
}

// ratio shows a over b. In a column headed "speed", b is the time of what the row measures and a is the
// time of what it is compared with, so that more than 1× is always faster.
func ratio[N ~int64](a, b N) string {
	if a == 0 || b == 0 {
		return "–"
	}
	return strings.TrimSuffix(fmt.Sprintf("%#.3g", float64(a)/float64(b)), ".") + "×"
}

func mebibytes(size int64) string {
	if size == 0 {
		return "–"
	}
	return fmt.Sprint(size>>20, " MiB")
}

func grouped(n int64) string {
	if n < 1000 {
		return strconv.FormatInt(n, 10)
	}
	return fmt.Sprintf("%s,%03d", grouped(n/1000), n%1000)
}

func eachFile(root string, visit func(path string, size int64)) {
	must(filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Type().IsRegular() {
			var info fs.FileInfo
			info, err = entry.Info()
			if err == nil {
				visit(path, info.Size())
			}
		}
		return err
	}))
}

func sizeOf(root string) (total int64) {
	eachFile(root, func(_ string, size int64) { total += size })
	return total
}

// evict drops the content of the files under roots from the page cache. Their names and
// inodes stay there, which favours a program that walks them.
func evict(roots ...string) {
	for _, root := range roots {
		eachFile(root, func(path string, _ int64) {
			file, err := os.Open(path)
			must(err)
			must(errors.Join(unix.Fadvise(int(file.Fd()), 0, 0, unix.FADV_DONTNEED), file.Close()))
		})
	}
}
