package output

import (
	"encoding/binary"
	"math/bits"
	"strconv"
)

// appendNumber is [strconv.AppendInt] in base 10. It makes up to eight digits at once in a machine word, with no
// branch on how many there are.
func appendNumber(dst []byte, n int64) []byte {
	if n <= 0 || n > 99_999_999 {
		return strconv.AppendInt(dst, n, 10)
	}
	// Each step splits every group of digits in two, dividing by a multiplication and a shift.
	fours := uint64(n/10_000) | uint64(n%10_000)<<32
	hundreds := fours * 10486 >> 20 & 0x0000007F0000007F
	pairs := hundreds | (fours-100*hundreds)<<16
	tens := pairs * 103 >> 10 & 0x000F000F000F000F
	digits := tens | (pairs-10*tens)<<8

	leadingZeros := bits.TrailingZeros64(digits) / 8
	dst = binary.LittleEndian.AppendUint64(dst, (digits|0x3030303030303030)>>(8*leadingZeros))
	return dst[:len(dst)-leadingZeros]
}
