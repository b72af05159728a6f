package extract

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"
)

const secondsPerDay = 24 * 60 * 60

// sheetEpoch returns the moment, in Unix time, from which a workbook counts days.
func sheetEpoch(from1904 bool) int64 {
	if from1904 {
		return time.Date(1904, time.January, 1, 0, 0, 0, 0, time.UTC).Unix()
	}
	return time.Date(1899, time.December, 30, 0, 0, 0, 0, time.UTC).Unix()
}

// showDate shows a number of days as a date, a time or a duration.
func (s formatSection) showDate(days float64, from1904 bool) string {
	const mostDays, mostPlaces = 2_958_466, 3 // The last day is that of the year 9999.
	if math.Abs(days) >= mostDays {
		return showGeneral(days)
	}
	var text strings.Builder
	if days < 0 && s.find("[") >= 0 {
		text.WriteByte('-')
		days = -days
	}
	// Decimals of a second are rounded, and a time that shows none is rounded to the second.
	unit := math.Pow10(min(countTokens(s.tokens, '0'), mostPlaces))
	elapsed := int64(math.Round(days*secondsPerDay*unit) * 1000 / unit)
	moment := time.UnixMilli(sheetEpoch(from1904)*1000 + elapsed).UTC()
	if !from1904 && 1 <= days && days < 60 { // Day 60 is 29 February 1900, which only spreadsheets have.
		moment = moment.AddDate(0, 0, 1)
	}
	decimals := moment.Format(".000")[1:]
	for i, t := range s.tokens {
		switch t.kind {
		case '0':
			text.WriteString(decimals[:min(len(decimals), 1)])
			decimals = decimals[min(len(decimals), 1):]
		case elapsedToken:
			seconds := [...]int64{3600, 60, 1}[strings.IndexByte("hms", t.text[0])]
			fmt.Fprintf(&text, "%0*d", len(t.text), elapsed/1000/seconds)
		default:
			text.WriteString(s.showDatePart(i, moment))
		}
	}
	return text.String()
}

func (s formatSection) showDatePart(i int, moment time.Time) string {
	t := s.tokens[i]
	byWidth := func(layouts ...string) string { return moment.Format(layouts[min(len(t.text), len(layouts))-1]) }
	switch {
	case t.kind == 'y':
		return byWidth("06", "06", "2006")
	case t.kind == 'm' && len(t.text) <= 2 && s.isMinute(i):
		return byWidth("4", "04")
	case t.kind == 'm' && len(t.text) == len("mmmmm"):
		return moment.Format("Jan")[:1]
	case t.kind == 'm':
		return byWidth("1", "01", "Jan", "January")
	case t.kind == 'd':
		return byWidth("2", "02", "Mon", "Monday")
	case t.kind == 'h' && s.find("A") >= 0:
		return byWidth("3", "03")
	case t.kind == 'h':
		return fmt.Sprintf("%0*d", min(len(t.text), 2), moment.Hour())
	case t.kind == 's':
		return byWidth("5", "05")
	case t.kind == meridiemToken:
		return strings.Split(t.text, "/")[moment.Hour()/12]
	}
	return t.text
}

// isMinute reports whether an m stands for minutes, as it does after hours and before seconds.
func (s formatSection) isMinute(i int) bool {
	unitOf := func(t formatToken) byte {
		if t.kind == elapsedToken {
			return t.text[0]
		}
		return t.kind
	}
	isUnit := func(t formatToken) bool { return strings.IndexByte("ymdhs", unitOf(t)) >= 0 }
	if next := slices.IndexFunc(s.tokens[i+1:], isUnit); next >= 0 && unitOf(s.tokens[i+1+next]) == 's' {
		return true
	}
	for _, t := range slices.Backward(s.tokens[:i]) {
		if isUnit(t) {
			return unitOf(t) == 'h'
		}
	}
	return false
}

// daysOf returns a date or a time in ISO 8601 as the number that a workbook would store. Other text stays as it is.
func daysOf(text string, from1904 bool) string {
	for _, layout := range []string{"2006-01-02T15:04:05", time.DateOnly, time.TimeOnly} {
		moment, err := time.Parse(layout, strings.TrimSuffix(text, "Z"))
		if err != nil {
			continue
		}
		epoch := sheetEpoch(from1904)
		if layout == time.TimeOnly {
			epoch = moment.Truncate(secondsPerDay * time.Second).Unix()
		}
		return showGeneral(float64(moment.UnixMilli()-epoch*1000) / 1000 / secondsPerDay)
	}
	return text
}
