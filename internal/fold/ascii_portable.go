//go:build purego || !amd64

package fold

func loosen(dst, src []byte, limit int, last byte) (read, written int) {
	return loosenPortable(dst, src, limit, last)
}
