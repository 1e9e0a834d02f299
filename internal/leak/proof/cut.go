package proof

import (
	"slices"

	"slxs"
)

// A cut gives a term as a function of a few earlier ones.
type cut struct {
	leaves []*term
	// steps are the terms computed from the leaves, newest first.
	steps []*term
	// cases is at least the number of ways to choose a word for each leaf.
	cases int
}

const (
	mostCases = 1 << 17
	mostSteps = 48
)

// The sides of a term are its x and its y.
type sides uint8

const (
	sideX sides = 1 << iota
	sideY
	bothSides = sideX | sideY
)

// A frontier is the leaves of a cut in the making, each with the sides that it feeds.
type frontier struct {
	leaves []*term
	feeds  []sides
	// shared says that some term has fed both.
	shared bool
}

// findCut returns the cut with the fewest cases in which both sides of t come from one term. Where none does,
// trying the cases would show little that the bounds do not.
func findCut(t *term) (best cut, found bool) {
	if t.x.term == nil || t.y.term == nil {
		return cut{}, false
	}
	var f frontier
	f.add(t.x, sideX)
	f.add(t.y, sideY)
	steps := append(make([]*term, 0, mostSteps), t)
	best.cases = mostCases + 1
	for len(steps) < mostSteps && len(f.leaves) > 1 {
		step := f.expandNewest()
		if step == nil {
			break
		}
		steps = append(steps, step)
		if cases := f.cases(); f.shared && (cases < best.cases || len(f.leaves) == 1) {
			best = cut{leaves: slices.Clone(f.leaves), steps: steps, cases: cases}
		}
	}
	return best, best.cases <= mostCases
}

func (f *frontier) add(v value, feeds sides) {
	if v.term == nil {
		return
	}
	i := slices.Index(f.leaves, v.term)
	if i < 0 {
		f.leaves, f.feeds = append(f.leaves, v.term), append(f.feeds, feeds)
		return
	}
	f.feeds[i] |= feeds
	f.shared = f.shared || f.feeds[i] == bothSides
}

// expandNewest replaces a leaf with the terms that it was computed from, and returns it. As it takes the newest,
// no term that it has replaced can come up again.
func (f *frontier) expandNewest() *term {
	newest := -1
	for i, leaf := range f.leaves {
		if leaf.op != unknown && (newest < 0 || leaf.serial > f.leaves[newest].serial) {
			newest = i
		}
	}
	if newest < 0 {
		return nil
	}
	t, feeds := f.leaves[newest], f.feeds[newest]
	f.leaves, f.feeds = slices.Delete(f.leaves, newest, newest+1), slices.Delete(f.feeds, newest, newest+1)
	f.add(t.x, feeds)
	f.add(t.y, feeds)
	return t
}

func (f *frontier) cases() int {
	cases := int64(1)
	for _, leaf := range f.leaves {
		cases = min(cases*int64(leaf.set.Size()), mostCases+1)
	}
	return int(cases)
}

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
