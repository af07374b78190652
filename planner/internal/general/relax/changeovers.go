package relax

import (
	"math"
	"math/bits"

	"batchplan/planner/internal/general/tariff"
	"batchplan/planner/internal/shop"
	"batchplan/planner/internal/work"
)

const (
	// mostTools limits the sets that are tried for a batch. Further families
	// share a tool, within which changeovers count as free.
	mostTools = 7
	// rareFamily is the most orders of a family for which the first changeover tells more than those within batches.
	rareFamily = 3
)

// shareChangeovers spreads the first changeover to a family over its orders. That
// changeover comes before all of them, so it costs no less than their shares do
// at the least price before each. Only the machine's first order may take less.
func (l *Line) shareChangeovers(t *tariff.Table, allAlone bool) {
	quickest, orders := map[int]*tariff.Term{}, map[int]int{}
	for _, term := range l.terms {
		if f := term.Family; f != shop.NoFamily {
			if orders[f]++; orders[f] == 1 || term.Setup < quickest[f].Setup {
				quickest[f] = term
			}
		}
	}
	l.shares = map[int]float64{}
	for f, term := range quickest {
		if f == l.Family || !allAlone && orders[f] > rareFamily {
			continue
		}
		entry := term.Setup
		if t.Problem.Changeovers != nil && len(quickest) > 1 {
			entry = math.MaxInt64
			for from := range quickest {
				if from != f {
					entry = min(entry, t.Changeover(from, term))
				}
			}
		}
		if l.Family != shop.NoFamily {
			entry = min(entry, t.Changeover(l.Family, term))
		} else {
			l.spared = max(l.spared, float64(entry-term.Setup))
		}
		l.shares[f] = float64(entry) / float64(orders[f])
	}
}

// findTours finds, for each set of tools, the shortest walk that visits them all.
// A batch with those tools takes such a walk, whatever came before it. Changes
// to a family with shares are left out, so that none is counted twice.
func (g *group) findTours(t *tariff.Table, meter *work.Meter) {
	if len(g.items) < 2 {
		return
	}
	var families []int
	toolOf := map[int]int{}
	for i := range g.items {
		if f := g.items[i].Family; f != shop.NoFamily {
			if _, known := toolOf[f]; !known {
				toolOf[f], families = len(families)%mostTools, append(families, f)
			}
			g.items[i].tool = 1 << toolOf[f]
		}
	}
	tools := min(len(families), mostTools)
	if tools < 2 {
		return
	}
	var times [mostTools][mostTools]float64
	for a := range tools {
		for b := range tools {
			times[a][b] = math.Inf(1)
		}
	}
	for _, it := range g.items {
		if it.tool == 0 {
			continue
		}
		to := bits.TrailingZeros8(it.tool)
		for i, from := range families {
			time := float64(t.Changeover(from, it.Term))
			if it.share > 0 {
				time = 0
			}
			times[i%mostTools][to] = min(times[i%mostTools][to], time)
		}
	}
	g.tours = shortestWalks(&times, tools)
	meter.Add(2*len(g.items)*len(families) + tools*tools<<tools)
}

// shortestWalks is Floyd and Warshall's closure, and then Held and Karp's recursion over sets.
func shortestWalks(times *[mostTools][mostTools]float64, tools int) []float64 {
	for via := range tools {
		for a := range tools {
			for b := range tools {
				times[a][b] = min(times[a][b], times[a][via]+times[via][b])
			}
		}
	}
	walks, ending := make([]float64, 1<<tools), make([][mostTools]float64, 1<<tools)
	for set := 1; set < len(walks); set++ {
		if set&(set-1) == 0 {
			continue
		}
		walks[set] = math.Inf(1)
		for last := range tools {
			if set>>last&1 == 0 {
				continue
			}
			before, least := set&^(1<<last), math.Inf(1)
			for from := range tools {
				if before>>from&1 == 1 {
					least = min(least, ending[before][from]+times[from][last])
				}
			}
			ending[set][last], walks[set] = least, min(walks[set], least)
		}
	}
	return walks
}
