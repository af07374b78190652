package paper

// openBatch is the heuristic's open batch, as a set of places in a queue of
// orders. It is a segment tree, because scanning the batch at each step 8 would
// take quadratic time on a book with one large customer.
type openBatch struct {
	book  *book
	queue []int
	tree  []summary // place i is the leaf len(queue)+i; node i joins 2i and 2i+1
	size  int
}

// summary is what step 8 asks about a set of orders.
type summary struct {
	penalty int64
	worst   int // place of the order with the most time per unit of penalty
}

var emptySummary = summary{worst: none}

func newOpenBatch(b *book, queue []int) openBatch {
	tree := make([]summary, 2*len(queue))
	for i := range tree {
		tree[i] = emptySummary
	}
	return openBatch{book: b, queue: queue, tree: tree}
}

func (o *openBatch) add(place int) {
	o.set(place, summary{o.book.orders[o.queue[place]].Penalty, place})
	o.size++
}

func (o *openBatch) remove(place int) {
	o.set(place, emptySummary)
	o.size--
}

// close returns the batch's orders, which stand in the places [from, to). They
// stay in the tree, since no later batch reaches into these places.
func (o *openBatch) close(from, to int) []int {
	orders := make([]int, 0, o.size)
	for place := from; place < to; place++ {
		if o.tree[len(o.queue)+place].worst != none {
			orders = append(orders, o.queue[place])
		}
	}
	o.size = 0
	return orders
}

// summarise covers the batch's orders in the places [from, to).
func (o *openBatch) summarise(from, to int) summary {
	total := emptySummary
	for from, to = from+len(o.queue), to+len(o.queue); from < to; from, to = (from+1)/2, to/2 {
		if from%2 == 1 {
			total = o.join(total, o.tree[from])
		}
		if to%2 == 1 {
			total = o.join(total, o.tree[to-1])
		}
	}
	return total
}

func (o *openBatch) set(place int, leaf summary) {
	i := len(o.queue) + place
	o.tree[i] = leaf
	for i /= 2; i > 0; i /= 2 {
		o.tree[i] = o.join(o.tree[2*i], o.tree[2*i+1])
	}
}

func (o *openBatch) join(a, b summary) summary {
	a.penalty += b.penalty
	if a.worst == none || b.worst != none && o.book.dropsBefore(o.queue[b.worst], o.queue[a.worst]) {
		a.worst = b.worst
	}
	return a
}
