package hint

import (
	"fmt"
	"slices"
	"strings"

	"github.com/concord-search/concord/index/api"
)

// condition tries a single search without the texts that must or must not go with it.
func (in *inquiry) condition() (*api.Hint, error) {
	text, ok := in.failedAlone()
	if !ok || in.conditions() == nil {
		return nil, nil
	}
	counts, err := in.count(withoutConditions(in.Query), []string{text})
	if counts[0] == 0 {
		return nil, err
	}
	message := fmt.Sprintf("%s is found (%d), but not with %s", quote(text), counts[0], strings.Join(in.conditions(), " "))
	return in.about(in.suspects, message), err
}

// conditions words the options that say what must, or must not, be beside the pattern.
func (in *inquiry) conditions() (given []string) {
	note := func(option string, texts ...string) {
		for _, text := range texts {
			if text != "" {
				given = append(given, in.option(option, text))
			}
		}
	}
	if in.Query.WholeLines {
		given = append(given, in.option("line-regexp", ""))
	}
	note("near", in.Query.Near)
	note("near", in.Query.AlsoNear...)
	note("and", in.Query.And...)
	note("not", in.Query.Not...)
	return given
}

func withoutConditions(q api.Query) api.Query {
	q.WholeLines = false
	q.Near = ""
	q.AlsoNear, q.And, q.Not = nil, nil, nil
	return q
}

// loose counts the suspects of a batch under loose folding. For a thorough inquiry it counts every pattern.
func (in *inquiry) loose() (*api.Hint, error) {
	wantsMore := in.Thorough && in.total > 0 && in.Query.Kind == api.Literal
	if in.Query.Loose || in.Query.Letters || !in.Batch && !wantsMore {
		return nil, nil
	}
	patterns := in.unmatched()
	count, atLeast := in.count, ""
	if wantsMore || in.Query.Longest && len(patterns) > 0 { // Under Longest, each pattern's count depends on the others.
		patterns = make([]int, len(in.Query.Patterns))
		for i := range patterns {
			patterns[i] = i
		}
	} else if in.isWorthEstimating(len(patterns)) {
		count, atLeast = in.countWholeWords, "at least "
	}
	retry := api.Retry{Loose: true}
	counts, err := count(retry.Apply(in.Query), in.texts(patterns))
	if err != nil {
		return nil, err
	}
	var more int64
	for n, count := range counts {
		more += count - in.found(patterns[n])
	}
	revived := slices.DeleteFunc(having(patterns, counts), func(i int) bool {
		_, isSuspect := slices.BinarySearch(in.suspects, i)
		return !isSuspect
	})
	in.explain(revived)
	option := in.option("loose", "")
	switch {
	case len(revived) == 0 && wantsMore && more > 0:
		return aboutAll(fmt.Sprintf("%s finds %d more", option, more), retry), nil
	case len(revived) == 0:
		return nil, nil
	}
	example := quote(in.Query.Patterns[revived[0]])
	if len(revived) == 1 {
		return aboutAll(fmt.Sprintf("%s1 pattern counts 0 and would not with %s: %s", atLeast, option, example), retry), nil
	}
	return aboutAll(fmt.Sprintf("%s%d patterns count 0 and would not with %s, such as %s", atLeast, len(revived), option, example), retry), nil
}
