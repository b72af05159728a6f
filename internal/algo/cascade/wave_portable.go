//go:build !amd64 || purego

package cascade

func (w *wave) begin(text []byte, count int, table flagTable, mask uint64) (alive int) {
	return w.beginPortable(text, count, table, mask)
}

func (w *wave) advance(text []byte, count int, table flagTable, mask uint64) (alive, ending int) {
	return w.advancePortable(text, count, table, mask)
}

func hasFastGathers() bool { return false }
