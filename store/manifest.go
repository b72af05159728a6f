package store

// The format of a directory. What the root record and the sections hold is
// described in internal/format/catalog and internal/format/segment.
//
//	concord.lock            empty; locked by the Writer; marks the directory as ours
//	concord.manifest        the current state
//	concord.manifest.spare  a copy, from which a Writer repairs the manifest
//	concord.verified        which segments need not be verified again; see verified.go
//	concord.replica         empty; marks a copy of an index that is kept elsewhere
//	<id>.segment            a bbolt file; the id is random, in 16 hex digits
//
// Fixed-width numbers are little-endian, other records follow internal/format/wire, and
// checksums are CRC-32 (IEEE). A manifest is
//
//	"CONCORD\n", format version (4 bytes), body, checksum of all that (4 bytes)
//
// in every version, so that a newer format can be told from damage. The body is
// the root record (a string) and a list of segments:
//
//	segment  id, file size, checksum of the file, list of sections
//	section  name, size, chunk size, overlap, file offset of its table
//
// A segment has a bucket for each section. Under the 8-byte big-endian key i lies
// chunk i: the section from i*chunkSize on, for chunkSize+overlap bytes or to its
// end. It is stored as in internal/format/frames, with the salt seed + i*0x9E3779B1, where
// seed is the checksum of the segment's id (8 bytes) and the section's name.
//
// The bucket ".tables" has, under each section's name, the file offset of each chunk
// (8 bytes). With those a Reader needs no memory map, whose first touch of a page costs
// several times a read. Frames verify nowhere but in their own place, so a damaged table
// can only fail a good chunk. Every bucket has a padding value under "~", which stops
// bbolt from inlining it in a page that moves.
//
// The versions of the format:
//
//	1  the first
//	2  the same files; the root record and the sections say more, as their packages describe

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/concord-search/concord/internal/format/marker"
	"github.com/concord-search/concord/internal/format/wire"
)

// FormatVersion is the version of the format that this release writes. It reads all earlier
// ones too; [Snapshot.Format] tells which it has found.
const FormatVersion = 3

const (
	magic        = "CONCORD\n"
	lockName     = marker.Lock
	manifestName = marker.Manifest
	spareName    = marker.Spare
	replicaName  = marker.Replica
	verifiedName = "concord.verified"
	draftName    = "concord.manifest.draft"
	segmentExt   = ".segment"
	tablesBucket = ".tables"
)

type manifest struct {
	format   int
	root     []byte
	segments []*Segment // Their files are not open yet.
	encoded  []byte
}

func encodeManifest(root []byte, segments []*Segment) []byte {
	e := wire.Encoder(binary.LittleEndian.AppendUint32([]byte(magic), FormatVersion))
	e.Text(string(root))
	wire.WriteList(&e, segments, func(s *Segment) {
		e.Uint64(s.id)
		e.Int64(s.size)
		e.Int64(int64(s.checksum))
		wire.WriteList(&e, s.sections, func(section *Section) {
			e.Text(section.name)
			e.Int64(section.size)
			e.Int(section.layout.ChunkSize)
			e.Int(section.layout.Overlap)
			e.Int64(section.table)
		})
	})
	return binary.LittleEndian.AppendUint32(e, crc32.ChecksumIEEE(e))
}

func readManifest(dir, name string) (*manifest, error) {
	data, err := readRegularFile(filepath.Join(dir, name))
	if err != nil {
		return nil, err
	}
	return parseManifest(dir, name, data)
}

func parseManifest(dir, name string, data []byte) (*manifest, error) {
	path := filepath.Join(dir, name)
	body := len(data) - 4
	if body < len(magic)+4 || !bytes.HasPrefix(data, []byte(magic)) ||
		crc32.ChecksumIEEE(data[:body]) != binary.LittleEndian.Uint32(data[body:]) {
		return nil, &DamagedError{path, errChecksum}
	}
	version := binary.LittleEndian.Uint32(data[len(magic):])
	if version > FormatVersion {
		return nil, fmt.Errorf("the index in %s was %w: it has format %d and this release reads up to %d",
			dir, ErrNewerFormat, version, FormatVersion)
	}
	m, err := decodeManifest(dir, data[len(magic)+4:body])
	if err != nil {
		return nil, &DamagedError{path, err}
	}
	m.format = int(version)
	m.encoded = data
	return m, nil
}

func decodeManifest(dir string, body []byte) (*manifest, error) {
	d := wire.NewDecoder(body)
	m := &manifest{root: []byte(d.Text())}
	m.segments = wire.ReadList(d, func() *Segment {
		s := newSegment(dir, d.Uint64())
		s.size = d.Int64()
		s.checksum = uint32(d.Int64())
		s.sections = wire.ReadList(d, func() *Section {
			section := s.newSection(d.Text())
			section.size = d.Int64()
			section.layout = Layout{ChunkSize: d.Int(), Overlap: d.Int()}
			section.table = d.Int64()
			d.Require(section.size <= s.size && section.layout == section.layout.clamped())
			return section
		})
		return s
	})
	return m, d.Err()
}

// readCurrent reads the manifest of dir. Its error tells a manifest that was lost from one that was never written.
func readCurrent(dir string) (*manifest, error) {
	m, err := readManifest(dir, manifestName)
	if !errors.Is(err, fs.ErrNotExist) {
		return m, err
	}
	if _, err := os.Lstat(filepath.Join(dir, spareName)); errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%w in %s", ErrNotFound, dir)
	} else if err != nil {
		return nil, err
	}
	// The first commit may have landed between the two looks.
	m, err = readManifest(dir, manifestName)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, &DamagedError{filepath.Join(dir, manifestName), errMissing}
	}
	return m, err
}
