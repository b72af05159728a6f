package extract

import "testing"

func TestNumbersAreShownInTheirFormat(t *testing.T) {
	for _, c := range []struct{ code, stored, want string }{
		{"", "0.30000000000000004", "0.3"},
		{"General", "9780141439518", "9780141439518"},
		{"General", "-1.5E-5", "-0.000015"},
		{`General" kg"`, "1E+20", "1E+20 kg"},
		{"0.00", "1.005", "1.01"},
		{"0.00", "-0.001", "0.00"},
		{"0.00", "#DIV/0!", "#DIV/0!"},
		{"#,##0.0#", "-1234567.8", "-1,234,567.8"},
		{`0.0,,"M"`, "1250000", "1.3M"},
		{"0.0%", "0.256", "25.6%"},
		{"000-00-0000", "12345678", "012-34-5678"},
		{"0.00E+00", "99999", "1.00E+05"},
		{"##0.0E+0", "0.0123", "12.3E-3"},
		{"# ??/??", "3.14159", "3 14/99"},
		{"?/8", "1.25", "10/8"},
		{`_("$"* #,##0_);[Red]_("$"* \(#,##0\);"a;b";@`, "-1200", "$(1,200)"},
		{`0;0;"a;b"`, "0", "a;b"},
		{";;;", "1", ""},
		{`#,##0\ [$€-407]`, "5", "5 €"},
		{`[>=100]"many";[<0]"owes "0;0`, "-3", "owes 3"},
		{"yyyy-mm-dd hh:mm", "45366.99999999", "2024-03-16 00:00"},
		{"[$-409]dddd, d mmmm yy;@", "45366", "Friday, 15 March 24"},
		{"d-mmm-yyyy", "1", "1-Jan-1900"},
		{"h:mm AM/PM", "0.5", "12:00 PM"},
		{"[h]:mm:ss.00", "1.50001", "36:00:00.86"},
		{"yyyy", "1E+30", "1E+30"},
	} {
		if got := oneLine(parseNumberFormat(c.code).show(c.stored, false)); got != c.want {
			t.Errorf("%s in %s: got %q, want %q", c.stored, c.code, got, c.want)
		}
	}
}

func FuzzNumberFormat(f *testing.F) {
	f.Add(`[<5]#,##0.0#E+0%;[$€-1]# ?/?;[h]:mm:ss.0 A/P;"a"@_)`, "-12.5e3")
	f.Fuzz(func(t *testing.T, code, stored string) {
		format := parseNumberFormat(code)
		for _, shown := range []string{format.show(stored, false), format.show(daysOf(stored, true), true), format.showText(unescapeCell(stored))} {
			if len(shown) > 4096+2*len(stored) {
				t.Errorf("%q in %q takes %d bytes", stored, code, len(shown))
			}
		}
	})
}
