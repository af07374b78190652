package paper

import "math/bits"

// stage holds the dynamic program's states with the same number of decided orders.
type stage struct {
	states []state // in order of arrival, so that ties fall the same way on every run
	index  map[key]int
	bytes  int64
}

type state struct {
	key   key
	front []point // by rising time and falling cost
}

// key tells states apart.
type key struct {
	flags string // a bit for each order, set if it is decided; then one for each customer, see lateFlag
	first int    // the open batch's first order, or none
}

// point is a partial plan.
type point struct {
	time, cost int64
	last       decision
}

// Sizes of a point, and of a state with its entry in the index.
const pointBytes, stateBytes = 32, 96

// state returns the state with key k, which is new if need be.
func (s *stage) state(k key) *state {
	i, known := s.index[k]
	if !known {
		i = len(s.states)
		s.index[k] = i
		s.states = append(s.states, state{key: k})
		s.bytes += stateBytes + int64(len(k.flags))
	}
	return &s.states[i]
}

// cheapest returns the partial plan that has cost least. Some optimal plan
// passes through every stage, so none costs less than this.
func (s *stage) cheapest() point {
	best := s.states[0].front[0]
	for _, state := range s.states {
		if n := len(state.front); state.front[n-1].cost < best.cost {
			best = state.front[n-1]
		}
	}
	return best
}

// mergeFronts appends to merged the points of a and b that no other beats.
// Whatever can follow a beaten point can follow the one that beats it, no later
// and no dearer.
func mergeFronts(merged, a, b []point) []point {
	for len(a)+len(b) > 0 {
		if len(a) == 0 || len(b) > 0 && (b[0].time < a[0].time || b[0].time == a[0].time && b[0].cost < a[0].cost) {
			a, b = b, a
		}
		if len(merged) == 0 || a[0].cost < merged[len(merged)-1].cost {
			merged = append(merged, a[0])
		}
		a = a[1:]
	}
	return merged
}

func (k key) has(flag int) bool { return k.flags[flag/8]>>(flag%8)&1 == 1 }

func (k key) firstUndecided() int {
	i := 0
	for k.flags[i] == 0xff {
		i++
	}
	return 8*i + bits.TrailingZeros8(^k.flags[i])
}

func (b *book) emptyKey() key {
	return key{flags: string(make([]byte, (len(b.orders)+len(b.customers)+7)/8)), first: none}
}

// lateFlag is the bit that tells whether the late batch of order j's customer is paid.
func (b *book) lateFlag(j int) int { return len(b.orders) + b.orders[j].Customer }

// flagsAfter returns k's flags with order j decided.
func (b *book) flagsAfter(k key, j int, late bool) string {
	flags, lateFlag := []byte(k.flags), b.lateFlag(j)
	flags[j/8] |= 1 << (j % 8)
	if b.rest[j].following == none {
		flags[lateFlag/8] &^= 1 << (lateFlag % 8) // it no longer matters, and would keep equal states apart
	} else if late {
		flags[lateFlag/8] |= 1 << (lateFlag % 8)
	}
	return string(flags)
}
