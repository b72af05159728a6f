package extract

import (
	"bufio"
	"bytes"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"mime"
	"mime/quotedprintable"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/source/filetype"
	"github.com/concord-search/concord/internal/test/testkit"
)

const (
	mailHead     = "From: a@example.org\nTo: b@example.org\nSubject: notes\nMIME-Version: 1.0\n"
	mixedHead    = mailHead + "Content-Type: multipart/mixed; boundary=B\n\n"
	base64Field  = "Content-Transfer-Encoding: base64\n\n"
	base64Needle = base64Field + "bmVlZGxl\n"
	mboxEnvelope = "From a@example.org Thu Jan  2 00:00:00 2020\n"
	emlxTrailer  = "<?xml version=\"1.0\"?>\n<plist version=\"1.0\"><dict/></plist>\n"
)

// mailText returns the text of a mail after that of its attachments, each followed by its name in
// braces, and all the losses.
func mailText(t *testing.T, name, content string) (text, loss string) {
	t.Helper()
	var all strings.Builder
	end := func(m index.Member) error {
		fmt.Fprintf(&all, "{%s}\n", m.Name)
		loss += m.Loss
		return m.Err
	}
	file := index.File{Path: name, Content: io.NewSectionReader(strings.NewReader(content), 0, int64(len(content))), Members: &index.Members{End: end}}
	result, err := shared.Extract(t.Context(), file, &all)
	testkit.Must(t, err)
	return all.String(), loss + result.Loss
}

