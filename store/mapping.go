package store

import (
	"runtime/debug"

	"github.com/blevesearch/mmap-go"
)

// Map makes later reads copy from a memory map of each segment. The first touch of a mapped
// page costs several reads and every later one next to nothing, so it suits a snapshot
// that is searched many times. A segment that cannot be mapped is read as before.
//
// It is for Concord's own use. Package index calls it once an index has served many searches.
func (s *Snapshot) Map() {
	for _, segment := range s.manifest.segments {
		segment.mu.Lock()
		if segment.file != nil && segment.mapped == nil {
			segment.mapped, _ = mmap.Map(segment.file, mmap.RDONLY, 0)
		}
		segment.mu.Unlock()
	}
}

// copyMapped fills p from the map, and reports whether it could. It cannot if there is no map,
// or if touching it faults, as it does once the file has been cut short. The caller then reads
// the file, which names the cause.
func (s *Segment) copyMapped(p []byte, offset int64) (ok bool) {
	if offset > int64(len(s.mapped)-len(p)) {
		return false
	}
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() { ok = recover() == nil }()
	copy(p, s.mapped[offset:])
	return true
}
