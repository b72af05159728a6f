package fuzzy_test

import (
	"fmt"
	"log"

	"github.com/concord-search/concord/fuzzy"
)

func ExampleDictionary_Suggest() {
	dictionary, err := fuzzy.New(map[string]int64{"Kutúzov": 529, "KUTÚZOV": 2, "people": 585})
	if err != nil {
		log.Fatal(err)
	}
	suggestions, err := dictionary.Suggest("kutusov", fuzzy.Plausible, 5)
	if err != nil {
		log.Fatal(err)
	}
	for _, s := range suggestions {
		fmt.Println(s.Text, s.Count, s.Distance)
	}
	// Output: Kutúzov 531 1
}
