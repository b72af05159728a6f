package extract

import (
	"bytes"
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"
	"time"
	"unicode/utf8"

	"golang.org/x/net/html"

	"github.com/concord-search/concord/internal/source/charset"
	"github.com/concord-search/concord/internal/source/filetype"
)

const (
	// longestSentence is the size past which a line ends with its cue, since automatic captions have no full stops.
	longestSentence = 400
	// tallestCue is the most lines that are held to be compared with the next cue.
	tallestCue = 16
	// longestRoll is the longest pause after which a caption may still roll up.
	longestRoll = 5 * time.Second
)

// cueTags matches ruby readings, the tags of both formats, times within a cue, and the codes that SRT has
// taken from SubStation Alpha. Other words in angle brackets are text.
var cueTags = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?i)<rt\b[^<]*|</?(?:[bciusv]|font|lang|ruby|rt|span|em|strong)(?:[.\s][^<>]*)?>|<\d+:[\d:.]+>|\{\\[^{}]*\}`)
})

// readSubtitles reads SRT or WebVTT.
func (j *job) readSubtitles(format filetype.Format, c content) error {
	j.format(string(format))
	text := &prose{out: j.out}
	parser := &cueParser{job: j, isWebVTT: format == filetype.WebVTT, transcript: transcript{text: text}}
	j.out = parser
	err := j.readPlain(c)
	j.out = text.out
	parser.finish()
	j.result.Marks = text.marks
	return cmp.Or(text.close(), err)
}

// A cue is some lines that are shown together.
type cue struct {
	start, end time.Duration
	lines      []string
}

// A cueParser is written the decoded text of subtitles. What lies between two cues counts as text of the first,
// since players allow blank lines in a cue.
type cueParser struct {
	job        *job
	isWebVTT   bool
	transcript transcript

	unended    []byte // It is the start of a line.
	afterCR    bool
	lineNumber int
	inBlock    bool   // The line before was not empty.
	inRemark   bool   // The block is a header, a comment or a style.
	label      string // This line is the number or the name of a cue if times follow, and else text.
	cue        cue
}

func (p *cueParser) Write(text []byte) (int, error) {
	for rest := text; len(rest) > 0; {
		end := bytes.IndexAny(rest, "\r\n")
		if end < 0 {
			p.unended = append(p.unended, rest...)
			break
		}
		p.unended = append(p.unended, rest[:end]...)
		if isSecondOfCRLF := p.afterCR && rest[end] == '\n' && len(p.unended) == 0; !isSecondOfCRLF {
			p.endLine()
		}
		p.afterCR = rest[end] == '\r'
		rest = rest[end+1:]
	}
	if len(p.unended) > longestToken {
		return 0, errLongToken
	}
	return len(text), p.transcript.text.err
}

func (p *cueParser) endLine() {
	line := strings.TrimPrefix(string(p.unended), charset.BOM) // Files that were joined have a mark each.
	p.unended = p.unended[:0]
	p.lineNumber++
	start, end, hasTimes := filetype.CueTimes(line)
	switch {
	case hasTimes:
		p.beginCue(start, end)
	case strings.TrimSpace(line) == "":
		if line == "" || !p.isWebVTT {
			p.inBlock = false
			p.inRemark = false
		}
		if p.isWebVTT {
			p.keepLabel()
		}
		return
	case p.inRemark:
	case p.isWebVTT && !p.inBlock && slices.Contains([]string{"WEBVTT", "NOTE", "STYLE", "REGION"}, strings.Fields(line)[0]):
		p.inRemark = true
	case (p.label != "" || !p.inBlock) && looksLikeTimes(line):
		p.job.lose("line %d: the times of a cue cannot be read", p.lineNumber)
		p.beginCue(p.cue.start, p.cue.end)
	case p.isWebVTT && !p.inBlock || !p.isWebVTT && filetype.IsCueNumber(line):
		p.keepLabel()
		p.label = line
	default:
		p.keepLabel()
		p.addLine(line)
	}
	p.inBlock = true
}

// looksLikeTimes reports whether a line has an arrow and is mostly figures, as damaged times are.
func looksLikeTimes(line string) bool {
	figures := 0
	for _, r := range line {
		if strings.ContainsRune("0123456789:", r) {
			figures++
		}
	}
	return strings.Contains(line, "->") && strings.Contains(line, ":") && figures*3 > len(line)
}

func (p *cueParser) beginCue(start, end time.Duration) {
	p.transcript.add(p.cue)
	p.cue = cue{start: start, end: end}
	p.label = ""
	p.inRemark = false
}

// keepLabel takes as text a line that no times have followed.
func (p *cueParser) keepLabel() {
	p.addLine(p.label)
	p.label = ""
}

func (p *cueParser) addLine(line string) {
	if strings.ContainsAny(line, `<\`) {
		line = cueTags().ReplaceAllString(line, "")
		for _, lineBreak := range []string{"<br>", "<br/>", "<br />", `\N`} {
			line = strings.ReplaceAll(line, lineBreak, " ")
		}
	}
	if line = oneLine(html.UnescapeString(line)); line == "" {
		return
	}
	if len(p.cue.lines) == tallestCue {
		p.transcript.write(p.cue.start, p.cue.lines)
		p.cue.lines = nil
	}
	p.cue.lines = append(p.cue.lines, line)
}

func (p *cueParser) finish() {
	p.endLine()
	p.keepLabel()
	p.transcript.add(p.cue)
}

// A transcript writes cues as running text, with a line for each run of cues that ends a sentence.
type transcript struct {
	text     *prose
	previous cue
	lineSize int
}

func (t *transcript) add(c cue) {
	if len(c.lines) > 0 {
		t.write(c.start, c.lines[rolledLines(t.previous, c):])
		t.previous = c
	}
}

// rolledLines returns how many lines at the top of a cue only stay on the screen from the cue before. The same cue
// after a pause is said again.
func rolledLines(before, c cue) int {
	pause := c.start - before.end
	if pause > longestRoll || c.start < before.start || pause > 0 && slices.Equal(before.lines, c.lines) {
		return 0
	}
	n := min(len(before.lines), len(c.lines))
	for !slices.Equal(before.lines[len(before.lines)-n:], c.lines[:n]) {
		n--
	}
	return n
}

func (t *transcript) write(start time.Duration, lines []string) {
	if len(lines) == 0 {
		return
	}
	if t.lineSize > 0 {
		t.text.verbatim(" ")
	}
	seconds := int(start / time.Second)
	t.text.beginSection(fmt.Sprintf("%02d:%02d:%02d", seconds/3600, seconds/60%60, seconds%60))
	words := strings.Join(lines, " ")
	t.text.verbatim(words)
	t.lineSize += len(words)
	last, _ := utf8.DecodeLastRuneInString(strings.TrimRight(words, `"'”’»」`))
	if t.lineSize > longestSentence || strings.ContainsRune(".!?。！？؟।♪])", last) && !strings.HasSuffix(words, "...") {
		t.text.endLine()
		t.lineSize = 0
	}
}