func TestMailThatProgramsReadHasNoLoss(t *testing.T) {
	const printable = mailHead + "Content-Transfer-Encoding: quoted-printable\n\n"
	for name, c := range map[string]struct{ mail, want string }{
		"two equals signs":        {printable + "see /?t=YQ==\nneedle\n", "YQ==\nneedle\n"},
		"bad escapes":             {printable + "a=ZZ =\x01 b=4\nnee= \t\r\ndle=", "a=ZZ =\x01 b=4\nneedle\n"},
		"a long line":             {printable + strings.Repeat("=C3=A9x", 30_000), strings.Repeat("éx", 30_000)},
		"base64 in padded pieces": {mailHead + base64Field + "bg==ZWU=\nZA==\nbGU", "\nneedle\n"},
		"base64 with debris":      {mailHead + base64Field + "bm!V l\n\nZG*xl\n", "\nneedle\n"},
		"base64 with a footer":    {mailHead + base64Needle + "\n-- \nThe list\nhelp\n", "needle\n-- \nThe list\nhelp\n"},
		"not base64 after all":    {mailHead + base64Field + "Here is a needle.\n", "Here is a needle.\n"},
		"uuencode":                {mailHead + "Content-Transfer-Encoding: x-uuencode\n\nbegin 644 a\n&;F5E9&QE\n`\nend\n", "\nneedle\n"},
		"control bytes":           {mailHead + "\n\x01\x02\x03\x04a\x05\x06\x07\x0eneedle", "needle"},
		"odd field names":         {mailHead + "X-Spam+Score: 1\nX-Old : 2\nX-" + strings.Repeat("y", 90) + ": 3\n" + base64Needle, "\nneedle\n"},
		"a stray header line":     {mailHead + "was never folded\n" + base64Needle, "was never folded\nContent-Transfer-Encoding: base64\n\nneedle\n"},
		"a bad last field":        {mixedHead + "--B\nContent-Type: message/rfc822\nX-\xe9: 1\n\n" + base64Needle + "--B--\n", "\nneedle\n"},
		"a long first line":       {"X-Long: " + strings.Repeat("a ", 5000) + "\n" + base64Needle, "\nneedle\n"},
		"a bad first line":        {"\n>From someone\n" + mailHead + base64Needle, "\nneedle\n"},
		"no blank line":           {mailHead + "a needle\n", "1.0\n\na needle\n"},
		"carriage returns":        {strings.ReplaceAll(mailHead+base64Needle, "\n", "\r"), "\nneedle\n"},
		"a bad part header":       {mixedHead + "--B\nContent-Type: text/plain;\ncharset=koi8-r\n\n\xc4\xc1\n--B\nbad\n" + base64Needle + "--B--\n", "\nда\nbad\nneedle\n"},
		"a part with no header":   {mixedHead + "--B\nNote: one\ntwo\n--B--\n", "Note: one\ntwo\n"},
		"unclosed parts":          {mixedHead + "--B\nContent-Type: multipart/mixed; boundary=BB\n\n--BB\n\none\n--B \t\n" + base64Needle, "\none\nneedle\n"},
		"a reused boundary":       {mixedHead + "--B\nContent-Type: multipart/mixed; boundary=B\n\n--B\n\none\n--B--\n--B\n" + base64Needle + "--B--", "\none\nneedle\n"},
		"a damaged delimiter":     {strings.TrimSuffix(mixedHead, "\n") + ";--B\n" + base64Needle + "--B\n" + base64Needle + "--B--\n", "\n;--B\nneedle\nneedle\n"},
		"a stray carriage return": {mixedHead + "--B\n\none\n\r--B\n" + base64Needle + "--B--\n", "\none\nneedle\n"},
		"a wrong boundary":        {mixedHead + "--C\n" + base64Needle + "--C--\n", "\nneedle\n"},
		"no boundary stated":      {mailHead + "Content-Type: multipart/mixed\n\n--C\n" + base64Needle + "--C--\n", "\nneedle\n"},
		"no boundary used":        {mixedHead + "MIME is a needle\n", "\nMIME is a needle\n"},
		"text around the parts":   {mixedHead + "one\n--B\n\ntwo\n--B--\nthree\n", "\none\ntwo\nthree\n"},
		"the notice about MIME":   {mixedHead + "This is a message in MIME format.\n\n--B\n\none\n--B--\n", "boundary=B\n\none\n"},
		"bad parameters":          {mailHead + "Content-Type: text/html (page) x=y;; junk; charset=koi8-r (Russian) a=\"\n\n<b>\xc4\xc1", "\nда\n"},
		"a digest":                {mailHead + "Content-Type: multipart/digest; boundary=B\n\n--B\n\nSubject: t\n" + base64Needle + "--B--\n", "\nneedle\n"},
		"an attached message":     {mixedHead + "--B\nContent-Type: message/rfc822\nContent-Disposition: attachment\n\n" + base64Needle + "--B--\n", "\nneedle\n{/attachment}"},
		"a name in sections": {
			mixedHead + "--B\nContent-Disposition: attachment; filename=x; filename*1*=%A8%D6%AA; filename*2=.txt;\n filename*0*=gb2312'zh'%CD\n\none\n--B--\n", "one{/通知.txt}",
		},
		"the name is text": {mixedHead + "--B\nContent-Type: text/plain; name*=iso-8859-1''caf%E9.txt\n\none\n--B--\n", "\ncafé.txt\n"},
		"flowed": {
			mailHead + "Content-Type: text/plain; format=flowed\n\none \ntwo\n>> three \n>> four \n> five\n From six \n\n-- \nme\n", "\none two\n>> three four \n> five\nFrom six \n\n-- \nme\n",
		},
		"flowed with delsp": {mailHead + "Content-Type: text/plain; format=Flowed; DelSp=Yes\n\na  \r\nnee \r\ndle\r\n", "\na needle\r\n"},
		"a long body":       {mailHead + "Content-Type: text/plain; charset=iso-8859-2\n\n" + strings.Repeat("plain words\n", sampleSize/10) + "\xbf\xf3\xb3\xe6", "words\nżółć"},
		"a long wide body":  {mailHead + "\n\xff\xfe" + strings.Repeat("a\x00\n\x00", sampleSize/3) + "\x34\x04\x30\x04", "a\nда"},
	} {
		if got, loss := mailText(t, "a.eml", c.mail); !strings.Contains(got, c.want) || loss != "" {
			t.Errorf("%s: got %.400q with loss %q, want %.100q", name, got, loss, c.want)
		}
	}
}

