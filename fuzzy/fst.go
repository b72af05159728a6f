package fuzzy

import (
	"bytes"
	"encoding/binary"
)

// An fst reads a finite-state transducer that vellum has written, in version 1 of its format. Vellum's own reader needs
// all the bytes in memory, and decodes a node again for each transition. This one reads only the nodes that it visits.
//
// A node is read backward from its address, and all its transitions lead to lower addresses:
//
//	one transition   flags and label; the label, if it is not a common one; then, unless the target is the next node down,
//	                 the sizes, the target and the output
//	any other        flags and number of transitions; that number, if it is 0 or over 63; the sizes; the labels; the targets;
//	                 the outputs; the final output
//
// A target is stored as its distance below the node.
type fst struct{ *part }

const (
	singleFlag = 0x80
	nextFlag   = 0x40 // This is for a node with one transition.
	finalFlag  = 0x40 // This is for any other.
	lowBits    = 0x3F

	// commonLabels are the labels that fit in a node's first byte. They are numbered from 1.
	commonLabels = "te/oasripcnw.hlm-du012g=:bf3y5&_4v9678k%?xCDASFIBEjPTzRNM+LOqHG"
	// leafAddress stands for the final node with no transitions, which is not stored.
	leafAddress = 0
)

var commonLabelBytes = []byte(commonLabels)

// A path is where some bytes lead from the root.
type path struct {
	address int
	output  int // This is the sum of the outputs on the way.
}

// A node is a decoded state of an fst.
type node struct {
	path
	labels  []byte // They are in descending order.
	isFinal bool

	data                   []byte
	bottom                 int // This is the address of the node's lowest byte.
	targets, outputs       int // These are the addresses of two arrays, which are in the order of labels.
	targetSize, outputSize int
	leadsToNext            bool
}

func (f fst) root() path {
	return path{address: int(binary.LittleEndian.Uint64(f.bytes(f.size()-8, f.size())))}
}

// read decodes the node at the end of a path.
func (f fst) read(p path, n *node) {
	n.path = p
	if p.address == leafAddress {
		n.labels, n.isFinal, n.outputSize = nil, true, 0
		return
	}
	at := p.address
	f.need(at-2, at+1)
	data := f.data
	n.data = data
	flags := data[at]
	count := int(flags & lowBits)
	n.isFinal = flags&(singleFlag|finalFlag) == finalFlag
	n.leadsToNext = flags&(singleFlag|nextFlag) == singleFlag|nextFlag
	if flags&singleFlag != 0 {
		if count == 0 {
			at--
			n.labels = data[at : at+1]
		} else {
			n.labels = commonLabelBytes[count-1 : count]
		}
		if n.leadsToNext {
			n.bottom = at
			return
		}
		count = 1
		at--
		n.targetSize, n.outputSize = int(data[at]>>4), int(data[at]&15)
	} else {
		if count == 0 {
			at--
			count = int(data[at]) // Vellum writes 1 for 256, but UTF-8 has fewer bytes than that.
		}
		at--
		n.targetSize, n.outputSize = int(data[at]>>4), int(data[at]&15)
		n.labels = data[at-count : at]
		at -= count
	}
	n.targets = at - count*n.targetSize
	n.outputs = n.targets - count*n.outputSize
	n.bottom = n.outputs
	if n.isFinal {
		n.bottom -= n.outputSize
	}
	f.need(n.bottom, p.address)
}

// packed returns a little-endian number of some bytes.
func (n *node) packed(at, size int) (value int) {
	for i := at + size - 1; i >= at; i-- {
		value = value<<8 | int(n.data[i])
	}
	return value
}

// follow returns the path through the transition that has the label at some index.
func (n *node) follow(i int) path {
	if n.leadsToNext {
		return path{n.bottom - 1, n.output}
	}
	next := path{leafAddress, n.output + n.packed(n.outputs+i*n.outputSize, n.outputSize)}
	if distance := n.packed(n.targets+i*n.targetSize, n.targetSize); distance > 0 {
		next.address = n.bottom - distance
	}
	return next
}

// value returns that of the key that ends at a final node.
func (n *node) value() int { return n.output + n.packed(n.bottom, n.outputSize) }

// extend returns the path that goes on by some bytes, if there is one.
func (f fst) extend(p path, text string) (_ path, ok bool) {
	var n node
	for at := range len(text) {
		f.read(p, &n)
		i := bytes.IndexByte(n.labels, text[at])
		if i < 0 {
			return path{}, false
		}
		p = n.follow(i)
	}
	return p, true
}

// valueAt returns the value of the key that ends with a path, if one does.
func (f fst) valueAt(p path) (value int, ok bool) {
	var n node
	if f.read(p, &n); !n.isFinal {
		return 0, false
	}
	return n.value(), true
}

func (f fst) get(key string) (value int, ok bool) {
	if p, ok := f.extend(f.root(), key); ok {
		return f.valueAt(p)
	}
	return 0, false
}

// valuesBelow returns the values of the first and the last key that start with a path. There must be such a key.
func (f fst) valuesBelow(p path) (first, last int) {
	var n node
	for f.read(p, &n); !n.isFinal; {
		f.read(n.follow(len(n.labels)-1), &n)
	}
	first = n.value()
	for f.read(p, &n); len(n.labels) > 0; {
		f.read(n.follow(0), &n)
	}
	return first, n.value()
}
