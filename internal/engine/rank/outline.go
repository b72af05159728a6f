package rank

import (
	"errors"

	"github.com/concord-search/concord/internal/text/clause"
)

// An Outline is a [Plan] as plain data. It lets an index on another machine rank by a plan that
// was made from the words of all the indexes.
type Outline struct {
	Terms      []termOutline
	Typed      [][2]int // Each element is a term's number and its position in the query.
	ByDocument bool
}

type termOutline struct {
	Text, Phrase string
	Role         clause.Role
	Shares       []float64 // Each sense has a share and a count.
	Counts       []int64
	Forms        map[string]uint8
	Uncounted    bool
	Corrections  []string
	Needles      []string
	LastWords    []int // Each needle has the offset of its last token.

	// The rest are sent only if they are used, and a shard that does not know one refuses the query.

	Exact *exactSpelling `cbor:",omitempty"`
	// IsStrict is set if the phrase has more to match than letters.
	IsStrict bool `cbor:",omitempty"`
}

// Outline returns the outline of the plan.
func (p *Plan) Outline() Outline {
	o := Outline{ByDocument: p.byDocument}
	for _, w := range p.typed {
		o.Typed = append(o.Typed, [2]int{w.term, w.place})
	}
	for _, t := range p.terms {
		own := termOutline{Text: t.text, Role: t.role, Forms: t.forms, Uncounted: t.uncounted, Corrections: t.corrections, Exact: t.exact}
		if t.phrase != nil {
			own.Phrase = t.phrase.typed
			own.IsStrict = !clause.IsPlain(own.Phrase)
		}
		for _, s := range t.senses {
			own.Shares = append(own.Shares, s.share)
			own.Counts = append(own.Counts, s.count)
		}
		for _, n := range t.needles {
			own.Needles = append(own.Needles, n.text)
			own.LastWords = append(own.LastWords, n.lastWord)
		}
		o.Terms = append(o.Terms, own)
	}
	return o
}

var errOutline = errors.New("the outline of the plan is malformed")

// Plan returns the plan that has this outline.
func (o *Outline) Plan() (*Plan, error) {
	p := &Plan{byDocument: o.ByDocument}
	for _, w := range o.Typed {
		if w[0] < 0 || w[0] >= len(o.Terms) {
			return nil, errOutline
		}
		p.typed = append(p.typed, typedWord{w[0], w[1]})
	}
	for i := range o.Terms {
		t, err := o.Terms[i].term()
		if err != nil {
			return nil, err
		}
		p.terms = append(p.terms, t)
	}
	return p, nil
}

func (o *termOutline) term() (*term, error) {
	if len(o.Shares) == 0 || len(o.Shares) != len(o.Counts) || len(o.Needles) != len(o.LastWords) {
		return nil, errOutline
	}
	t := &term{text: o.Text, role: o.Role, forms: o.Forms, uncounted: o.Uncounted, corrections: o.Corrections, exact: o.Exact}
	for i, share := range o.Shares {
		t.senses = append(t.senses, sense{share, o.Counts[i]})
	}
	for i, text := range o.Needles {
		n, err := newNeedle(text, o.LastWords[i])
		if err != nil {
			return nil, err
		}
		t.needles = append(t.needles, n)
	}
	if o.Phrase != "" {
		return t, t.setPhrase(o.Phrase)
	}
	return t, nil
}
