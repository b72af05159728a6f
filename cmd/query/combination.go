package main

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
)

// checkCombination refuses flags that contradict each other, or that need another. Some that
// merely change nothing, such as -i with --suggest, were once accepted and so must stay so.
func (s *settings) checkCombination() error {
	f := s.flags
	actions := []string{"suggest", "complete", "ladder", "compare"}
	context := []string{"after-context", "before-context", "context"}
	layouts := append([]string{"kwic", "files-with-matches", "files-without-match", "by-file"}, context...)
	globs := []string{"glob", "include", "exclude", "exclude-dir"}
	grep := []string{"sort", "invert-match", "max-count", "only-matching", "files-without-match"}
	searching := []string{"regexp", "letters", "edits", "near", "and", "not", "matcher", "scan", "count", "stats"}
	errs := []error{
		f.Exclude("regexp", "letters", "edits"),
		f.Exclude("only-matching", append(context, "kwic", "invert-match")...),
		f.Exclude("invert-match", "kwic"),
		f.Exclude("sort", append(context, "count", "by-file", "files-with-matches", "files-without-match")...),
		f.Exclude("files-without-match", append(layouts, "count", "limit")...),
		f.Exclude("null", "json", "csv", "kwic"),
		f.Exclude("no-filename", "json", "csv", "kwic"),
		f.Exclude("json", append(context, "csv", "kwic")...),
		f.Exclude("csv", append(context, "kwic")...),
		f.Exclude("kwic", context...),
		f.Exclude("count", append(context, "kwic", "files-with-matches")...),
		f.Exclude("by-file", layouts...),
		f.Exclude("files-with-matches", layouts...),
		f.Exclude("compare", "matcher", "limit", "stats"),
		f.Exclude("ladder", append(globs, "limit", "file")...),
		f.Exclude("dictionary", append(globs, "index", "with")...),
		f.Exclude("rank", slices.Concat(actions, context, grep, []string{
			"regexp", "letters", "edits", "near", "and", "not", "matcher", "count", "kwic", "files-with-matches",
		})...),
	}
	for _, action := range actions {
		errs = append(errs, f.Exclude(action, slices.Concat(layouts, actions, grep)...))
		if action != "compare" {
			errs = append(errs, f.Exclude(action, searching...))
		}
	}
	lists := []string{"frequencies", "collocates", "keywords"}
	for _, list := range lists {
		errs = append(errs, f.Exclude(list, slices.Concat(lists, actions, layouts, []string{
			"rank", "count", "stats", "sort", "invert-match", "only-matching", "null", "no-filename",
		})...))
		if list != "collocates" {
			errs = append(errs, f.Exclude(list, append(searching, "pattern", "file", "max-count")...))
		}
	}
	errs = append(errs, f.Exclude("collocates", "ngram"))
	for _, flag := range []string{"ngram", "min-count", "stop"} {
		if f.Given(flag) && !s.listsWords() {
			errs = append(errs, fmt.Errorf("--%s needs --frequencies, --collocates or --keywords", flag))
		}
	}
	if s.keywords && !slices.ContainsFunc(globs, f.Given) {
		errs = append(errs, errors.New("--keywords needs -g, to choose the documents that are compared with the rest"))
	}
	for _, n := range []struct{ flag, needs, shown string }{
		{"hamming", "edits", "-k"}, {"within", "near", "--near"}, {"distance", "suggest", "--suggest"},
		{"span", "collocates", "--collocates"},
		{"language", "rank", "--rank"}, {"multiline", "regexp", "-E"}, {"no-unicode", "regexp", "-E"},
	} {
		if f.Given(n.flag) && !f.Given(n.needs) {
			errs = append(errs, fmt.Errorf("--%s needs %s", n.flag, n.shown))
		}
	}
	if s.dictionary != "" && !s.suggest && !s.complete && !s.ladder {
		errs = append(errs, errors.New("--dictionary needs --suggest, --complete or --ladder"))
	}
	return cmp.Or(errs...)
}
