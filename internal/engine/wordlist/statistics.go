package wordlist

import "math"

// A contingency says how often one item occurs inside some part of a corpus, and in all of it.
type contingency struct {
	count, total     int64 // of the item: inside, and in all
	inside, allItems int64 // the same of all items together
}

// isAttracted reports whether the item is inside more often than chance would have it.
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
	return max(2*sum, 0) // rounding can take it below
}

// mutualInformation is after Church and Hanks, "Word association norms, mutual information, and lexicography" (1990).
func (c contingency) mutualInformation() float64 {
	return math.Log2(float64(c.count) * float64(c.allItems) / (float64(c.total) * float64(c.inside)))
}

// logDice is after Rychlý, "A lexicographer-friendly association score" (2008).
func (c contingency) logDice(matches int64) float64 {
	return 14 + math.Log2(2*float64(c.count)/float64(matches+c.total))
}

// logRatio is after Hardie, "Log Ratio: an informal introduction" (2014). An item that is never outside
// is taken to be there half a time.
func (c contingency) logRatio() float64 {
	outside := max(float64(c.total-c.count), 0.5) / float64(c.allItems-c.inside)
	return math.Log2(float64(c.count) / float64(c.inside) / outside)
}
