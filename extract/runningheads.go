package extract

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// A runningHead is a line that recurs in the margins, with the first page that has it.
type runningHead struct {
	text string
	page int
}

// withoutRunningHeads returns the text of each page without its number and its running heads, which would
// break a phrase that runs on to the next page. It returns each different head too, so that none is lost.
func withoutRunningHeads(pages []pdfPage) (texts []string, heads []runningHead) {
	const leastForHead, leastForNumber = 3, 2 // A head, or a page number, must recur on this many pages.
	uses := map[string]int{}
	for n, page := range pages {
		for _, line := range page.margins {
			uses[line]++
			if shape, _ := shapeOf(line, n); shape != line {
				uses[shape]++
			}
		}
	}
	kept := map[string]bool{}
	for n, page := range pages {
		lines := strings.Split(page.text, "\n")
		for _, line := range page.margins {
			shape, isNumber := shapeOf(line, n)
			if uses[line] >= leastForHead {
				shape = line
			}
			at := slices.Index(lines, line)
			if lines[len(lines)-1] == line {
				at = len(lines) - 1
			}
			switch {
			case at < 0 || uses[shape] < leastForNumber || uses[shape] < leastForHead && !isNumber:
				continue
			case n == 0 && at == 0 && !isNumber: // This line is likely the title, and breaks no phrase.
				kept[shape] = true
				continue
			case !isNumber && !kept[shape]:
				kept[shape] = true
				heads = append(heads, runningHead{line, n + 1})
			}
			lines = slices.Delete(lines, at, at+1)
		}
		texts = append(texts, strings.Join(lines, "\n"))
	}
	return texts, heads
}

// shapeOf returns what a line with a page number has in common with such lines on other pages: its words, and how far
// that number is from the page's place in the file. The shape of any other line is the line itself.
func shapeOf(line string, page int) (shape string, isOnlyNumber bool) {
	words := strings.FieldsFunc(line, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	if len(words) == 1 && strings.Trim(words[0], "ivx") == "" {
		return "\x00roman", true
	}
	isPage := len(words) > 0 && strings.EqualFold(words[0], "page")
	for i, word := range words {
		number, err := strconv.Atoi(word)
		if err != nil || i > 0 && i < len(words)-1 && (i != 1 || !isPage) {
			continue
		} else if len(words) == 2 && i == 1 && !isPage && words[0] != strings.ToUpper(words[0]) { // The number in "Question 3" is not a page's.
			break
		}
		words[i] = fmt.Sprint("\x00", number-page)
		return strings.Join(words, " "), len(words) == 1 || isPage && len(words) <= len(strings.Fields("page 1 of 2"))
	}
	return line, false
}
