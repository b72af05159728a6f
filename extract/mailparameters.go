package extract

import (
	"maps"
	"slices"
	"strconv"
	"strings"
)

// parseMediaType parses a field such as Content-Type. Unlike package mime, it takes what it can from
// one that is malformed, and it decodes the parameters of RFC 2231 in any charset.
func parseMediaType(field string) (kind string, parameters map[string]string) {
	if field == "" {
		return "", nil
	}
	end := strings.IndexByte(field+";", ';')
	if equals := strings.IndexByte(field[:end], '='); equals >= 0 { // The first semicolon is missing.
		end = strings.LastIndexAny(field[:equals], " \t,") + 1
	}
	kind = strings.ToLower(strings.Trim(strings.Join(strings.Fields(withoutComment(field[:end])), ""), `",`))
	parameters = map[string]string{}
	extended := map[string]map[int]parameterSection{}
	for rest := field[end:]; rest != ""; {
		var name, value string
		name, value, rest = cutParameter(rest)
		name, suffix, isExtended := strings.Cut(name, "*")
		if !isExtended {
			if parameters[name] == "" {
				parameters[name] = value
			}
			continue
		}
		number, err := strconv.Atoi(strings.TrimSuffix(suffix, "*"))
		if err != nil { // The value is in one section.
			number = 0
		}
		if extended[name] == nil {
			extended[name] = map[int]parameterSection{}
		}
		extended[name][number] = parameterSection{value, suffix == "" || strings.HasSuffix(suffix, "*")}
	}
	for name, sections := range extended {
		if value := joinSections(sections); value != "" {
			parameters[name] = value
		}
	}
	return kind, parameters
}

// cutParameter cuts the first parameter off text.
func cutParameter(text string) (name, value, rest string) {
	name, text, _ = strings.Cut(text, "=")
	name = strings.TrimSpace(name)
	name = strings.ToLower(name[strings.LastIndexAny(name, "; \t,)")+1:])
	text = strings.TrimLeft(text, " \t")
	if value, rest, ok := cutQuoted(text); ok {
		return name, value, rest
	}
	end := unquotedEnd(text)
	value = text[:end]
	if !strings.Contains(name, "name") { // In the name of a file, brackets are seldom a comment.
		value = withoutComment(value)
	}
	return name, strings.Trim(value, " \t\""), text[end:]
}

// unquotedEnd returns where a value without quotes ends: at a semicolon, or before the next parameter.
func unquotedEnd(text string) int {
	lastSpace := -1
	for i := range len(text) {
		switch text[i] {
		case ';':
			return i
		case ' ', '\t':
			lastSpace = i
		case '?': // An encoded word has equals signs of its own.
			lastSpace = -1
		case '=':
			if lastSpace >= 0 && i > lastSpace+1 {
				return lastSpace
			}
		}
	}
	return len(text)
}

// cutQuoted cuts a quoted string off text. A backslash quotes only a quote or itself, since Windows paths have bare ones.
func cutQuoted(text string) (value, rest string, ok bool) {
	if !strings.HasPrefix(text, `"`) {
		return "", "", false
	}
	var unquoted []byte
	for i := 1; i < len(text); i++ {
		if text[i] == '"' {
			return string(unquoted), text[i+1:], true
		} else if text[i] == '\\' && i+1 < len(text) && (text[i+1] == '"' || text[i+1] == '\\') {
			i++
		}
		unquoted = append(unquoted, text[i])
	}
	return "", "", false
}

// withoutComment removes what lies between the first opening bracket and the last closing one.
func withoutComment(text string) string {
	start, end := strings.IndexByte(text, '('), strings.LastIndexByte(text, ')')
	if start < 0 || end < start {
		return text
	}
	return text[:start] + text[end+1:]
}

// A parameterSection is one numbered piece of a value, as in `filename*1*=%E9.txt`.
type parameterSection struct {
	text      string
	isEscaped bool
}

// joinSections joins the bytes of the sections in the order of their numbers, and then decodes their charset.
func joinSections(sections map[int]parameterSection) string {
	var label string
	var joined []byte
	for i, number := range slices.Sorted(maps.Keys(sections)) {
		section := sections[number]
		if !section.isEscaped {
			joined = append(joined, section.text...)
			continue
		}
		if pieces := strings.SplitN(section.text, "'", 3); i == 0 && len(pieces) == 3 { // charset'language'text
			label, section.text = strings.ToLower(pieces[0]), pieces[2]
		}
		joined = appendUnescaped(joined, []byte(section.text), '%')
	}
	return decodeLabelled(string(joined), label)
}
