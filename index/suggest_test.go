package index

import (
	"slices"
	"strings"
	"testing"

	"github.com/concord-search/concord/internal/test/testkit"
)

const story = `The Tall Tree. A tall tree, a tall tree; an old trek. Natásha didn’t see the lighthouse keeper
on Green Island. NATÁSHA! Well, then: a well-known sea
shanty. spin_lock_irqsave 他住在南京路. Natásha’s people, peoples.`

func TestDidYouMeanOffersWhatASearchFinds(t *testing.T) {
	ix := indexOf(t, map[string]string{"story.txt": story}, Options{})
	for typed, want := range map[string]string{
		"natasha": "Natásha", "poeple": "people", "didnt": "didn’t", "didn't see": "didn’t see", "old tree": "old trek",
		"tal tre": "tall tree", "light house": "lighthouse", "GreenIsland": "Green Island", "thelighthouse": "the lighthouse",
		"well known": "well-known", "Well then": "Well, then", "wel then a well known": "Well, then: a well-known",
		"see the litehowse keeper": "see the lighthouse keeper", "sea the lighthouse keeper": "see the lighthouse keeper",
		"thelight housekeper": "", "teh lighthouse keepr": "the lighthouse keeper", "sea teh lighthouse": "see the lighthouse",
		"spin_lock_irqsve": "spin_lock_irqsave",
		"住在男京路":            "住在南京路", "在南路京": "在南京路", "他住南京路": "他住在南京路",
		"sea shanty": "", "a++": "", "old tuque": "", "xqzvw": "", "keeper tree": "", "北京": "", "\xff\xfe": "", "???": "",
	} {
		q := Query{Patterns: []string{typed}}
		offers, err := ix.DidYouMean(t.Context(), q, 3)
		testkit.Must(t, err)
		if got := append(offers, Suggestion{})[0].Text; got != want {
			t.Errorf("%q: got %v, want %q", typed, offers, want)
		}
		for _, offer := range offers {
			if q.Patterns = []string{offer.Text}; int64(len(results(t, ix, q))) != offer.Count {
				t.Errorf("%q: a search does not find %v", typed, offer)
			}
		}
	}
}

func TestManyTextsGetTheSuggestionsThatEachGetsAlone(t *testing.T) {
	ix := indexOf(t, map[string]string{"story.txt": story}, Options{})
	texts := slices.Repeat([]string{"poeple", "old tree", "GreenIsland", "tall tre", "ld tre", "xqzvw", "sea shanty", "atall"}, 8)
	together, err := ix.Suggest(t.Context(), texts, SuggestOptions{})
	testkit.Must(t, err)
	for i, text := range texts[:8] {
		if alone, err := ix.Suggest(t.Context(), []string{text}, SuggestOptions{}); err != nil || !slices.Equal(alone[0], together[i]) {
			t.Errorf("%q: %v alone, %v together; %v", text, alone, together[i], err)
		}
	}
}

func TestSuggestAndCompleteCountLooseWholeWords(t *testing.T) {
	ix := indexOf(t, map[string]string{"story.txt": story, "other.md": "peopled"}, Options{})
	lists, err := ix.Suggest(t.Context(), []string{"Natasha", "sea shanti", "peple"}, SuggestOptions{Distance: new(1)})
	testkit.Must(t, err)
	if want := []Suggestion{{Text: "Natásha", Count: 3, Distance: 0}, {Text: "sea shanty", Count: 1, Distance: 1}, {Text: "people", Count: 1, Distance: 1}}; !slices.Equal(slices.Concat(lists...), want) {
		t.Errorf("Suggest = %v", lists)
	}
	words, err := ix.Complete(t.Context(), "PEO", SuggestOptions{Limit: 1, Globs: []string{"*.md"}})
	if !slices.Equal(words, []Suggestion{{Text: "peopled", Count: 1, Distance: 4}}) {
		t.Errorf("Complete = %v, %v", words, err)
	}
}

func FuzzOnlyWhatExistsIsOffered(f *testing.F) {
	ix := indexOf(f, map[string]string{"story.txt": story}, Options{})
	for _, typed := range []string{"teh old light house, dont", "'\xff南 theold", "a tall", " ", "他住再南京", "+tal* -tre"} {
		f.Add(typed)
	}
	f.Fuzz(func(t *testing.T, typed string) {
		if (SuggestOptions{}).Validate([]string{typed}) != nil {
			t.Skip()
		}
		lists, err := ix.Suggest(t.Context(), []string{typed}, SuggestOptions{})
		testkit.Must(t, err)
		completions, err := ix.Complete(t.Context(), typed, SuggestOptions{})
		testkit.Must(t, err)
		for _, offer := range slices.Concat(lists[0], completions) {
			q := Query{Patterns: []string{offer.Text}, Loose: true, WholeWords: true}
			if offer.Count == 0 || int64(len(results(t, ix, q))) != offer.Count {
				t.Errorf("%q: a search does not find %v", typed, offer)
			}
		}
	})
}

func TestAPhraseIsCompletedToWhatOccurs(t *testing.T) {
	ix := indexOf(t, map[string]string{"story.txt": story}, Options{})
	for prefix, want := range map[string]string{
		"tall tr": "tall tree", "natasha didn": "Natásha didn’t", "known sea sh": "known sea shanty", "known sea ": "known sea shanty",
		"well then a we": "Well, then: a well", "spin_lock_i": "spin_lock_irqsave", "all tr": "", "tall x": "",
	} {
		completions, err := ix.Complete(t.Context(), prefix, SuggestOptions{})
		if got := append(completions, Suggestion{})[0].Text; got != want || err != nil {
			t.Errorf("%q: got %v, want %q; %v", prefix, completions, want, err)
		}
	}
}

