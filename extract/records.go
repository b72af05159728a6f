package extract

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/source/filetype"
	"github.com/concord-search/concord/internal/source/records"
)

// mostBadRecords is how many records of one file are named as unreadable. The last of them counts the rest.
const mostBadRecords = 10

// readText reads a plain text, as records if it has some and they are wanted.
func (j *job) readText(c content, head []byte) error {
	if !j.wantsMembers() {
		return j.readPlain(c)
	}
	format := filetype.SniffRecords(c.name, head, j.file.Members.Records)
	if format == filetype.Plain {
		return j.readPlain(c)
	}
	err := j.readRecords(format, c)
	if errors.Is(err, records.ErrNoList) && c.sample == nil {
		return j.readPlain(c)
	}
	return err
}

// readRecords makes a member of each record. They do not count towards the limit on members, since each takes room in
// the file.
func (j *job) readRecords(format filetype.Format, c content) error {
	var sorter records.Sorter
	defer sorter.Close()
	var bad badRecords
	var good, last int
	splitter := records.NewSplitter(format, j.file.Members.Records, func(r *records.Record) error {
		last = r.Number
		if r.Err != nil {
			bad.add(j.name, r)
			return nil //nolint:nilerr // it is passed on after the good records
		}
		good++
		return sorter.Add(r)
	})
	out := j.out
	j.out = splitter
	err := j.readPlain(c)
	j.out = out
	if err == nil {
		err = splitter.Close()
	}
	switch {
	case err != nil && (good == 0 || !errors.Is(err, records.ErrTooLong)):
		return err
	case good == 0:
		return fmt.Errorf("no record can be read; record %d: %w", bad.named[0].Record, bad.named[0].Err)
	}
	// The loss of the rest is told as a bad record, since a file that fails is read again at every refresh.
	unread := bad.members()
	if err := j.survive("it and the rest of the file", err); err != nil {
		return err
	} else if loss := j.losses.String(); loss != "" {
		unread = append(unread, index.Member{Name: j.name, Record: last + 1, Err: errors.New(loss)})
		j.losses = losses{}
	}
	j.format(string(format))
	j.result.Fields = splitter.Fields()
	j.clock.pause(func() { j.fatal = j.endRecords(&sorter, unread) })
	j.result = index.Extracted{OnlyMembers: true}
	return j.fatal
}

// endRecords passes on the records. What holds for the file as a whole is said of the first alone, so that a report
// counts it once.
func (j *job) endRecords(sorter *records.Sorter, bad []index.Member) error {
	m := index.Member{Name: j.name, Extracted: j.result}
	err := sorter.Each(func(r *records.Record) error {
		m.Record = r.Number
		m.Title = title(string(r.Title))
		m.Author = title(strings.ReplaceAll(string(r.Author), "\n", "; "))
		if _, err := j.clock.out.Write(r.Text); err != nil {
			return err
		}
		err := j.file.Members.End(m)
		m.Extracted = index.Extracted{Format: m.Format, Encoding: m.Encoding}
		return cmp.Or(err, j.ctx.Err())
	})
	for i := 0; i < len(bad) && err == nil; i++ {
		err = j.file.Members.End(bad[i])
	}
	return err
}

// badRecords gathers the records of a file that cannot be read.
type badRecords struct {
	named []index.Member
	more  int
}

func (b *badRecords) add(file string, r *records.Record) {
	if len(b.named) == mostBadRecords {
		b.more++
		return
	}
	b.named = append(b.named, index.Member{Name: file, Record: r.Number, Err: r.Err})
}

func (b *badRecords) members() []index.Member {
	if b.more > 0 {
		last := &b.named[len(b.named)-1]
		last.Err = fmt.Errorf("%w; %d more after it cannot be read either", last.Err, b.more)
	}
	return b.named
}
