package store

import (
	"context"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/concord-search/concord/internal/format/wire"
	"github.com/concord-search/concord/internal/source/fspath"
)

// Reading a whole index at each refresh would cost far more than the refresh. So a Writer notes the stamp of
// each segment that it knows to be sound, and the next verifies only those whose stamps have changed. Any
// program that writes to a file changes its stamp. A disk that rots does not, so a reader that fails
// changes the stamp itself.
//
// The notes are a list of id, size, modification time and change time, and then its checksum (4 bytes).
type verifiedStamps map[uint64]fspath.Stamp

func readVerified(dir string) (verifiedStamps, error) {
	path := filepath.Join(dir, verifiedName)
	own, _ := fspath.StampOf(path) // If this fails, no stamp is older, so none is trusted.
	data, err := readRegularFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	body := len(data) - 4
	if body < 0 || crc32.ChecksumIEEE(data[:body]) != binary.LittleEndian.Uint32(data[body:]) {
		return nil, &DamagedError{path, errChecksum}
	}
	stamps := decodeVerified(data[:body])
	// Clocks tick, and a file that was stamped in the same tick as the notes may have changed since.
	maps.DeleteFunc(stamps, func(_ uint64, s fspath.Stamp) bool { return max(s.Modified, s.Changed) >= own.Modified })
	return stamps, nil
}

func decodeVerified(data []byte) verifiedStamps {
	d := wire.NewDecoder(data)
	stamps := verifiedStamps{}
	for n := d.Int(); n > 0 && d.Err() == nil; n-- {
		id := d.Uint64()
		stamps[id] = fspath.Stamp{Size: d.Int64(), Modified: int64(d.Uint64()), Changed: int64(d.Uint64())}
	}
	return stamps
}

// Verify is [Segment.Verify], unless the file is as it was when a Writer last wrote or verified it: then it
// is trusted. Verify is safe for concurrent use.
//
// It is for Concord's own use.
func (w *Writer) Verify(ctx context.Context, s *Segment) (trusted bool, _ error) {
	now, err := fspath.StampOf(s.path)
	trusted = err == nil && w.verified[s.id] == now
	if !trusted {
		err = s.Verify(ctx)
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	if err == nil {
		w.sound[s.id] = now
	}
	return trusted, err
}

// Distrust makes [Writer.Verify] read every file, until the next [Writer.Restart].
//
// It is for Concord's own use.
func (w *Writer) Distrust() { w.verified = nil }

// noteVerified saves the stamps of the sound segments after a commit. It ignores errors, because
// without the notes the next Writer only has more to read.
func (w *Writer) noteVerified(segments []*Segment) {
	stamps := verifiedStamps{}
	for _, s := range segments {
		if known, ok := w.sound[s.id]; ok {
			stamps[s.id] = known
		} else if slices.Contains(w.sealed, s) {
			stamps[s.id], _ = fspath.StampOf(s.path)
		}
	}
	if w.verified != nil && maps.Equal(stamps, w.verified) {
		return
	}
	var e wire.Encoder
	wire.WriteList(&e, slices.Sorted(maps.Keys(stamps)), func(id uint64) {
		e.Uint64(id)
		e.Int64(stamps[id].Size)
		e.Uint64(uint64(stamps[id].Modified))
		e.Uint64(uint64(stamps[id].Changed))
	})
	_ = os.Remove(filepath.Join(w.dir, verifiedName)) // The file needs a new stamp even if its content is the same.
	_ = w.replace(verifiedName, binary.LittleEndian.AppendUint32(e, crc32.ChecksumIEEE(e)))
}

// suspect makes the next Writer verify the file, if this process may change its times.
func (s *Segment) suspect() {
	if !s.suspected.Swap(true) {
		_ = os.Chtimes(s.path, time.Time{}, time.Now())
	}
}
