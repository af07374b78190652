package search

import "slices"

// groupRef names a group in a list of pages.
type groupRef int32

func refOf(page, group int) groupRef { return groupRef(page*groupsPerPage + group) }

func (r groupRef) in(pages []*page) (p *page, group int) {
	return pages[uint32(r)/groupsPerPage], int(uint32(r) % groupsPerPage)
}

// twins chains the groups that have the same key.
type twins struct {
	next    []groupRef // per group: the next with its key, or none
	follows []bool     // per group: an earlier one has its key
	leaders []groupRef // the first group of each key
	tables  [][]twinEntry
}

type twinEntry struct {
	check uint32   // part of the hash
	group groupRef // plus one; zero is an empty entry
}

// find chains the groups of these pages. Each worker takes its own share of
// the hashes, and the chains do not depend on how they are shared.
func (t *twins) find(pages []*page, lanes, workers int) {
	t.next, t.follows = resized(t.next, len(pages)*groupsPerPage), resized(t.follows, len(pages)*groupsPerPage)
	groups := 0
	for _, p := range pages {
		groups += len(p.groups)
	}
	const groupsPerWorker = 4096
	shares := min(workers, 1+groups/groupsPerWorker)
	for len(t.tables) < shares {
		t.tables = append(t.tables, nil)
	}
	if shares == 1 {
		t.chain(pages, lanes, groups, 0, 1)
	} else {
		inParallel(workers, shares, func(_, share int) { t.chain(pages, lanes, groups, uint64(share), uint64(shares)) })
	}
	t.leaders = t.leaders[:0]
	for i, p := range pages {
		for g := range p.groups {
			if ref := refOf(i, g); !t.follows[ref] {
				t.leaders = append(t.leaders, ref)
			}
		}
	}
}

func (t *twins) chain(pages []*page, lanes, groups int, share, shares uint64) {
	size := 4
	for size < 2*groups/int(shares) || size <= groups && shares > 1 {
		size *= 2
	}
	t.tables[share] = zeroed(t.tables[share], size)
	table, mask := t.tables[share], uint64(size-1)
	for i, p := range pages {
		for g := range p.groups {
			hash, ref := p.groups[g].hash, refOf(i, g)
			if hash>>48*shares>>16 != share {
				continue
			}
			for at := hash & mask; ; at = (at + 1) & mask {
				e := &table[at]
				if e.group == 0 {
					*e, t.next[ref], t.follows[ref] = twinEntry{uint32(hash >> 24), ref + 1}, none, false
					break
				}
				if e.check != uint32(hash>>24) {
					continue
				}
				// Equal hashes prove nothing, so the keys are compared in full.
				leader := e.group - 1
				if page, group := leader.in(pages); slices.Equal(page.key(group, lanes), p.key(g, lanes)) {
					t.next[ref], t.next[leader], t.follows[ref] = t.next[leader], ref, true
					break
				}
			}
		}
	}
}
