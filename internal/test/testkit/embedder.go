package testkit

import (
	"context"
	"errors"
	"hash/crc32"
	"strings"
	"sync"
	"unicode"
)

// A ToyModel embeds a text as the bag of its words, and knows that a steed is a horse. The zero ToyModel is ready.
type ToyModel struct {
	Seed uint32 // Another seed makes another model.

	mu     sync.Mutex
	asked  map[string]int
	budget *int
}

// ErrToyModel is the failure of a ToyModel that has spent its budget.
var ErrToyModel = errors.New("the model is tired")

// Embed is an index.Embedder.
func (m *ToyModel) Embed(_ context.Context, _ string, texts []string) (vectors [][]float32, _ error) {
	const dimensions = 200
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.budget != nil {
		if *m.budget -= len(texts); *m.budget < 0 {
			return nil, ErrToyModel
		}
	}
	if m.asked == nil {
		m.asked = map[string]int{}
	}
	for _, text := range texts {
		m.asked[text]++
		vector := make([]float32, dimensions)
		for word := range strings.FieldsFuncSeq(strings.ToLower(text), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }) {
			vector[crc32.Update(m.Seed, crc32.IEEETable, []byte(strings.ReplaceAll(word, "steed", "horse")))%dimensions] += 3
		}
		vectors = append(vectors, vector)
	}
	return vectors, nil
}

// FailAfter makes the model fail once it has been asked for so many more texts. With a negative number it never does.
func (m *ToyModel) FailAfter(texts int) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.budget = &texts; texts < 0 {
		m.budget = nil
	}
}

// Repeats returns the texts that the model has embedded more than once.
func (m *ToyModel) Repeats() (texts []string) {
	m.mu.Lock()
	defer m.mu.Unlock()
	for text, times := range m.asked {
		if times > 1 {
			texts = append(texts, text)
		}
	}
	return texts
}
