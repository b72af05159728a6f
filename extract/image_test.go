package extract

import (
	"bytes"
	"encoding/binary"
	"image"
	"image/jpeg"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/test/testkit"
)

func TestEachOrientationIsUndone(t *testing.T) {
	// Each is how a camera stores the picture "abc/def".
	for orientation, rows := range map[int]string{2: "cba/fed", 3: "fed/cba", 4: "def/abc", 5: "ad/be/cf", 6: "cf/be/ad", 7: "fc/eb/da", 8: "da/eb/fc"} {
		width := strings.Index(rows, "/")
		stored := &image.Gray{Pix: []byte(strings.ReplaceAll(rows, "/", "")), Stride: width, Rect: image.Rect(0, 0, width, 6/width)}
		if shown := turn(stored, orientation); string(shown.Pix) != "abcdef" || shown.Rect.Dx() != 3 {
			t.Errorf("orientation %d gave %q in rows of %d", orientation, shown.Pix, shown.Rect.Dx())
		}
	}
}

const exifOfUprightPhone = "MM\x00*\x00\x00\x00\x08\x00\x01\x01\x12\x00\x03\x00\x00\x00\x01\x00\x06\x00\x00\x00\x00\x00\x00"

func TestAPhotographIsTurnedUpright(t *testing.T) {
	var photo bytes.Buffer
	testkit.Must(t, jpeg.Encode(&photo, image.NewRGBA(image.Rect(0, 0, 30, 20)), nil))
	segment := append([]byte{0xFF, 0xE1, 0, byte(8 + len(exifOfUprightPhone))}, "Exif\x00\x00"+exifOfUprightPhone...)
	turned, err := upright(slices.Insert(photo.Bytes(), 2, segment...))
	testkit.Must(t, err)
	if size, _, err := image.DecodeConfig(bytes.NewReader(turned)); err != nil || size.Width != 20 || size.Height != 30 {
		t.Errorf("%+v, %v", size, err)
	}
}

func TestEachPageOfATIFFIsRecognisedAlone(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the stand-in for tesseract is a shell script")
	}
	// The stand-in prints the offset of the first directory, and fails on the second page as tesseract does.
	dir := t.TempDir()
	script := "#!/bin/sh\nat=$(od -An -tu1 -j4 -N1)\nif [ $at = 14 ]; then echo 'Error in pixReadFromTiffStream: no' >&2; else echo at $at; fi\n"
	testkit.Must(t, os.WriteFile(filepath.Join(dir, "tesseract"), []byte(script), 0o700))
	t.Setenv("PATH", dir+string(os.PathListSeparator)+os.Getenv("PATH"))
	t.Setenv("HOME", dir)
	t.Setenv("XDG_CACHE_HOME", dir)
	file := []byte("II*\x00\x08\x00\x00\x00")
	for _, next := range []uint32{14, 20, 999} {
		file = binary.LittleEndian.AppendUint32(append(file, 0, 0), next)
	}
	var text strings.Builder
	result, err := New().Extract(t.Context(), index.File{OCR: "eng", Content: io.NewSectionReader(bytes.NewReader(file), 0, int64(len(file)))}, &text)
	const loss = "broken TIFF: it breaks off after page 3; page 2: tesseract cannot decode it (no)"
	if text.String() != "at 8\n\nat 20\n" || result.Loss != loss || len(result.Marks) != 3 || err != nil {
		t.Errorf("%q, %+v, %v", &text, result, err)
	}
}

func FuzzTIFF(f *testing.F) {
	f.Add([]byte(exifOfUprightPhone))
	f.Fuzz(func(t *testing.T, data []byte) {
		exifOrientation(append([]byte("EXIF"), data...))
		file, ok := parseTIFF(data)
		if !ok {
			return
		}
		file.orientation()
		pages, _ := file.directories()
		for _, page := range pages {
			if alone, _ := io.ReadAll(file.only(page)); len(alone) < len(data) {
				t.Errorf("a page has %d of %d bytes", len(alone), len(data))
			}
		}
	})
}
