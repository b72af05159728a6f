package wordlist

import "math"

// A contingency is the 2×2 table of how often one item occurs inside a subcorpus and in the whole corpus.
type contingency struct {
	count, total     int64 // These count the item in the subcorpus and in the whole corpus.
	inside, allItems int64 // These count all items in the subcorpus and in the whole corpus.
}

// isAttracted reports whether the item is in the subcorpus more often than chance predicts.
func (c contingency) isAttracted() bool {
	return float64(c.count)*float64(c.allItems) > float64(c.total)*float64(c.inside)
}

// logLikelihood is G², after Dunning, "Accurate methods for the statistics of surprise and coincidence" (1993).
func (c contingency) logLikelihood() float64 {
	cell := func(seen, row, column int64) float64 {
		if seen == 0 {
			return 0
		}
		return float64(seen) * math.Log(float64(seen)*float64(c.allItems)/(float64(row)*float64(column)))
	}
	others, outside := c.allItems-c.total, c.allItems-c.inside
	sum := cell(c.count, c.total, c.inside) + cell(c.total-c.count, c.total, outside) +
		cell(c.inside-c.count, others, c.inside) + cell(outside-c.total+c.count, others, outside)
	return max(2*sum, 0) // Rounding can make the sum negative.
}

// mutualInformation is after Church and Hanks, "Word association norms, mutual information, and lexicography" (1990).
func (c contingency) mutualInformation() float64 {
	return math.Log2(float64(c.count) * float64(c.allItems) / (float64(c.total) * float64(c.inside)))
}

// logDice is after Rychlý, "A lexicographer-friendly association score" (2008).
func (c contingency) logDice(matches int64) float64 {
	return 14 + math.Log2(2*float64(c.count)/float64(matches+c.total))
}

// logRatio is after Hardie, "Log Ratio: an informal introduction" (2014). An item that never occurs outside the
// subcorpus is given a count of 0.5 there.
func (c contingency) logRatio() float64 {
	outside := max(float64(c.total-c.count), 0.5) / float64(c.allItems-c.inside)
	return math.Log2(float64(c.count) / float64(c.inside) / outside)
}
