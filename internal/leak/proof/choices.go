package proof

import (
	"slices"

	"slxs"
)

// fewChoices is the most cases for which the addresses of a store are listed one by one.
const fewChoices = 16

// choices lists where an operand can point, or returns nil if it comes from too many cases. Bounds alone would
// take a choice between two buffers to reach all that lies between them.
func choices(field value) []slxs.Addr {
	c := smallestCut(field)
	if c.cases > fewChoices {
		return nil
	}
	f := formulaOf(c)
	var addresses []slxs.Addr
	f.eachResult(func(word slxs.Word) { addresses = append(addresses, slxs.Addr(word)) })
	return addresses
}

// smallestCut returns the cut of v with the fewest cases, and of those the one that goes furthest back.
func smallestCut(v value) cut {
	best := cut{cases: mostCases + 1}
	var f frontier
	f.add(v, bothSides)
	var steps []*term
	for len(steps) < mostSteps {
		step := f.expandNewest()
		if step == nil {
			break
		}
		steps = append(steps, step)
		if cases := f.cases(); cases <= min(best.cases, fewChoices) && len(f.leaves) <= mostLeaves {
			best = cut{leaves: slices.Clone(f.leaves), steps: steps, cases: cases}
		}
	}
	return best
}
