package search

import "sort"

// page holds nodes in groups that share a key, in three flat arrays. Pages are
// small and reused, so a sweep allocates only while it grows.
type page struct {
	groups []group
	keys   []state // one row per group
	nodes  []node

	reserved link // the trail entry set aside for its first node
	work     int  // of the last task on it
}

type group struct {
	hash  uint64
	floor float64 // at most the least bound of its nodes under table 0
	end   int32   // of its nodes, which start where the group before ends
	turn  int32   // of its first undecided slot
}

const (
	groupsPerPage, nodesPerPage       = 128, 256
	nodeBytes, groupBytes, stateBytes = 32, 24, 4
)

func (p *page) clear() { p.groups, p.keys, p.nodes = p.groups[:0], p.keys[:0], p.nodes[:0] }

func (p *page) key(g, lanes int) []state { return p.keys[g*lanes:][:lanes] }

func (p *page) start(g int) int32 {
	if g == 0 {
		return 0
	}
	return p.groups[g-1].end
}

func (p *page) nodesOf(g int) []node { return p.nodes[p.start(g):p.groups[g].end] }

// groupOf returns the group of the node at that index.
func (p *page) groupOf(node int) int {
	return sort.Search(len(p.groups), func(g int) bool { return int(p.groups[g].end) > node })
}

func (p *page) add(g group, key []state, nodes []node) {
	p.keys, p.nodes = append(p.keys, key...), append(p.nodes, nodes...)
	g.end = int32(len(p.nodes))
	p.groups = append(p.groups, g)
}

// filter lets keep shorten each group's nodes in place, and drops the groups left empty.
func (p *page) filter(lanes int, keep func(g *group, key []state, nodes []node) []node) {
	old, start := *p, int32(0)
	p.clear()
	for i := range old.groups {
		g, key := &old.groups[i], old.key(i, lanes)
		nodes := keep(g, key, old.nodes[start:g.end])
		start = g.end
		if len(nodes) > 0 {
			p.add(*g, key, nodes)
		}
	}
}

// stateHash is a lane's part of a key's hash, which is the sum of its parts.
func stateHash(s state) uint64 {
	h := uint64(s) * 0x9e3779b97f4a7c15
	h = (h ^ h>>32) * 0xd6e8feb86659fd93
	return h ^ h>>32
}