func TestAFlawInMailCostsOnlyItselfAndIsNamed(t *testing.T) {
	line := base64.StdEncoding.EncodeToString([]byte(strings.Repeat("word ", 12)[:57])) + "\n"
	damaged := base64Field + line + line[:40] + line[41:] + line + "bmVlZGxl\n"
	deep := mailHead
	for n := range 40 {
		deep += fmt.Sprintf("Content-Type: multipart/mixed; boundary=%d\n\n--%d\n", n, n)
	}
	for _, c := range []struct{ name, mail, loss string }{
		{"a.eml", mailHead + damaged, "the encoding of a body is damaged"},
		{"a.eml", mixedHead + "--B\nContent-Disposition: attachment\n" + damaged + "--B--\n", "its encoding in the mail is damaged"},
		{"a.mbox", mboxEnvelope + mailHead + "\n" + mboxEnvelope + mailHead + base64Needle + "I", "in message 2, the encoding"},
		{"a.eml", mixedHead + "--B\n\na needle and thr", "cut off"},
		{"a.emlx", "900\n" + mailHead + base64Needle, "cut off"},
		{"a.eml", mixedHead + "--B\n\n" + strings.Repeat("\x01\xfe\x80\x02", 50) + "\n--B\n" + base64Needle + "--B--\n", "not text"},
		{"a.eml", deep + "\nneedle\n", "32 deep"},
		{"a.eml", mailHead + "X-Long: " + strings.Repeat("a ", longestHeader) + "\n\nneedle\n", "1 MiB"},
	} {
		if got, loss := mailText(t, c.name, c.mail); !strings.Contains(got, "needle") || !strings.Contains(loss, c.loss) {
			t.Errorf("got %.300q with loss %q, want the loss %q", got, loss, c.loss)
		}
	}
}

func TestAFailedReadIsNotTheEndOfAMail(t *testing.T) {
	body := mixedHead + "--B\n" + base64Needle + "--B\nContent-Transfer-Encoding: quoted-printable\n\na=20b\n--B--\n"
	for format, whole := range map[filetype.Format]string{
		"mail": body, "mbox": mboxEnvelope + body + "\n" + mboxEnvelope + body, "emlx": fmt.Sprintln(len(body)) + body,
	} {
		for end := range len(whole) + 1 {
			var text strings.Builder
			j := &job{extraction: &extraction{Extractor: shared, ctx: t.Context(), clock: &clock{}}, out: &text}
			err := j.readMail(format, content{open: func() (io.Reader, error) {
				return io.MultiReader(strings.NewReader(whole[:end]), iotest.ErrReader(errors.New("bad disk"))), nil
			}})
			if err == nil || !strings.Contains(err.Error(), "bad disk") || strings.Contains(whole[:end], "ZGxl") && !strings.Contains(text.String(), "needle") {
				t.Fatalf("%s that fails after %q gave %q, %v", format, whole[:end], text.String(), err)
			}
		}
	}
}

func TestWhereAMessageBeginsInAnMbox(t *testing.T) {
	for between, isEnvelope := range map[string]bool{
		mboxEnvelope: true, "From \n": true, "From - \r\n": true, "From MAILER-DAEMON\n": true,
		"From a at example.org  Thu, 2 Jan 2020 00:00 +0100 (CET)\n": true, "From a Do Mär  2 00:00:00 2020\n": true,
		"From now on we meet at 10:30 by the mill.\n\n": false, mboxEnvelope + "is what it said.\n\n": false,
		"From Monday 6 January at 10:30 we are closed\nNote: this\nDate: then\n\n": false,
	} {
		got, result, err := extract(t, shared, "a", mboxEnvelope+mailHead+"\n>From one\n>>From two\n"+between+mailHead+base64Needle)
		isRead := strings.Contains(got, "needle") && len(result.Marks) == 2
		isKept := strings.Contains(got, between) && len(result.Marks) == 1
		if err != nil || isEnvelope && !isRead || !isEnvelope && !isKept || !strings.Contains(got, "\nFrom one\n>From two\n") {
			t.Errorf("%q gave %q, %v, %v", between, got, result.Marks, err)
		}
		if got, _, _ := extract(t, shared, "a", between+mailHead+base64Needle); isEnvelope && !strings.Contains(got, "needle") {
			t.Errorf("%q at the start gave %q", between, got)
		}
	}
}

func TestEmlxEndsBeforeItsPropertyList(t *testing.T) {
	const message = mailHead + "\na needle"
	for _, content := range []string{
		fmt.Sprintf("%-10d\n", len(message)) + message, "10\n" + message + "\n", "900\n" + message + "\n",
	} {
		if got, loss := mailText(t, "1.emlx", content+emlxTrailer); got != message+"\n" || loss != "" {
			t.Errorf("%q gave %q with loss %q", content, got, loss)
		}
	}
}

