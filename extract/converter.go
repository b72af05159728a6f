package extract

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"time"

	"github.com/concord-search/concord/internal/source/filetype"
	"github.com/concord-search/concord/internal/source/read"
)

// A converter is an outside program that reads a format.
type converter struct{ program, debianPackage string }

var (
	antiword     = converter{"antiword", "antiword"}
	mobitool     = converter{"mobitool", "libmobi-tools"}
	ebookConvert = converter{"ebook-convert", "calibre"}
	djvutxt      = converter{"djvutxt", "djvulibre-bin"}
)

func (c converter) isInstalled() bool {
	_, err := exec.LookPath(c.program)
	return err == nil
}

func (c converter) missing() error { return read.WithoutProgram(c.program, c.debianPackage) }

// A conversion is the reading of one document by converters. They see only a folder of its own.
type conversion struct {
	*job
	source content
	dir    string
}

// convert reads a format that needs a converter, if that was asked for.
func (j *job) convert(format filetype.Format, c content, head []byte) error {
	if !j.file.Convert {
		return filetype.Refuse(c.name, head)
	}
	return j.withWhole(c, func(c content) error {
		dir, err := os.MkdirTemp("", "concord-")
		if err != nil {
			return err
		}
		defer os.RemoveAll(dir)
		v := &conversion{job: j, source: c, dir: dir}
		switch format {
		case filetype.DjVu:
			return v.readDjVu()
		case filetype.MOBI, filetype.AZW3:
			return v.readMOBI(format)
		default:
			return v.readDOC(format, head)
		}
	})
}

// put writes a file for a converter to read. Its name is ours, so it cannot be taken for a flag.
func (v *conversion) put(name string, content io.Reader) error {
	file, err := os.Create(filepath.Join(v.dir, name))
	if err != nil {
		return err
	}
	_, err = io.Copy(file, content)
	return errors.Join(err, file.Close())
}

func (v *conversion) putSource(name string) error {
	return v.put(name, io.NewSectionReader(v.source.whole, 0, v.source.whole.Size()))
}

const errWritesTooMuch limitError = "converting it gives over 256 MiB of text, or over 1,000 times its size and past 64 MiB, which is the limit"

// run runs a converter within the limits of time and size. It returns what the program has printed, even if the
// program has then failed, and its complaints on one line. Past a limit it returns no output.
func (v *conversion) run(c converter, args ...string) (output []byte, complaint string, err error) {
	if !c.isInstalled() {
		return nil, "", c.missing()
	}
	size := v.source.whole.Size()
	limit := 2 * v.limits.timeFor(size)
	ctx, stopTimer := context.WithTimeoutCause(v.ctx, limit, limitError(fmt.Sprintf("%s took over %v, which is the time limit", c.program, limit)))
	defer stopTimer()
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	room := min(v.limits.sizeFor(size), v.room.Load())
	go watchFolder(ctx, v.dir, size+room, func() { cancel(errWritesTooMuch) })

	const longestComplaint = 64 << 10
	stdout := &boundedBuffer{room: min(room, maxHeld), overflow: func() { cancel(errWritesTooMuch) }}
	stderr := &boundedBuffer{room: longestComplaint, overflow: func() {}}
	cmd := exec.CommandContext(ctx, c.program, args...)
	cmd.Dir = v.dir
	cmd.Env = append(cmd.Environ(), "LC_ALL=C.UTF-8", "TMPDIR="+v.dir, "CALIBRE_TEMP_DIR="+v.dir, "CALIBRE_CONFIG_DIRECTORY="+v.dir)
	cmd.Stdout = stdout
	cmd.Stderr = stderr
	cmd.WaitDelay = time.Second
	v.clock.pause(func() { err = runWithChildren(cmd) })
	if ctx.Err() != nil {
		return nil, "", context.Cause(ctx)
	}
	v.room.Add(-int64(len(stdout.held)))
	complaint = lastLine(stderr.held)
	if err != nil && complaint != "" {
		err = fmt.Errorf("%s failed (%w): %s", c.program, err, complaint)
	} else if err != nil {
		err = fmt.Errorf("%s failed (%w)", c.program, err)
	}
	return stdout.held, complaint, err
}

// lastLine returns the last line that has text, which is where a program says why it has stopped.
func lastLine(text []byte) string {
	text = bytes.TrimSpace(text)
	return title(string(text[bytes.LastIndexByte(text, '\n')+1:]))
}

// A boundedBuffer keeps what fits in its room, and calls overflow for the rest.
type boundedBuffer struct {
	held     []byte
	room     int64
	overflow func()
}

func (b *boundedBuffer) Write(p []byte) (int, error) {
	if int64(len(b.held)+len(p)) > b.room {
		b.overflow()
	} else {
		b.held = append(b.held, p...)
	}
	return len(p), nil
}

// watchFolder calls overflow if the files in a folder outgrow a size before the context ends.
func watchFolder(ctx context.Context, dir string, most int64, overflow func()) {
	for ticks := time.Tick(100 * time.Millisecond); ; {
		select {
		case <-ctx.Done():
			return
		case <-ticks:
		}
		var size int64
		// The walk cannot fail: a file that has gone takes no room.
		_ = filepath.Walk(dir, func(_ string, info fs.FileInfo, err error) error {
			if err == nil && !info.IsDir() {
				size += info.Size()
			}
			return nil
		})
		if size > most {
			overflow()
		}
	}
}
