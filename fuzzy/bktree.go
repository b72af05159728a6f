package fuzzy

import (
	"encoding/binary"
	"strings"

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

// A treeNode is a word of a tree that is being built. Nodes lie in preorder, so its subtree follows it.
type treeNode struct {
	word, start uint32 // Its number, and the offset of its key.
	size        uint32 // How many nodes its subtree has.
	keySize     uint8
	edge        byte
}

// A treeBuilder builds depth first, so that all but the largest subtrees stay in the cache.
type treeBuilder struct {
	keys    []byte // They lie end to end.
	spare   []treeNode
	pattern myers.Pattern
	pivot   []rune
}

func encodeTree(keys []string) []byte {
	b := treeBuilder{keys: []byte(strings.Join(keys, "")), spare: make([]treeNode, len(keys))}
	nodes := make([]treeNode, len(keys))
	start := 0
	for i, key := range keys {
		nodes[i] = treeNode{word: uint32(i), start: uint32(start), keySize: uint8(len(key))}
		start += len(key)
	}
	queue := make([]uint32, 0, len(keys))
	if len(keys) > 0 {
		b.build(nodes)
		queue = append(queue, 0)
	}
	encoded := make([]byte, 0, (len(keys)+1)*nodeSize)
	for i := 0; i < len(queue); i++ {
		at := queue[i]
		encoded = appendNode(encoded, nodes[at].word, len(queue), nodes[at].edge)
		for child := at + 1; child < at+nodes[at].size; child += nodes[child].size {
			queue = append(queue, child)
		}
	}
	return appendNode(encoded, 0, len(queue), 0)
}

func (b *treeBuilder) key(n *treeNode) []byte { return b.keys[n.start:][:n.keySize] }

// build arranges some nodes as one subtree.
func (b *treeBuilder) build(nodes []treeNode) {
	// The middle word is a better pivot than the first, which shares its prefix with few.
	nodes[0], nodes[len(nodes)/2] = nodes[len(nodes)/2], nodes[0]
	nodes[0].size = uint32(len(nodes))
	rest := nodes[1:]
	if len(rest) == 0 {
		return
	}
	b.pivot = b.pivot[:0]
	for _, r := range string(b.key(&nodes[0])) {
		b.pivot = append(b.pivot, r)
	}
	b.pattern.Reset(b.pivot)

	// This is a counting sort by edge. Each of places ends up where its edge's nodes end.
	var places [MaxWordLength + 1]uint32
	var longest byte
	for i := range rest {
		edge := byte(b.pattern.Distance(b.key(&rest[i])))
		b.spare[i] = rest[i]
		b.spare[i].edge = edge
		places[edge]++
		longest = max(longest, edge)
	}
	var sum uint32
	for edge, count := range places[:longest+1] {
		places[edge] = sum
		sum += count
	}
	for _, n := range b.spare[:len(rest)] {
		rest[places[n.edge]] = n
		places[n.edge]++
	}
	var from uint32
	for _, to := range places[:longest+1] {
		if to > from {
			b.build(rest[from:to])
		}
		from = to
	}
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
