package paper

import "context"

// Limits stop an exact method before it has a proof.
type Limits struct {
	Work   int64 // counted units, so that a stop is repeatable; 0 is no limit
	Memory int64 // bytes for the method's tables; 0 is as much as it can use
}

// DefaultWork takes about ten seconds. A unit is roughly one order looked at.
const DefaultWork = 1_000_000_000

const (
	// maxMemory keeps the number of entries in any table within an int32.
	maxMemory = 32 << 30
	// growth is what a table may take for each byte in use: append leaves spare
	// room, and holds the old array and the new one while it copies.
	growth = 3
	// pollEvery units, well under a millisecond, the context is looked at.
	pollEvery = 1 << 14
)

// meter counts a method's work against its limits.
type meter struct {
	done           <-chan struct{}
	limits         Limits
	work, nextPoll int64
	stopped        bool
}

func newMeter(ctx context.Context, limits Limits) *meter {
	if limits.Memory <= 0 || limits.Memory > maxMemory {
		limits.Memory = maxMemory
	}
	return &meter{done: ctx.Done(), limits: limits}
}

// spend counts work and reports whether the method may go on.
func (m *meter) spend(units int) bool {
	m.work += int64(units)
	if m.limits.Work > 0 && m.work > m.limits.Work {
		m.stopped = true
	}
	if m.work >= m.nextPoll {
		m.nextPoll = m.work + pollEvery
		select {
		case <-m.done:
			m.stopped = true
		default:
		}
	}
	return !m.stopped
}

// holds reports whether the method may go on with tables of this many bytes.
func (m *meter) holds(bytes int64) bool {
	if growth*bytes > m.limits.Memory {
		m.stopped = true
	}
	return !m.stopped
}
