package typo

// The limit of a plausible slip.
const slipFloor, slipPerLetter = 100, 1

// Fitted returns the weights.
func Fitted() *Weights {
	return &Weights{2, 3, 4, 3, 4, 4, 1, 5, 2, 3, 4, 4, 5, 5, 6, 3, 4, 3, 4, 5, 7, 2, 3, 5, 2, 1, 0.5, 1, 0.5, 0.5, 0.3, 1}
}
