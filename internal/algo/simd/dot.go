package simd

// DotStep is what the length of the operands of Dot is a multiple of.
const DotStep = 16

// Dot returns the dot product of some signed bytes and as many weights. The caller sees that it fits.
func Dot(bytes []byte, weights []int16) int32 {
	if len(weights) == 0 {
		return 0
	}
	return dot(bytes[:len(weights)], weights)
}

func dotPortable(bytes []byte, weights []int16) int32 {
	var even, odd int32
	for i := 0; i < len(weights)-1; i += 2 {
		even += int32(int8(bytes[i])) * int32(weights[i])
		odd += int32(int8(bytes[i+1])) * int32(weights[i+1])
	}
	return even + odd
}
