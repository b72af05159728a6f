package filetype

import "testing"

func FuzzSniff(f *testing.F) {
	for _, seed := range []string{"<?xml?><!-- --><html>", "\xff\xfe<\x00h\x00", "BZh91AY&SY", "%PDF-1.4"} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, head []byte) {
		if byContent := Sniff("a", head); byContent != Plain && Sniff("a.txt", head) != byContent {
			t.Errorf("the name .txt hides that %q is %s", head, byContent)
		}
	})
}
