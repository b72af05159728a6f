package index

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/concord-search/concord/internal/test/testkit"
)

// The oracle answers a query from whole documents by the plainest means: no chunks,
// no sieve, no bit tricks.

func oracle(files map[string]string, q Query) (all []result) {
	seen := make([]int64, len(q.Patterns))
	for _, name := range slices.Sorted(maps.Keys(files)) {
		has := func(text string) bool { return len(plainMatches(files[name], text, q)) > 0 }
		if slices.ContainsFunc(q.Not, has) || slices.ContainsFunc(q.And, func(text string) bool { return !has(text) }) {
			continue
		}
		var each [][]result
		for _, pattern := range q.Patterns {
			each = append(each, plainMatches(files[name], pattern, q))
		}
		if q.Longest {
			each = plainLongest(each, q.Patterns)
		}
		for i := range each {
			for _, partner := range slices.DeleteFunc(append([]string{q.Near}, q.AlsoNear...), func(text string) bool { return text == "" }) {
				each[i] = plainNear(each[i], plainMatches(files[name], partner, q), max(q.Within, 0))
			}
		}
		if q.Invert || q.Lines {
			each = [][]result{plainLines(files[name], slices.Concat(each...), q.Invert)}
		}
		var found []result
		places := plainPlaces(files[name])
		for i, matches := range each {
			if q.PerDocument > 0 {
				matches = matches[:min(int64(len(matches)), q.PerDocument)]
			}
			for _, r := range matches {
				if seen[i]++; seen[i] > q.Offset && (q.Limit == 0 || seen[i] <= q.Offset+q.Limit) {
					r.name, r.pattern, r.text = name, i, files[name][r.start:r.end]
					r.line, r.column = places[r.start][0], places[r.start][1]
					found = append(found, r)
				}
			}
		}
		slices.SortStableFunc(found, func(a, b result) int { return cmp.Compare(a.start, b.start) })
		all = append(all, found...)
	}
	return all
}

// plainLongest goes through all the matches, best first, and keeps each that overlaps none that it has kept.
func plainLongest(each [][]result, patterns []string) [][]result {
	var all, kept []result
	for i, matches := range each {
		for _, m := range matches {
			m.pattern = i
			all = append(all, m)
		}
	}
	slices.SortStableFunc(all, func(a, b result) int {
		return cmp.Or(cmp.Compare(a.start, b.start), cmp.Compare(b.end, a.end), cmp.Compare(a.distance, b.distance))
	})
	var free int64
	for _, m := range all {
		if m.start >= free {
			kept, free = append(kept, m), m.end
		}
	}
	won := make([][]result, len(each))
	for i, pattern := range patterns {
		won[i] = slices.DeleteFunc(slices.Clone(kept), func(k result) bool { return patterns[k.pattern] != pattern })
	}
	return won
}

func plainLines(text string, matches []result, invert bool) (lines []result) {
	for _, at := range regexp.MustCompile(`\x{feff}?([^\r\n]*)(\r\n|\r|\n|$)`).FindAllStringSubmatchIndex(text, -1) {
		line := result{start: int64(at[0]), end: int64(at[3])}
		if at[0] == 0 {
			line.start = int64(at[2])
		}
		if line.start < int64(len(text)) && invert != slices.ContainsFunc(matches, func(m result) bool { return m.start <= line.end && m.end > line.start }) {
			lines = append(lines, line)
		}
	}
	return lines
}

// plainPlaces returns the line and column at each offset.
func plainPlaces(text string) [][2]int64 {
	places := make([][2]int64, len(text)+1)
	line, column := int64(1), int64(1)
	places[0] = [2]int64{line, column}
	for at := 0; at < len(text); {
		r, size := utf8.DecodeRuneInString(text[at:])
		for inner := 1; inner < size; inner++ { // The bytes of a character that is cut count one each.
			places[at+inner] = [2]int64{line, column + int64(inner)}
		}
		if r == '\n' || r == '\r' && !strings.HasPrefix(text[at:], "\r\n") {
			line, column = line+1, 1
		} else if at > 0 || r != '\ufeff' {
			column++
		}
		at += size
		places[at] = [2]int64{line, column}
	}
	return places
}

func plainNear(matches, partners []result, within int64) []result {
	return slices.DeleteFunc(matches, func(m result) bool {
		return !slices.ContainsFunc(partners, func(p result) bool {
			gap := max(p.start-m.end, m.start-p.end)
			return 0 <= gap && gap <= within
		})
	})
}

func plainFold(text string, q Query) (string, []int) {
	switch {
	case q.Letters:
		return testkit.FoldLetters(text)
	case q.Loose:
		return testkit.Fold(text, testkit.LooseRune, true)
	case q.IgnoreCase:
		return testkit.Fold(text, testkit.CaseRune, false)
	}
	origins := make([]int, len(text)+1)
	for i := range origins {
		origins[i] = i
	}
	return text, origins
}

