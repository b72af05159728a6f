package update

import (
	"errors"
	"slices"
	"sync"

	"github.com/concord-search/concord/internal/base/fanout"
	"github.com/concord-search/concord/internal/format/catalog"
	"github.com/concord-search/concord/internal/format/segment"
	"github.com/concord-search/concord/internal/source/fspath"
	"github.com/concord-search/concord/internal/source/read"
)

// errRemoved is the outcome of a member that the user has taken out of the index.
var errRemoved = errors.New("removed")

// parcelSize is about how much text a worker passes on at a time.
const parcelSize = 1 << 20

// A parcel is the text of several small files, or part of a large one.
type parcel struct {
	text []byte
	ends []ending
}

// An ending is the end of a file within a parcel.
type ending struct {
	at     int
	record segment.Record
	err    error
}

// A packer is the io.Writer to which a worker writes text. It sends each parcel when it is full.
type packer struct {
	*parcel
	spare   *sync.Pool
	send    func(*parcel) error
	sendErr error
}

// end ends the current document.
func (p *packer) end(record segment.Record, err error) error {
	p.ends = append(p.ends, ending{len(p.text), record, err})
	const maxEnds = 4096 // An archive may have very many empty members.
	if len(p.ends) >= maxEnds && p.sendErr == nil {
		p.flush()
	}
	return p.sendErr
}

func (p *packer) Write(text []byte) (int, error) {
	for rest := text; len(rest) > 0; {
		if len(p.text) == parcelSize {
			p.flush()
		}
		if p.sendErr != nil {
			return 0, p.sendErr
		}
		n := min(len(rest), parcelSize-len(p.text))
		p.text, rest = append(p.text, rest[:n]...), rest[n:]
	}
	return len(text), nil
}

func (p *packer) flush() {
	p.sendErr = p.send(p.parcel)
	p.parcel, _ = p.spare.Get().(*parcel)
}

// ingest reads files on all workers and writes their texts, in order, to new segments.
func (u *update) ingest(files []segment.Origin) ([]document, error) {
	const openCost = 2 << 10 // Opening a file takes about as long as reading this much.
	const maxReaders = 16    // More readers would only wait for the one goroutine that writes.
	var tasks [][]segment.Origin
	var total, size int64
	first := 0
	for i, file := range files {
		total += file.Stamp.Size
		size += file.Stamp.Size + openCost
		if size >= parcelSize/2 || i == len(files)-1 {
			tasks = append(tasks, files[first:i+1])
			first = i + 1
			size = 0
		}
	}
	out := u.newOutput(u.words)
	defer out.analyzer.Wait()
	spare := &sync.Pool{New: func() any { return &parcel{text: make([]byte, 0, parcelSize)} }}
	var done int64
	err := fanout.Ordered(u.ctx, min(u.Workers, maxReaders), len(tasks), func(_, task int, send func(*parcel) error) error {
		p := &packer{spare: spare, send: send}
		p.parcel, _ = spare.Get().(*parcel)
		for _, file := range tasks[task] {
			if err := errors.Join(p.end(u.read(file, p)), u.ctx.Err()); err != nil {
				return err
			}
		}
		return send(p.parcel)
	}, func(p *parcel) (err error) {
		done += int64(len(p.text))
		if u.Progress != nil {
			u.Progress(min(done, total), total)
		}
		err = u.unpack(p, out)
		p.text, p.ends = p.text[:0], p.ends[:0]
		spare.Put(p)
		return err
	})
	if err == nil {
		err = u.sealLast(out)
	}
	return out.documents, err
}

// unpack writes a parcel to the output, and ends each document that ends in it.
func (u *update) unpack(p *parcel, out *output) error {
	from := 0
	for _, end := range p.ends {
		if _, err := out.Write(p.text[from:end.at]); err != nil {
			return err
		}
		from = end.at
		if end.record.Inner > 0 && slices.ContainsFunc(u.catalog.Removed, func(path string) bool { return fspath.Within(end.record.Path, path) }) {
			end.err = errRemoved
		}
		u.note(&end.record, end.err)
		if err := out.endDocument(&end.record, end.err == nil); err != nil {
			return err
		}
	}
	_, err := out.Write(p.text[from:])
	return err
}

// note records the outcome of reading one file, in the report or in the skips.
func (u *update) note(record *segment.Record, err error) {
	if record.Inner == 0 && (err == nil || errors.Is(err, read.ErrOnlyMembers)) {
		u.report.BytesRead += record.Stamp.Size
	}
	outcome := read.Outcome{Path: record.Path, Extracted: record.Extracted, Err: err}
	if skip, ok := outcome.Count(&u.report); ok && !errors.Is(err, errRemoved) {
		u.skips = append(u.skips, catalog.Skip{Origin: record.Origin, Reason: skip.Reason, Kind: skip.Kind, Versions: record.Versions})
	}
}