func TestKeywordsAreCorrectedInTheLightOfEachOther(t *testing.T) {
	ix := indexOf(t, map[string]string{
		"a.txt": "The whale sank the boat with one blow, and the whale swam on.",
		"b.txt": strings.Repeat("A coat. ", 40) + "A coat of wool with a collar. The boot is wet.",
	}, Options{})
	for typed, want := range map[string]Suggestion{
		"whale zoat blow":       {Text: "whale boat blow", Count: 1, Distance: 1},
		"zoat":                  {Text: "coat", Count: 41, Distance: 1},
		"+whael zoat* -collar":  {Text: "+whale zoat* -collar", Count: 1, Distance: 1},
		"whale boot blow sank":  {Text: "whale boat blow sank", Count: 1, Distance: 1},
		"wool whale collar":     {Text: "wool whale collar", Count: 1},
		"whale qqqqqqqqqq blow": {},
	} {
		lists, err := ix.Suggest(t.Context(), []string{typed}, SuggestOptions{Keywords: true})
		if got := append(lists[0], Suggestion{})[0]; got != want || err != nil {
			t.Errorf("%q: got %v, want %v; %v", typed, lists[0], want, err)
		}
	}
}

func TestAMistypedPrefixIsCompletedAfterTheExactOnes(t *testing.T) {
	ix := indexOf(t, map[string]string{"story.txt": story}, Options{})
	for prefix, want := range map[string][]string{
		"trek": {"trek", "tree"}, "ligth": {"lighthouse"}, "the lihgth": {"the lighthouse"}, "old tree": {"old trek"}, "lgith": nil,
	} {
		completions, err := ix.Complete(t.Context(), prefix, SuggestOptions{Distance: new(1)})
		if !slices.EqualFunc(completions, want, func(s Suggestion, text string) bool { return s.Text == text }) || err != nil {
			t.Errorf("%q: got %v, want %q; %v", prefix, completions, want, err)
		}
	}
	if _, err := ix.Complete(t.Context(), "tre", SuggestOptions{Distance: new(2)}); err == nil {
		t.Error("a distance of 2 was not refused")
	}
}

func TestTextInAnotherAlphabetIsCorrected(t *testing.T) {
	text := "Князь Андрей, любовь и жизнь. Щука ещё. Україна, Харків. Η θάλασσα του Οδυσσέα, μπαμπάς. שלום עולם. سلام. The whale, a queen. Nett " +
		strings.Repeat("нет ", 500)
	ix := indexOf(t, map[string]string{"world.txt": text}, Options{})
	for typed, want := range map[string]string{
		"ryzpm": "Князь", "k.,jdm": "любовь", "k.,jdmm": "любовь", "k.,jdm b ;bpym": "любовь и жизнь", "ryzpm fylhtqq": "Князь Андрей",
		"{fhrsd": "Харків", "u;alassa": "θάλασσα", "akuo guko": "שלום עולם", "sbl": "سلام",
		"црфду": "whale", "Еру црфду": "The whale", "'ישךק": "whale", ";θεεν": "queen", "صاشمث": "whale",
		"lyubov": "любовь", "ljubov'": "любовь", "schuka": "Щука", "eshchyo": "ещё", "knyaz' andrei": "Князь Андрей", "lubov i zhizn": "любовь и жизнь",
		"Kharkiv": "Харків", "ukrayina": "Україна", "thalassa": "θάλασσα", "8alassa": "θάλασσα", "babas": "μπαμπάς", "tou odyssea": "του Οδυσσέα",
		"net": "Nett", "zzzzz": "",
	} {
		lists, err := ix.Suggest(t.Context(), []string{typed}, SuggestOptions{})
		if got := append(lists[0], Suggestion{})[0].Text; got != want || err != nil {
			t.Errorf("%q: got %v, want %q; %v", typed, lists[0], want, err)
		}
	}
	for prefix, want := range map[string]string{"k.,j": "любовь", "црф": "whale", "ryzpm fyl": "Князь Андрей"} {
		completions, err := ix.Complete(t.Context(), prefix, SuggestOptions{Distance: new(1)})
		if got := append(completions, Suggestion{})[0].Text; got != want || err != nil {
			t.Errorf("completing %q: got %v, want %q; %v", prefix, completions, want, err)
		}
	}
}

// A list is screened by the word index, and a single text is not.
func TestWordsRunTogetherAreSplitAlikeInAListAndAlone(t *testing.T) {
	rng := testkit.Seeded(5)
	vocabulary := make([]string, 60)
	for i := range vocabulary {
		vocabulary[i] = testkit.Letters(rng, "abcdefgéя", 4+rng.IntN(4))
	}
	var text strings.Builder
	for range 2000 {
		text.WriteString(testkit.Pick(rng, vocabulary...) + testkit.Pick(rng, " ", " ", "\r\n   ", ", "))
	}
	ix := indexOf(t, map[string]string{"words.txt": text.String()}, Options{})
	texts := make([]string, 100)
	for i := range texts {
		texts[i] = testkit.Pick(rng, vocabulary...) + testkit.Pick(rng, vocabulary...)
	}
	together, err := ix.Suggest(t.Context(), texts, SuggestOptions{})
	testkit.Must(t, err)
	if !slices.ContainsFunc(slices.Concat(together...), func(s Suggestion) bool { return strings.Contains(s.Text, " ") }) {
		t.Error("nothing was split")
	}
	for i, text := range texts {
		if alone, err := ix.Suggest(t.Context(), []string{text}, SuggestOptions{}); err != nil || !slices.Equal(alone[0], together[i]) {
			t.Errorf("%q: %v alone, %v together; %v", text, alone, together[i], err)
		}
	}
}
