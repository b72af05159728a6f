package extract

import "bytes"

// unflow joins the lines of format=flowed text (RFC 3676) into paragraphs. A line that ends in a space
// goes on in the next one, if that is quoted as deeply. With delSp, that space is no part of the text.
func unflow(text []byte, delSp bool) []byte {
	const signatureSeparator = "-- "
	joined := make([]byte, 0, len(text))
	var softEnding []byte // The ending of the last line is held back if that line may go on.
	lastDepth := 0
	for line := range bytes.Lines(text) {
		line, ending := cutLineEnd(line)
		words := bytes.TrimLeft(line, ">")
		depth := len(line) - len(words)
		words = bytes.TrimPrefix(words, []byte(" ")) // The sender stuffs a space before a line that could be misread.
		isSeparator := string(words) == signatureSeparator
		if len(softEnding) == 0 || depth != lastDepth || isSeparator || len(words) == 0 {
			joined = append(joined, softEnding...)
			if depth > 0 {
				joined = append(joined, line[:len(line)-len(words)]...)
			}
		}
		lastDepth = depth
		softEnding = nil
		if bytes.HasSuffix(words, []byte(" ")) && !isSeparator {
			softEnding, ending = ending, nil
			if delSp {
				words = words[:len(words)-1]
			}
		}
		joined = append(append(joined, words...), ending...)
	}
	return append(joined, softEnding...)
}