func TestAlternativesSayOnceWhatTheyShare(t *testing.T) {
	for _, c := range []struct{ plain, html, added string }{
		{"Good morning.\n\nView this online.", "<p>Good <b>morning</b>.<p>Your parcel has left.", "Your parcel has left.\n"},
		{"> It is *not*\n> far <https://example.org/a>, Ann's", "<p>It is <b>not</b> <a href=x>far</a>, Ann’s", ""},
		{"* one\n* two three", "<h1>two</h1><li>one<li>two three", "two\n"},
		{"again", "<p>again<p>again", "again\n"},
		{"no where $5 https://example.org/a", "<p>nowhere<p>€5<p>https://example.org/b", "nowhere\n€5\nhttps://example.org/b\n"},
		{strings.Repeat("a b\nc\n", 5000) + "d", strings.Repeat("<p>a b<p>c", 5000), ""},
		{"会议\n通知", "会议通知", ""},
	} {
		got, _ := mailText(t, "a.eml", mailHead+"Content-Type: multipart/alternative; boundary=B\n\n--B\n\n"+c.plain+
			"\n--B\nContent-Type: multipart/related; boundary=C\n\n--C\nContent-Type: text/html\n\n"+c.html+"\n--C--\n--B--\n")
		if _, body, _ := strings.Cut(got, "\n\n"); body != c.plain+"\n"+c.added {
			t.Errorf("%q and %q gave %q", c.plain, c.html, body)
		}
	}
}

func TestTokenIndexAgreesWithAScan(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	draw := func(n int) (tokens []uint64) {
		for range n {
			tokens = append(tokens, random.Uint64N(4)*24)
		}
		return tokens
	}
	for range 500 {
		unmatched := draw(random.IntN(40))
		x := newTokenIndex(slices.Clone(unmatched))
		x.effort = 1 << 20
		for range 20 {
			run := draw(1 + random.IntN(3))
			found := false
			for start := 0; !found && start+len(run) <= len(unmatched); start++ {
				if found = slices.Equal(unmatched[start:start+len(run)], run); found {
					copy(unmatched[start:], slices.Repeat([]uint64{1}, len(run)))
				}
			}
			if x.match(run) != found {
				t.Fatalf("%v in %v: want %v", run, x.tokens, found)
			}
		}
	}
}

func TestEncodedWords(t *testing.T) {
	for field, want := range map[string]string{
		"=?gb2312?B?u+HS6c0=?= =?GB2312?B?qNaq?=":           "会议通知",
		"=?utf-8*fr?q?d=C3?=\t=?utf-8?b?qXBhcnQ?= now":      "départ now",
		"a =?koi8-r?q?=C4?= =?iso-8859-1?q?=E9_?= b":        "a дé  b",
		"=?nonesuch?q?one?= and =?utf-8?q?=ZZ=0Atwo?=":      "one and =ZZ two",
		"=?utf-8?b?a?= =?utf-8?q?one?= =?x =?utf-8?q?never": "=?utf-8?b?a?=one =?x =?utf-8?q?never",
		"\xc4\xc1": "да",
	} {
		if got := decodeField(field, "koi8-r"); got != want {
			t.Errorf("%q gave %q, want %q", field, got, want)
		}
	}
}

func decodeAll(t *testing.T, encoded, encoding string) (string, *transferDecoder) {
	d := decodeTransfer(bufio.NewReader(strings.NewReader(encoded)), encoding)
	decoded, err := io.ReadAll(d)
	testkit.Must(t, err)
	return string(decoded), d
}

func TestBase64OfAnyWidthIsDecoded(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 3000 {
		data := make([]byte, random.IntN(400))
		for i := range data {
			data[i] = byte(random.Uint32())
		}
		width := 1 + random.IntN(100)
		var wrapped strings.Builder
		for rest := base64.StdEncoding.EncodeToString(data); rest != ""; rest = rest[min(width, len(rest)):] {
			wrapped.WriteString(rest[:min(width, len(rest))] + "\r\n")
		}
		if got, d := decodeAll(t, wrapped.String(), "base64"); got != string(data) || d.isDamaged || len(d.strays) > 0 {
			t.Fatalf("%q gave %q, %+v", wrapped.String(), got, d)
		}
	}
}

