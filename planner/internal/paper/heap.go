package paper

// heap is a priority queue. Unlike container/heap it does not allocate for
// each item, which the lower bound cannot afford.
type heap[T any] struct {
	items  []T
	before func(a, b T) bool
}

func (h *heap[T]) push(item T) {
	h.items = append(h.items, item)
	i := len(h.items) - 1
	for ; i > 0 && h.before(item, h.items[(i-1)/2]); i = (i - 1) / 2 {
		h.items[i] = h.items[(i-1)/2]
	}
	h.items[i] = item
}

// pop removes the item that comes before all others.
func (h *heap[T]) pop() T {
	n := len(h.items) - 1
	top, last := h.items[0], h.items[n]
	i := 0
	for child := 1; child < n; i, child = child, 2*child+1 {
		if child+1 < n && h.before(h.items[child+1], h.items[child]) {
			child++
		}
		if !h.before(h.items[child], last) {
			break
		}
		h.items[i] = h.items[child]
	}
	h.items[i] = last
	h.items = h.items[:n]
	return top
}