func plainMatches(text, pattern string, q Query) (found []result) {
	if q.Kind == Regexp {
		return plainExpression(text, pattern, q)
	}
	q.IgnoreCase = q.IgnoreCase || q.SmartCase && !strings.ContainsFunc(pattern, unicode.IsUpper)
	folded, origins := plainFold(text, q)
	want, _ := plainFold(pattern, q)
	add := func(from, to, distance int) {
		last, _ := utf8.DecodeLastRuneInString(folded[:to])
		next, _ := utf8.DecodeRuneInString(folded[to:])
		if (q.Loose || q.Letters) && (unicode.IsMark(next) || next/0x100 == 0x11 && (last < 0x1160 && last >= 0x1100 && next >= 0x1160 && next < 0x11A8 || last >= 0x1160 && last < 0x11A8 && next >= 0x11A8)) {
			return
		}
		if q.WholeWords && (from > 0 && origins[from] == origins[from-1] || origins[to] == origins[to-1]) {
			return
		}
		for origins[to] == origins[to-1] {
			to++
		}
		end := origins[to]
		if q.Letters { // it stops at the first character after its last letter that a reader sees
			for at, r := range text[origins[to-1]:end] {
				if at > 0 && testkit.LooseRune(r) != "" {
					end = origins[to-1] + at
					break
				}
			}
		}
		if (!q.WholeWords || testkit.IsWholeWord(text, origins[from], end)) && (!q.WholeLines || plainWholeLine(text, origins[from], end, q)) {
			found = append(found, result{start: int64(origins[from]), end: int64(end), distance: distance})
		}
	}
	if q.Kind == Literal {
		for at := range len(folded) {
			if strings.HasPrefix(folded[at:], want) {
				add(at, at+len(want), 0)
			}
		}
		return slices.Compact(found)
	}
	plainCandidates(folded, []rune(want), q, add)
	slices.SortFunc(found, func(a, b result) int {
		return cmp.Or(cmp.Compare(a.distance, b.distance), cmp.Compare(a.start, b.start), cmp.Compare(b.end, a.end))
	})
	var chosen []result
	for _, r := range found {
		if !slices.ContainsFunc(chosen, func(c result) bool {
			return c.start == r.start && c.end == r.end || q.Kind == Approximate && c.start < r.end && r.start < c.end
		}) {
			chosen = append(chosen, r)
		}
	}
	slices.SortFunc(chosen, func(a, b result) int { return cmp.Or(cmp.Compare(a.start, b.start), cmp.Compare(a.end, b.end)) })
	return chosen
}

func plainWholeLine(text string, from, to int, q Query) bool {
	before := text[strings.LastIndexAny(text[:from], "\r\n")+1 : from]
	if text[:from] == "\ufeff" {
		before = ""
	}
	after := text[to:]
	if end := strings.IndexAny(after, "\r\n"); end >= 0 {
		after = after[:end]
	}
	isSeen := func(r rune) bool {
		folded, _ := plainFold(string(r), q)
		return !q.Loose && !q.Letters || strings.Trim(folded, " ") != ""
	}
	return !strings.ContainsAny(text[from:to], "\r\n") && !strings.ContainsFunc(before, isSeen) && !strings.ContainsFunc(after, isSeen)
}

// plainCandidates fills the dynamic-programming table from every start.
func plainCandidates(text string, pattern []rune, q Query, add func(from, to, distance int)) {
	for from := range text {
		column := make([]int, len(pattern)+1)
		for i := range column {
			column[i] = i
		}
		length, different := 0, 0
		for at, r := range text[from:] {
			if length < len(pattern) && pattern[length] != r {
				different++
			}
			length++
			diagonal := column[0]
			column[0] = length
			for i, p := range pattern {
				if p != r {
					diagonal++
				}
				diagonal, column[i+1] = column[i+1], min(diagonal, column[i]+1, column[i+1]+1)
			}
			if to := from + at + utf8.RuneLen(r); q.Kind == Hamming && length == len(pattern) && different <= q.Edits {
				add(from, to, different)
			} else if q.Kind == Approximate && column[len(pattern)] <= q.Edits {
				add(from, to, column[len(pattern)])
			}
			if slices.Min(column) > q.Edits {
				break
			}
		}
	}
}

func plainExpression(text, pattern string, q Query) (found []result) {
	if q.WholeLines {
		pattern = "^(?:" + pattern + ")$"
	}
	if q.IgnoreCase {
		pattern = "(?i)" + pattern
	}
	re := regexp.MustCompile(pattern) // whose classes are those of Query.NoUnicode
	for _, line := range regexp.MustCompile("[^\r\n]+").FindAllStringIndex(text, -1) {
		if line[0] == 0 && strings.HasPrefix(text, "\ufeff") {
			line[0] = len("\ufeff")
		}
		for _, m := range re.FindAllStringIndex(text[line[0]:line[1]], -1) {
			if m[0] < m[1] {
				found = append(found, result{start: int64(line[0] + m[0]), end: int64(line[0] + m[1])})
			}
		}
	}
	return found
}
