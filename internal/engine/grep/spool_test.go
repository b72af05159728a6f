package grep

import (
	"bytes"
	"errors"
	"io"
	"testing"
	"testing/iotest"

	"github.com/concord-search/concord/internal/test/testkit"
)

func TestASpoolGoesOnInAFile(t *testing.T) {
	all := &spools{inMemory: maxSpooledInMemory - 3*spoolBlock}
	defer all.close()
	want, s := testkit.RandomBytes(1, 6*spoolBlock+7), &spool{spools: all}
	_, err := io.CopyBuffer(s, iotest.HalfReader(bytes.NewReader(want)), make([]byte, 70_001))
	testkit.Must(t, errors.Join(err, s.flush()))
	if got, err := io.ReadAll(io.NewSectionReader(s, 0, 1<<30)); err != nil || !bytes.Equal(got, want) || all.file == nil {
		t.Errorf("got %d bytes, %v; file %v", len(got), err, all.file)
	}
}
