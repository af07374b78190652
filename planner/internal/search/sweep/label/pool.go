package label

import (
	"batchplan/planner/internal/search/scratch"
	"batchplan/planner/internal/search/sweep/trail"
)

// Pool is the live labels of a sweep, filed by the turn they wait for.
type Pool struct {
	keySize int
	buckets [][]*Block // per turn, and a last one for finished plans
	from    int32      // no bucket before this one holds labels,
	to      int32      // nor this one or any later
	Live    int        // labels
	used    int        // blocks, in buckets or taken
	spare   []*Block
	listed  []*Block
}

// Reset empties the pool, for a sweep of that many turns.
func (p *Pool) Reset(turns, keySize int) {
	p.Release(p.Blocks())
	for turn := p.from; turn < p.to; turn++ {
		p.buckets[turn] = p.buckets[turn][:0]
	}
	p.buckets = scratch.Resized(p.buckets, turns+1)
	p.keySize, p.from, p.to, p.Live, p.used = keySize, 0, 0, 0, 0
}

// File puts a group into the bucket of its turn. One too large for a block is
// split, and joined again like any groups with equal keys.
func (p *Pool) File(g Group, key []State, labels []Label) {
	p.Live += len(labels)
	p.to = max(p.to, g.Turn+1)
	bucket := &p.buckets[g.Turn]
	for len(labels) > 0 {
		if last := len(*bucket) - 1; last < 0 || len((*bucket)[last].Groups) == groupsPerBlock || len((*bucket)[last].Labels) == labelsPerBlock {
			*bucket = append(*bucket, p.emptyBlock(last >= 0))
		}
		block := (*bucket)[len(*bucket)-1]
		fits := min(len(labels), labelsPerBlock-len(block.Labels))
		block.Add(g, key, labels[:fits])
		labels = labels[fits:]
	}
}

// emptyBlock starts a new block small, unless it is likely to fill.
func (p *Pool) emptyBlock(fills bool) *Block {
	p.used++
	last := len(p.spare) - 1
	if last < 0 {
		groups := 4
		if fills {
			groups = groupsPerBlock
		}
		return &Block{Groups: make([]Group, 0, groups), keys: make([]State, 0, groups*p.keySize), Labels: make([]Label, 0, 2*groups)}
	}
	block := p.spare[last]
	p.spare = p.spare[:last]
	return block
}

// Take removes the first bucket that holds labels. The caller releases its blocks.
func (p *Pool) Take() (turn int32, blocks []*Block, labels int) {
	turn = p.Next()
	blocks, p.buckets[turn] = p.buckets[turn], p.buckets[turn][:0]
	for _, block := range blocks {
		labels += len(block.Labels)
	}
	p.Live -= labels
	p.from++
	return turn, blocks, labels
}

// Next returns the first turn for which labels wait. There must be some.
func (p *Pool) Next() int32 {
	for len(p.buckets[p.from]) == 0 {
		p.from++
	}
	return p.from
}

// Release hands back blocks that were taken.
func (p *Pool) Release(blocks []*Block) {
	for _, block := range blocks {
		block.Clear()
	}
	p.spare = append(p.spare, blocks...)
	p.used -= len(blocks)
}

// Blocks lists all blocks in turn order. The list lasts until the next call.
func (p *Pool) Blocks() []*Block {
	p.listed = p.listed[:0]
	for turn := p.from; turn < p.to; turn++ {
		p.listed = append(p.listed, p.buckets[turn]...)
	}
	return p.listed
}

// Repack recounts the labels after their blocks were filtered, and joins blocks that fit into one.
func (p *Pool) Repack() {
	p.Live = 0
	for turn := p.from; turn < p.to; turn++ {
		bucket := p.buckets[turn]
		kept := bucket[:0]
		for i, block := range bucket {
			p.Live += len(block.Labels)
			if len(kept) > 0 {
				last := kept[len(kept)-1]
				if len(last.Groups)+len(block.Groups) <= groupsPerBlock && len(last.Labels)+len(block.Labels) <= labelsPerBlock {
					for g, group := range block.Groups {
						last.Add(group, block.Key(g), block.LabelsOf(g))
					}
					block.Clear()
				}
			}
			if len(block.Labels) == 0 {
				p.Release(bucket[i : i+1])
			} else {
				kept = append(kept, block)
			}
		}
		p.buckets[turn] = kept
	}
}

// Bytes is about the memory in use, with that many labels taken. Blocks grow as
// they fill, so nearly empty ones count for less.
func (p *Pool) Bytes(taken int) int64 {
	perGroup := groupBytes + stateBytes*p.keySize
	return int64(min(p.used*(labelsPerBlock*labelBytes+groupsPerBlock*perGroup), 2*(p.Live+taken)*(labelBytes+perGroup)))
}

// Span returns how many turns lie between the first and the last that labels wait for.
func (p *Pool) Span() int { return int(p.to - p.from) }

// Links visits every label's links into the trail.
func (p *Pool) Links(visit func(*trail.Link)) {
	for _, block := range p.Blocks() {
		for i := range block.Labels {
			visit(&block.Labels[i].Trail)
			visit(&block.Labels[i].Move)
		}
	}
}
