// Package seeds sizes the seeded property tests.
package seeds

import "testing"

// Count returns that many seeds, or a tenth of them with -short, as under the race detector.
func Count(all uint64) uint64 {
	if testing.Short() {
		return max(all/10, 1)
	}
	return all
}
