// Package label stores the labels of a sweep, finds those with equal keys, and
// applies dominance among them. It knows nothing of what a key means.
package label

import "sort"

// State numbers a place, so that a key is a row of small integers.
type State int32

// Block holds labels in groups that share a key, in three flat arrays. Blocks are
// small and reused, so a sweep allocates only while it grows.
type Block struct {
	Groups  []Group
	keys    []State // one row per group
	Labels  []Label
	keySize int
}

// Group is the labels of a block that share a key.
type Group struct {
	Hash  uint64
	Floor float64 // at most the least bound of its labels under table 0
	End   int32   // of its labels, which start where the group before ends
	Turn  int32   // of its first undecided slot
}

const (
	groupsPerBlock, labelsPerBlock     = 128, 256
	labelBytes, groupBytes, stateBytes = 32, 24, 4
)

// Clear empties the block.
func (p *Block) Clear() { p.Groups, p.keys, p.Labels = p.Groups[:0], p.keys[:0], p.Labels[:0] }

// Key returns the key of group g.
func (p *Block) Key(g int) []State { return p.keys[g*p.keySize:][:p.keySize] }

// Start returns the index of group g's first label.
func (p *Block) Start(g int) int32 {
	if g == 0 {
		return 0
	}
	return p.Groups[g-1].End
}

// LabelsOf returns the labels of group g.
func (p *Block) LabelsOf(g int) []Label { return p.Labels[p.Start(g):p.Groups[g].End] }

// GroupOf returns the group of the label at that index.
func (p *Block) GroupOf(label int) int {
	return sort.Search(len(p.Groups), func(g int) bool { return int(p.Groups[g].End) > label })
}

// Add appends a copy of a group.
func (p *Block) Add(g Group, key []State, labels []Label) {
	p.keys, p.Labels, p.keySize = append(p.keys, key...), append(p.Labels, labels...), len(key)
	g.End = int32(len(p.Labels))
	p.Groups = append(p.Groups, g)
}

// Filter lets keep shorten each group's labels in place, and drops the groups left empty.
func (p *Block) Filter(keep func(g *Group, key []State, labels []Label) []Label) {
	old, start := *p, int32(0)
	p.Clear()
	for i := range old.Groups {
		g, key := &old.Groups[i], old.Key(i)
		labels := keep(g, key, old.Labels[start:g.End])
		start = g.End
		if len(labels) > 0 {
			p.Add(*g, key, labels)
		}
	}
}

// Hash is a column's part of a key's hash, which is the sum of its parts.
func Hash(s State) uint64 {
	h := uint64(s) * 0x9e3779b97f4a7c15
	h = (h ^ h>>32) * 0xd6e8feb86659fd93
	return h ^ h>>32
}
