package meaning

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strings"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/text/clause"
)

// fusionDepth is how many documents each ranking contributes, unless more are wanted.
const fusionDepth = 100

// bestDocuments ranks documents by the mean of two scores, one by words and one by meaning. Each is first scaled to run
// from 1 for the best to 0 for the hundredth. This is CombSUM (Fox and Shaw, 1994).
func bestDocuments(ctx context.Context, ix Index, d Description, q api.RankQuery) (api.Ranking, error) {
	limit := q.Limit
	q.Limit = max(limit, fusionDepth)
	ranking, err := ix.Nearest(ctx, d, q)
	if err != nil {
		return ranking, err
	}
	q.Text = clause.WithoutOperators(q.Text)
	q.Meaning, q.Embedder, q.Stats = false, nil, nil
	byWords, err := ix.Rank(ctx, q)
	if err != nil {
		return ranking, err
	}
	var fused []api.Passage
	places := map[string]int{} // A document shows the passage of the first ranking that has it.
	add := func(reason string, passages []api.Passage) {
		for _, p := range passages {
			points := scaled(p.Score, passages) / 2
			place, isListed := places[p.Document.Path]
			if !isListed {
				place = len(fused)
				places[p.Document.Path] = place
				p.Score, p.Shares = 0, nil
				fused = append(fused, p)
			}
			fused[place].Score = rounded(fused[place].Score + points)
			fused[place].Shares = append(fused[place].Shares, api.Share{Reason: reason, Points: rounded(points)})
		}
	}
	add(meaningReason, ranking.Passages)
	add("(words)", byWords.Passages)
	slices.SortFunc(fused, func(a, b api.Passage) int {
		return cmp.Or(cmp.Compare(b.Score, a.Score), strings.Compare(a.Document.Path, b.Document.Path))
	})
	ranking.Passages = fused[:min(len(fused), limit)]
	return ranking, nil
}

// scaled returns where a score lies between the hundredth of a ranking, or else 0, and its best.
func scaled(score float64, ranking []api.Passage) float64 {
	var least float64
	if len(ranking) >= fusionDepth {
		least = ranking[fusionDepth-1].Score
	}
	if best := ranking[0].Score; score < best {
		return max(score-least, 0) / max(best-least, math.SmallestNonzeroFloat32)
	}
	return 1
}