func FuzzTransferEncodings(f *testing.F) {
	f.Add("begin 644 a\n&;F5E9&QE\nend\nbg==ZWU=\n==\n=C3=\n")
	f.Fuzz(func(t *testing.T, data string) {
		var printable strings.Builder
		w := quotedprintable.NewWriter(&printable)
		w.Binary = true
		_, err := io.WriteString(w, data)
		testkit.Must(t, errors.Join(err, w.Close()))
		for encoding, encoded := range map[string]string{"quoted-printable": printable.String(), "base64": base64.StdEncoding.EncodeToString([]byte(data))} {
			if got, d := decodeAll(t, encoded, encoding); got != data || d.isDamaged {
				t.Errorf("%q in %s gave %q", encoded, encoding, got)
			}
			decodeAll(t, data, encoding)
		}
		decodeAll(t, data, "uuencode")
	})
}

func FuzzMailFields(f *testing.F) {
	f.Add("text/plain (a); name*0*=utf-8''%C3; name*1=\"b\\\"\" c==?utf-8?b?qQ?= =?big5?q?=A4?=")
	f.Fuzz(func(t *testing.T, value string) {
		parseMediaType(value)
		if got := decodeField(value, ""); !utf8.ValidString(got) {
			t.Errorf("%q gave %q", value, got)
		}
		if !utf8.ValidString(value) || strings.ContainsAny(value, "\x1b\r\n") {
			return
		}
		if _, got := parseMediaType(mime.FormatMediaType("text/plain", map[string]string{"name": value})); got["name"] != value {
			t.Errorf("the name %q came back as %q", value, got["name"])
		}
		if encoded := mime.BEncoding.Encode("utf-8", value); encoded != value && decodeField(encoded, "") != value {
			t.Errorf("%q came back as %q", value, decodeField(encoded, ""))
		}
	})
}

func FuzzFlowedAndAlternatives(f *testing.F) {
	f.Add([]byte("> one \n> two\n\n-- \n"), []byte("one two\nhttp://a. three\n"))
	f.Fuzz(func(t *testing.T, first, second []byte) {
		letters := func(text []byte) string {
			return strings.NewReplacer(" ", "", ">", "", "\r", "", "\n", "").Replace(string(text))
		}
		if got := unflow(first, true); letters(got) != letters(first) {
			t.Errorf("%q was unflowed to %q", first, got)
		}
		var a alternatives
		a.withoutShared(first, false)
		a.next()
		kept := a.withoutShared(second, true)
		known, _ := tokenize(bytes.Join([][]byte{first, kept}, []byte("\n")))
		wanted, _ := tokenize(second)
		for _, token := range wanted {
			if !slices.Contains(known, token) {
				t.Fatalf("after %q, %q was cut to %q", first, second, kept)
			}
		}
	})
}

// FuzzMail checks that nothing in one message of an mbox can cost the next.
func FuzzMail(f *testing.F) {
	for _, seed := range []string{sampleMail, mixedHead + "--C\n" + base64Needle, "90\n" + mailHead + base64Needle + emlxTrailer} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, mail string) {
		if got, _, err := extract(t, shared, "a", mboxEnvelope+"To: a\n"+mail+"\n\n"+mboxEnvelope+mailHead+base64Needle); err != nil || !strings.HasSuffix(got, "\nneedle\n\n") {
			t.Errorf("got %q, %v", got, err)
		}
		if got := withMembers(t, shared, index.File{Path: "a.emlx"}, "80\nTo: a\n"+mail); strings.Contains(got, "runtime error") {
			t.Error(got)
		}
	})
}

func BenchmarkMbox(b *testing.B) {
	const paragraph = "The ferry left at dawn, and the snow fell on the water all the way across.\n"
	mbox := strings.Repeat(mboxEnvelope+mailHead+"\n"+strings.Repeat(paragraph, 30)+"\n"+mboxEnvelope+sampleMail+"\n", 500)
	b.SetBytes(int64(len(mbox)))
	for b.Loop() {
		_, err := shared.Extract(b.Context(), index.File{Content: io.NewSectionReader(strings.NewReader(mbox), 0, int64(len(mbox)))}, io.Discard)
		testkit.Must(b, err)
	}
}
