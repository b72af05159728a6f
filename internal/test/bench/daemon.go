//go:build linux

package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"syscall"
)

// A daemon is a program that runs until it is stopped.
type daemon struct {
	*exec.Cmd
	address string
}

// start waits until the command prints a line that has marker. The rest of that is its address.
func (c command) start(marker string) daemon {
	d := daemon{Cmd: exec.Command(c[0], c[1:]...)}
	d.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL} // The server must not outlive a run that fails.
	stderr, err := d.StderrPipe()
	must(err)
	must(d.Start())
	lines := bufio.NewReader(stderr)
	for found := false; !found; {
		line, err := lines.ReadString('\n')
		if err != nil {
			must(fmt.Errorf("%q has ended: %w", c, errors.Join(err, d.Wait())))
		}
		_, d.address, found = strings.Cut(strings.TrimSpace(line), marker)
	}
	go func() { _, _ = io.Copy(io.Discard, lines) }()
	return d
}

func (b *bench) server(args ...string) daemon {
	return append(command{b.path("bin/server"), "--listen", "127.0.0.1:0"}, args...).start("listening on ")
}

func (d daemon) stop() { must(errors.Join(d.Process.Signal(os.Interrupt), d.Wait())) }

// peakMemory returns the most that has been resident so far.
func (d daemon) peakMemory() int64 {
	var kibibytes int64
	status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", d.Process.Pid))
	must(err)
	_, rest, _ := strings.Cut(string(status), "VmHWM:")
	_, err = fmt.Sscan(rest, &kibibytes)
	must(err)
	return kibibytes << 10
}
