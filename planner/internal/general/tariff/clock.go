package tariff

import "batchplan/planner/internal/shop"

// clock is a shop.Arrivals with an index, which finds a time's piece in a step or two.
type clock struct {
	pieces    shop.Arrivals
	first     []int32 // the piece that holds the time i<<shift
	shift     uint
	day, hour int64
}

// clocks has one clock for all Arrivals that share their memory.
type clocks map[clockKey]*clock

type clockKey struct {
	first  *shop.Piece
	pieces int
}

func (known clocks) of(p *shop.Problem, pieces shop.Arrivals) *clock {
	key := clockKey{&pieces[0], len(pieces)}
	if c := known[key]; c != nil {
		return c
	}
	c := &clock{pieces: pieces, day: p.Day, hour: p.Hour}
	end := pieces[len(pieces)-1].From
	for end>>c.shift > 2*int64(len(pieces)) {
		c.shift++
	}
	c.first = make([]int32, end>>c.shift+1)
	piece := 0
	for i := range c.first {
		for piece+1 < len(pieces) && pieces[piece+1].From <= int64(i)<<c.shift {
			piece++
		}
		c.first[i] = int32(piece)
	}
	known[key] = c
	return c
}

// find returns the piece that holds a time.
func (c *clock) find(ready int64) int {
	piece := int(c.first[min(ready>>(c.shift&63), int64(len(c.first)-1))])
	for piece+1 < len(c.pieces) && c.pieces[piece+1].From <= ready {
		piece++
	}
	return piece
}

func (c *clock) arrival(piece int, ready int64) int64 {
	p := &c.pieces[piece]
	return p.At + p.Slope*(ready-p.From)
}

// lastBy returns the last time at which a batch can be ready to arrive by a
// given time: -1 if none, or shop.Never. It looks outward from a piece nearby.
func (c *clock) lastBy(piece int, arrival int64) int64 {
	for c.pieces[piece].At > arrival {
		if piece--; piece < 0 {
			return -1
		}
	}
	for piece+1 < len(c.pieces) && c.pieces[piece+1].At <= arrival {
		piece++
	}
	p, last := &c.pieces[piece], shop.Never
	if piece+1 < len(c.pieces) {
		last = c.pieces[piece+1].From - 1
	}
	switch p.Slope {
	case 0:
		return last
	case 1:
		return min(last, p.From+arrival-p.At)
	}
	return min(last, p.From+(arrival-p.At)/p.Slope)
}
