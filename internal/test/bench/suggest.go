//go:build linux

package main

import (
	"fmt"
	"os"
	"slices"
	"strings"
)

func (b *bench) suggestions() {
	heading("Suggestions", "`query --suggest -f`", "misspellings", "right first", "right in five", "Concord", "`aspell -a`")
	for _, name := range []string{"wikipedia.tsv", "toefl.tsv"} {
		data, err := os.ReadFile(b.corpus("spelling/" + name))
		must(err)
		var typed, meant []string
		for line := range strings.Lines(string(data)) {
			wrong, right, _ := strings.Cut(strings.TrimSpace(line), "\t")
			typed, meant = append(typed, wrong), append(meant, strings.ToLower(right))
		}
		list := b.path("misspellings")
		must(os.WriteFile(list, []byte(strings.Join(typed, "\n")+"\n"), 0o600))
		query, offers := b.query(b.booksIndex(), "--suggest", "-f", list), map[string][]string{}
		for line := range strings.Lines(query.output()) {
			fields := strings.Split(line, "\t")
			offers[fields[0]] = append(offers[fields[0]], strings.ToLower(fields[1]))
		}
		var first, five float64
		for i := range typed {
			if place := slices.Index(offers[typed[i]], meant[i]); place == 0 {
				first, five = first+1, five+1
			} else if place > 0 {
				five++
			}
		}
		var aspell command
		if peer("aspell") != nil {
			aspell = command{"sh", "-c", `exec aspell -a -l en < "$0"`, list}
		}
		times, percent := race(nil, query, aspell), 100/float64(len(typed))
		row("`"+name+"`", grouped(int64(len(typed))), fmt.Sprintf("%.1f%%", first*percent), fmt.Sprintf("%.1f%%", five*percent), show(times[0]), show(times[1]))
	}
}
