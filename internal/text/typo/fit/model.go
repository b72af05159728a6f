package main

import (
	"math"
	"slices"
	"sync"

	"github.com/concord-search/concord/fuzzy"
	"github.com/concord-search/concord/internal/text/fold"
	"github.com/concord-search/concord/internal/text/typo"
)

// An example is a misspelling with its candidates. right is the index of the
// correct candidate, or -1 if none is.
type example struct {
	typed      string
	candidates []fuzzy.Word
	right      int
}

func (e example) costs(weights *typo.Weights) []float64 {
	typed := typo.NewTyped(weights, fold.Loose.String(e.typed), typo.HasCapital(e.typed))
	costs := make([]float64, len(e.candidates))
	for i, word := range e.candidates {
		costs[i] = typed.Slip(fold.Loose.String(word.Text)) + typed.Rarity(word.Count, typo.HasCapital(word.Text))
	}
	return costs
}

func accuracy(weights *typo.Weights, examples []example) float64 {
	right := 0
	for _, e := range examples {
		if costs := e.costs(weights); e.right >= 0 && slices.Index(costs, slices.Min(costs)) == e.right {
			right++
		}
	}
	return float64(right) / float64(len(examples))
}

// fit makes the right candidates as probable as it can, taking a candidate's probability
// to be in proportion to exp(-cost). While the alignments stay the same a cost is linear
// in the weights, so it alternates between aligning and fitting a linear model.
func fit(examples []example) *typo.Weights {
	examples = slices.DeleteFunc(slices.Clone(examples), func(e example) bool { return e.right < 0 })
	weights := new(typo.Weights)
	for i := range weights {
		weights[i] = 0.2
	}
	for range 4 {
		descend(weights, examples, slopes(weights, examples))
	}
	return weights
}

// slopes returns how the cost of each candidate of each example changes with each weight.
func slopes(fitted *typo.Weights, examples []example) [][]typo.Weights {
	const nudge = 1.0 / 2048
	// Where two alignments tie, nudging a weight of either would show no slope.
	weights := new(*fitted)
	for k := range weights {
		weights[k] += 0.02 * float32(math.Sqrt(float64(k+1)))
	}
	all := make([][]typo.Weights, len(examples))
	var group sync.WaitGroup
	for n, e := range examples {
		group.Go(func() {
			base := e.costs(weights)
			all[n] = make([]typo.Weights, len(base))
			for k := range weights {
				nudged := *weights
				nudged[k] += nudge
				for i, cost := range e.costs(&nudged) {
					all[n][i][k] = float32((cost - base[i]) / nudge)
				}
			}
		})
	}
	group.Wait()
	return all
}

// descend improves the weights by Newton's method, with slight L2
// regularisation, and keeps each weight at or above 0.
func descend(weights *typo.Weights, examples []example, slopes [][]typo.Weights) {
	const steps, sweeps, pull, damping = 12, 500, 0.2, 0.6
	for range steps {
		gradient, hessian := derivatives(weights, examples, slopes)
		// Solve for the step one weight at a time, which makes the bound easy to keep.
		var step vector
		for range sweeps {
			for k, w := range weights {
				slope := gradient[k] + pull*(float64(w)+step[k])
				for l := range step {
					slope += hessian[k][l] * step[l]
				}
				step[k] = max(step[k]-slope/(hessian[k][k]+pull), -float64(w))
			}
		}
		for k := range weights {
			weights[k] += float32(damping * step[k])
		}
	}
}

type vector [len(typo.Weights{})]float64

// derivatives returns the derivatives of the negative log probability of the right candidates.
func derivatives(weights *typo.Weights, examples []example, slopes [][]typo.Weights) (gradient vector, hessian [len(vector{})]vector) {
	addSquare := func(v *vector, factor float64) {
		for k := range v {
			for l := 0; l < len(v) && v[k] != 0; l++ {
				hessian[k][l] += factor * v[k] * v[l]
			}
		}
	}
	for n, e := range examples {
		var mean vector
		for i, p := range probabilities(weights, slopes[n]) {
			var v vector
			for k, slope := range &slopes[n][i] {
				v[k] = float64(slope)
				mean[k] += p * v[k]
			}
			addSquare(&v, p)
		}
		addSquare(&mean, -1)
		for k := range gradient {
			gradient[k] += float64(slopes[n][e.right][k]) - mean[k]
		}
	}
	return gradient, hessian
}

func probabilities(weights *typo.Weights, slopes []typo.Weights) []float64 {
	p := make([]float64, len(slopes))
	for i := range slopes {
		for k, slope := range &slopes[i] {
			p[i] += float64(slope * weights[k])
		}
	}
	least := slices.Min(p)
	sum := 0.0
	for i := range p {
		p[i] = math.Exp(least - p[i])
		sum += p[i]
	}
	for i := range p {
		p[i] /= sum
	}
	return p
}
