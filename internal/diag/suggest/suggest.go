// Package suggest finds the name that a misspelt one was meant to be.
package suggest

import (
	"iter"
	"slices"
	"strings"

	"github.com/xrash/smetrics"
)

// Closest returns the candidate nearest to name, or "" if none is near.
func Closest(name string, candidates iter.Seq[string]) string {
	const longestName = 64
	if len(name) > longestName {
		return ""
	}
	// A substitution costs 2, so that swapping two neighbours costs no more than that.
	best, bestCost := "", min(len(name), 5)
	lower := strings.ToLower(name)
	for candidate := range candidates {
		if max(len(name)-len(candidate), len(candidate)-len(name)) > 2 {
			continue
		}
		other := strings.ToLower(candidate)
		if unsharedBytes(lower, other) > bestCost {
			continue
		}
		cost := smetrics.WagnerFischer(lower, other, 1, 1, 2)
		if cost < bestCost || cost == bestCost && best != "" && candidate < best {
			best, bestCost = candidate, cost
		}
	}
	return best
}

// unsharedBytes counts those that only one name has, in whatever order. It is quick, and never more than the cost.
func unsharedBytes(a, b string) int {
	var unmatched [256]uint8
	for i := range len(a) {
		unmatched[a[i]]++
	}
	shared := 0
	for i := range len(b) {
		if unmatched[b[i]] > 0 {
			unmatched[b[i]]--
			shared++
		}
	}
	return len(a) + len(b) - 2*shared
}

// Symbol is Closest for the names of a program. It prefers that of a subroutine's own, as "double.x" for "x".
func Symbol(name string, candidates []string) string {
	for _, candidate := range candidates {
		if strings.HasSuffix(candidate, "."+name) {
			return candidate
		}
	}
	return Closest(name, slices.Values(candidates))
}
