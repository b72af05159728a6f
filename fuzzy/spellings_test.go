package fuzzy

import (
	"slices"
	"testing"
)

func TestSpellingsAddUpTheLayers(t *testing.T) {
	var d Dictionary
	for _, counts := range []map[string]int64{{"Cote": 1, "côte": 2, "côté": 3, "cot": 4, "biscote": 5}, {"côte": -2, "côté": 1, "coteau": 6}} {
		layer, err := New(counts)
		if err != nil {
			t.Fatal(err)
		}
		d.layers = append(d.layers, layer.layers...)
	}
	all := []Spelling{{"biscote", "biscote", 5}, {"cote", "Cote", 1}, {"cote", "côté", 4}, {"coteau", "coteau", 6}}
	if got, err := d.SpellingsOf("CÔTE"); err != nil || !slices.Equal(got, all[1:3]) {
		t.Errorf("SpellingsOf gave %v, %v", got, err)
	}
	if got, err := d.SpellingsStarting("co", func(key []byte) bool { return len(key) > 3 }); err != nil || !slices.Equal(got, all[1:]) {
		t.Errorf("SpellingsStarting gave %v, %v", got, err)
	}
	if got, err := d.SpellingsContaining("ôte"); err != nil || !slices.Equal(got, all) {
		t.Errorf("SpellingsContaining gave %v, %v", got, err)
	}
}
