package fuzzy

import (
	"encoding/binary"

	"github.com/concord-search/concord/internal/algo/myers"
)

// A BK-tree (Burkhard and Keller, 1973) puts under each word's edge d the words at
// Levenshtein distance d from it. By the triangle inequality, if the query is d from
// a word, everything within r of the query is under its edges d-r to d+r.
//
// Nodes are stored breadth first, so a node's children end where the next node's
// begin, and one last node marks the end:
//
//	word's number (4 bytes), first child (4 bytes), edge from the parent (1 byte)
const nodeSize = 9

func encodeTree(keys []string) (encoded []byte) {
	type subtree struct {
		words []uint32
		edge  byte
	}
	all := make([]uint32, len(keys))
	for i := range all {
		all[i] = uint32(i)
	}
	queue := make([]subtree, 0, len(keys))
	if len(keys) > 0 {
		queue = append(queue, subtree{words: all})
	}
	var pattern myers.Pattern
	var byEdge [MaxWordLength + 1][]uint32
	for node := 0; node < len(queue); node++ {
		// The middle word is a better pivot than the first, which shares its prefix with few.
		words := queue[node].words
		words[0], words[len(words)/2] = words[len(words)/2], words[0]
		encoded = appendNode(encoded, words[0], len(queue), queue[node].edge)
		if len(words) == 1 {
			continue
		}
		pattern.Reset([]rune(keys[words[0]]))
		for _, word := range words[1:] {
			edge := pattern.Distance([]byte(keys[word]))
			byEdge[edge] = append(byEdge[edge], word)
		}
		for edge, rest := 1, words[1:]; len(rest) > 0; edge++ {
			if n := copy(rest, byEdge[edge]); n > 0 {
				queue = append(queue, subtree{rest[:n], byte(edge)})
				rest = rest[n:]
				byEdge[edge] = byEdge[edge][:0]
			}
		}
	}
	return appendNode(encoded, 0, len(queue), 0)
}

func appendNode(encoded []byte, word uint32, firstChild int, edge byte) []byte {
	encoded = binary.LittleEndian.AppendUint32(encoded, word)
	return append(binary.LittleEndian.AppendUint32(encoded, uint32(firstChild)), edge)
}

// searchTree yields the words within radius of key by Levenshtein distance.
func (l *layer) searchTree(key []rune, radius int, yield func(number int)) {
	if l.words() == 0 {
		return
	}
	var pattern myers.Pattern
	pattern.Reset(key)
	if len(key) <= 4*radius { // The search will visit words all over, so they are read in one go.
		l.preload(treePart, offsetsPart, recordsPart)
	}
	tree := l.all(treePart)
	field := func(node, offset int) int { return int(binary.LittleEndian.Uint32(tree[node*nodeSize+offset:])) }
	queue := []int32{0}
	for i := 0; i < len(queue); i++ {
		node := int(queue[i])
		word, _ := l.record(field(node, 0))
		distance := pattern.Distance(word)
		if distance <= radius {
			yield(field(node, 0))
		}
		// Children come after all that is queued, unless the tree is malformed.
		for child := max(field(node, 4), int(queue[len(queue)-1])+1); child < field(node+1, 4); child++ {
			if edge := int(tree[child*nodeSize+8]); distance-radius <= edge && edge <= distance+radius {
				queue = append(queue, int32(child))
			}
		}
	}
}
