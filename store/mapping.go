package store

import (
	"errors"
	"runtime/debug"

	"github.com/blevesearch/mmap-go"
)

// Map makes later reads copy from a memory map of each segment. The first touch of a mapped
// page costs several reads and every later one next to nothing, so it suits a snapshot
// that is searched many times. A segment that cannot be mapped is read as before.
func (s *Snapshot) Map() {
	for _, segment := range s.manifest.segments {
		if segment.file == nil || segment.mapped.Load() != nil {
			continue
		}
		if mapped, err := mmap.Map(segment.file, mmap.RDONLY, 0); err == nil && !segment.mapped.CompareAndSwap(nil, &mapped) {
			_ = mapped.Unmap() // another call came first
		}
	}
}

// copyMapped reports false if the file must be read instead: it is not mapped, or touching the
// map faulted, as it does once the file has been cut short. The read then names the cause.
func (s *Segment) copyMapped(p []byte, offset int64) (ok bool) {
	mapped := s.mapped.Load()
	if mapped == nil || offset < 0 || offset > int64(len(*mapped)-len(p)) {
		return false
	}
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() { ok = recover() == nil }()
	copy(p, (*mapped)[offset:])
	return true
}

func (s *Segment) close() (err error) {
	if mapped := s.mapped.Swap(nil); mapped != nil {
		region := *mapped // Unmap clears its receiver, which a read may be looking at
		err = region.Unmap()
	}
	if s.file != nil {
		err = errors.Join(err, s.file.Close())
	}
	return err
}
