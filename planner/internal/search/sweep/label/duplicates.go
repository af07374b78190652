package label

import (
	"slices"

	"batchplan/planner/internal/search/scratch"
	"batchplan/planner/internal/work"
)

// GroupRef names a group in a list of blocks.
type GroupRef int32

// NoGroup ends a chain of groups.
const NoGroup GroupRef = -1

func refOf(block, group int) GroupRef { return GroupRef(block*groupsPerBlock + group) }

// Locate returns the group's block and its place there.
func (r GroupRef) Locate() (block, group int) {
	return int(uint32(r) / groupsPerBlock), int(uint32(r) % groupsPerBlock)
}

// Duplicates chains the groups that have the same key.
type Duplicates struct {
	Next    []GroupRef // per group: the next with its key, or noGroup
	follows []bool     // per group: an earlier one has its key
	Leaders []GroupRef // the first group of each key
	tables  [][]hashEntry
}

type hashEntry struct {
	check uint32   // part of the hash
	group GroupRef // plus one; zero is an empty entry
}

// Find chains the groups of these blocks. Each worker takes its own share of
// the hashes, and the chains do not depend on how they are shared.
func (t *Duplicates) Find(blocks []*Block, workers int) {
	t.Next, t.follows = scratch.Resized(t.Next, len(blocks)*groupsPerBlock), scratch.Resized(t.follows, len(blocks)*groupsPerBlock)
	groups := 0
	for _, p := range blocks {
		groups += len(p.Groups)
	}
	const groupsPerWorker = 4096
	shares := min(workers, 1+groups/groupsPerWorker)
	for len(t.tables) < shares {
		t.tables = append(t.tables, nil)
	}
	if shares == 1 {
		t.chain(blocks, groups, 0, 1)
	} else {
		work.InParallel(workers, shares, func(_, share int) { t.chain(blocks, groups, uint64(share), uint64(shares)) })
	}
	t.Leaders = t.Leaders[:0]
	for i, p := range blocks {
		for g := range p.Groups {
			if ref := refOf(i, g); !t.follows[ref] {
				t.Leaders = append(t.Leaders, ref)
			}
		}
	}
}

func (t *Duplicates) chain(blocks []*Block, groups int, share, shares uint64) {
	size := 4
	for size < 2*groups/int(shares) || size <= groups && shares > 1 {
		size *= 2
	}
	t.tables[share] = scratch.Zeroed(t.tables[share], size)
	table, mask := t.tables[share], uint64(size-1)
	for i, p := range blocks {
		for g := range p.Groups {
			hash, ref := p.Groups[g].Hash, refOf(i, g)
			if hash>>48*shares>>16 != share {
				continue
			}
			for at := hash & mask; ; at = (at + 1) & mask {
				e := &table[at]
				if e.group == 0 {
					*e, t.Next[ref], t.follows[ref] = hashEntry{uint32(hash >> 24), ref + 1}, NoGroup, false
					break
				}
				if e.check != uint32(hash>>24) {
					continue
				}
				// Equal hashes prove nothing, so the keys are compared in full.
				leader := e.group - 1
				if block, group := leader.Locate(); slices.Equal(blocks[block].Key(group), p.Key(g)) {
					t.Next[ref], t.Next[leader], t.follows[ref] = t.Next[leader], ref, true
					break
				}
			}
		}
	}
}
