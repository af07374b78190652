package search

// population is the live nodes of a sweep, filed by the turn they wait for.
type population struct {
	lanes   int
	buckets [][]*page // per turn, and a last one for finished plans
	from    int32     // no bucket before this one holds nodes,
	to      int32     // nor this one or any later
	live    int       // nodes
	used    int       // pages, in buckets or taken
	spare   []*page
	listed  []*page
}

func (p *population) reset(turns, lanes int) {
	p.release(p.pages())
	for turn := p.from; turn < p.to; turn++ {
		p.buckets[turn] = p.buckets[turn][:0]
	}
	p.buckets = resized(p.buckets, turns+1)
	p.lanes, p.from, p.to, p.live, p.used = lanes, 0, 0, 0, 0
}

// file puts a group into the bucket of its turn. One too large for a page is
// split, and joined again like any groups with equal keys.
func (p *population) file(g group, key []state, nodes []node) {
	p.live += len(nodes)
	p.to = max(p.to, g.turn+1)
	bucket := &p.buckets[g.turn]
	for len(nodes) > 0 {
		if last := len(*bucket) - 1; last < 0 || len((*bucket)[last].groups) == groupsPerPage || len((*bucket)[last].nodes) == nodesPerPage {
			*bucket = append(*bucket, p.emptyPage(last >= 0))
		}
		page := (*bucket)[len(*bucket)-1]
		fits := min(len(nodes), nodesPerPage-len(page.nodes))
		page.add(g, key, nodes[:fits])
		nodes = nodes[fits:]
	}
}

// emptyPage starts a new page small, unless it is likely to fill.
func (p *population) emptyPage(fills bool) *page {
	p.used++
	last := len(p.spare) - 1
	if last < 0 {
		groups := 4
		if fills {
			groups = groupsPerPage
		}
		return &page{groups: make([]group, 0, groups), keys: make([]state, 0, groups*p.lanes), nodes: make([]node, 0, 2*groups)}
	}
	page := p.spare[last]
	p.spare = p.spare[:last]
	return page
}

// take removes the first bucket that holds nodes. The caller releases its pages.
func (p *population) take() (turn int32, pages []*page, nodes int) {
	turn = p.next()
	pages, p.buckets[turn] = p.buckets[turn], p.buckets[turn][:0]
	for _, page := range pages {
		nodes += len(page.nodes)
	}
	p.live -= nodes
	p.from++
	return turn, pages, nodes
}

// next returns the first turn for which nodes wait. There must be some.
func (p *population) next() int32 {
	for len(p.buckets[p.from]) == 0 {
		p.from++
	}
	return p.from
}

func (p *population) release(pages []*page) {
	for _, page := range pages {
		page.clear()
	}
	p.spare = append(p.spare, pages...)
	p.used -= len(pages)
}

// pages lists all pages in turn order. The list lasts until the next call.
func (p *population) pages() []*page {
	p.listed = p.listed[:0]
	for turn := p.from; turn < p.to; turn++ {
		p.listed = append(p.listed, p.buckets[turn]...)
	}
	return p.listed
}

// repack recounts the nodes after their pages were filtered, and joins pages that fit into one.
func (p *population) repack() {
	p.live = 0
	for turn := p.from; turn < p.to; turn++ {
		bucket := p.buckets[turn]
		kept := bucket[:0]
		for i, page := range bucket {
			p.live += len(page.nodes)
			if len(kept) > 0 {
				last := kept[len(kept)-1]
				if len(last.groups)+len(page.groups) <= groupsPerPage && len(last.nodes)+len(page.nodes) <= nodesPerPage {
					for g, group := range page.groups {
						last.add(group, page.key(g, p.lanes), page.nodesOf(g))
					}
					page.clear()
				}
			}
			if len(page.nodes) == 0 {
				p.release(bucket[i : i+1])
			} else {
				kept = append(kept, page)
			}
		}
		p.buckets[turn] = kept
	}
}

// bytes is about the memory in use, with that many nodes taken. Pages grow as
// they fill, so nearly empty ones count for less.
func (p *population) bytes(taken int) int64 {
	perGroup := groupBytes + stateBytes*p.lanes
	return int64(min(p.used*(nodesPerPage*nodeBytes+groupsPerPage*perGroup), 2*(p.live+taken)*(nodeBytes+perGroup)))
}
