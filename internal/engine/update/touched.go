package update

import (
	"hash/crc32"
	"io"
	"slices"
	"sync"

	"github.com/concord-search/concord/internal/base/fanout"
	"github.com/concord-search/concord/internal/format/catalog"
	"github.com/concord-search/concord/internal/source/fspath"
)

// A digest tells whether the bytes of a file are still the same. It is two CRCs with different polynomials,
// since processors compute each at many gigabytes a second.
type digest struct {
	size             int64
	ieee, castagnoli uint32
}

var castagnoli = sync.OnceValue(func() *crc32.Table { return crc32.MakeTable(crc32.Castagnoli) })

// add takes bytes that were read at an offset. It uses only those that continue the bytes digested so far.
func (d *digest) add(data []byte, offset int64) {
	if known := d.size - offset; 0 <= known && known < int64(len(data)) {
		data = data[known:]
		*d = digest{d.size + int64(len(data)), crc32.Update(d.ieee, crc32.IEEETable, data), crc32.Update(d.castagnoli, castagnoli(), data)}
	}
}

// sum reads the rest of the file, and returns the digest of the whole.
func (f *watchedFile) sum(size int64) (uint64, error) {
	var err error
	if rest := size - f.digest.size; rest > 0 {
		const step = 128 << 10
		// The wrapper hides Discard's ReadFrom, which would read in small steps.
		_, err = io.CopyBuffer(struct{ io.Writer }{io.Discard}, io.NewSectionReader(f, f.digest.size, rest), make([]byte, min(rest, step)))
	}
	return uint64(f.digest.ieee)<<32 | uint64(f.digest.castagnoli), err
}

// compareTouched finds the files that differ from their documents only in the time at which their inodes
// changed, as after a chmod or a new hard link. If the bytes are the same, the documents take the new time.
func (u *update) compareTouched(entries []listed, members map[string]*archiveMembers) error {
	type touched struct {
		*listed
		documents []*document
	}
	var files []touched
	for i := range entries {
		entry := &entries[i]
		var documents []*document
		if h := members[entry.Path]; h != nil {
			documents = slices.Clip(h.documents)
		}
		if entry.own != nil && entry.own.Stamp != entry.Stamp {
			documents = append(documents, entry.own)
		}
		if len(documents) > 0 && entry.Err == nil && documents[0].wasTouched(entry.Stamp) {
			files = append(files, touched{entry, documents})
		}
	}
	return fanout.Each(u.ctx, u.Workers, len(files), func(_, i int) error {
		sum, err := u.digestOf(files[i].Path, files[i].Stamp.Size)
		for _, d := range files[i].documents {
			if err == nil && d.digest == sum && d.wasTouched(files[i].Stamp) { // Otherwise the file is read like any changed one.
				d.Stamp = files[i].Stamp
				d.restamped = true
			}
		}
		return nil
	})
}

func (d *document) wasTouched(now fspath.Stamp) bool {
	return d.Stamp != now && d.Stamp.Size == now.Size && d.Stamp.Modified == now.Modified && !d.put
}

func (u *update) digestOf(path string, size int64) (uint64, error) {
	file, err := u.open(path)
	if err != nil {
		return 0, err
	}
	defer file.Close()
	return (&watchedFile{file: file}).sum(size)
}

// applyRestamps gives the live documents, in their stored order, the change times that the notes have.
func (u *update) applyRestamps() {
	rest := u.stored.Restamps
	end := 0
	for i := 0; i < len(u.live) && len(rest) > 0; i++ {
		d := &u.live[i]
		for end += d.count(); len(rest) > 0 && rest[0].Document < end; rest = rest[1:] {
			d.Stamp.Changed = rest[0].Changed
			d.restamped = true
		}
	}
}

// restamps returns the change times to store. A run has one, at its first record.
func (u *update) restamps() (restamps []catalog.Restamp) {
	place := 0
	for i := range u.live {
		d := &u.live[i]
		if d.restamped {
			restamps = append(restamps, catalog.Restamp{Document: place, Changed: d.Stamp.Changed})
		}
		place += d.count()
	}
	return restamps
}
