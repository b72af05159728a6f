package words

// A Tally counts the words of texts for one goroutine, in a table of its own that needs no lock. It passes
// the counts to its Counter whenever that table has grown large.
type Tally struct {
	counter *Counter
	sign    int64
	scanner Scanner
	table   Table
	numbers []uint32
	added   int // How many stretches the table has counted.
}

// Tally returns a Tally whose counts are multiplied by sign.
func (c *Counter) Tally(sign int64) *Tally {
	t := &Tally{counter: c, sign: sign}
	t.scanner.Use = t.add
	return t
}

// Write adds to the current text. It never fails.
func (t *Tally) Write(text []byte) (int, error) { return t.scanner.Write(text) }

// EndText ends the current text, so that its last word does not run on into the next.
func (t *Tally) EndText() { t.scanner.Flush() }

// Flush ends the current text, and passes the counts so far to the Counter.
func (t *Tally) Flush() {
	t.EndText()
	t.empty()
}

func (t *Tally) add(b *Batch) {
	const mostTexts, mostAdded = 80_000, 1 << 30
	t.numbers = t.table.Add(t.numbers[:0], b)
	t.added += len(t.numbers)
	if t.table.Len() > mostTexts || t.added > mostAdded {
		t.empty()
	}
}

func (t *Tally) empty() {
	t.counter.AddStretches(&t.table, t.table.Counts(), t.sign)
	t.table = Table{}
	t.added = 0
}
