package proof

import (
	"slices"

	"slxs"
	"slxs/internal/leak/bounds"
)

// The machine has no "and". A mask is made of subtractions whose operands come from one word, and bounds on each
// operand alone say nothing of the result. A tightener finds that word and tries all its values.
type tightener struct {
	// results spare a loop from trying the same cases in every turn.
	results map[formula]bounds.Set
	// budget is the operations that it may still spend. It grows with the run.
	budget int64
}

const (
	firstBudget    = 1 << 28
	budgetPerCycle = 256
	resultsKept    = 1 << 12
	deepest        = 256
	mostLeaves     = 4
	// A lone leaf with more words is rounded, so that adding a counter to it gives the same formula again.
	roundedFrom = 1 << 10
)

// A formula is a cut without its terms, so it can be compared. Its slots hold the leaves and then the steps' results.
type formula struct {
	leaves               [mostLeaves]bounds.Set
	steps                [mostSteps]formulaStep // oldest first
	leafCount, stepCount int
}

type formulaStep struct {
	op        operation
	x, y      operand
	constants *constants
}

// An operand is a word, or else firstSlot plus the number of a slot.
type operand slxs.Word

const firstSlot = operand(slxs.WordMask + 1)

func newTightener() tightener {
	return tightener{results: map[formula]bounds.Set{}, budget: firstBudget}
}

func (g *tightener) earn() { g.budget += budgetPerCycle }

// tightened returns v with the best bounds that it can find. Every copy of v gains them too.
func (g *tightener) tightened(v value) value {
	g.tighten(v.term, deepest)
	return v.current()
}

func (g *tightener) tighten(t *term, depth int) {
	if t == nil || t.tight || t.op == unknown || depth == 0 {
		return
	}
	t.tight = true
	g.tighten(t.x.term, depth-1)
	g.tighten(t.y.term, depth-1)
	t.set = t.set.Meet(t.op.onSets(t.x.current().set, t.y.current().set))

	c, found := findCut(t)
	if !found || len(c.leaves) > mostLeaves {
		return
	}
	f := formulaOf(c)
	results, known := g.results[f]
	if !known {
		cost := int64(c.cases * len(c.steps))
		if cost > g.budget {
			return
		}
		g.budget -= cost
		if len(g.results) == resultsKept {
			clear(g.results)
		}
		results = f.tryAll()
		g.results[f] = results
	}
	t.set = t.set.Meet(results)
}

func formulaOf(c cut) formula {
	f := formula{leafCount: len(c.leaves), stepCount: len(c.steps)}
	for i, leaf := range c.leaves {
		f.leaves[i] = leaf.set
	}
	if f.leafCount == 1 && c.cases > roundedFrom {
		f.leaves[0] = f.leaves[0].Rounded(roundedFrom)
	}
	slots := slices.Concat(c.leaves, c.steps)
	slices.Reverse(slots[f.leafCount:])
	operandOf := func(v value) operand {
		if v.term != nil {
			return firstSlot + operand(slices.Index(slots, v.term))
		}
		word, _ := v.set.Only()
		return operand(word)
	}
	for i, t := range slots[f.leafCount:] {
		f.steps[i] = formulaStep{op: t.op, x: operandOf(t.x), y: operandOf(t.y), constants: t.constants}
	}
	return f
}

// tryAll returns bounds on the results.
func (f *formula) tryAll() (results bounds.Set) {
	started := false
	f.eachResult(func(word slxs.Word) {
		if !started {
			results, started = bounds.Exactly(word), true
		}
		results = results.Join(bounds.Exactly(word))
	})
	return results
}

// eachResult gives the result for every choice of the leaves' words.
func (f *formula) eachResult(found func(slxs.Word)) {
	slots := make([]slxs.Word, f.leafCount+f.stepCount)
	var choose func(leaf int)
	choose = func(leaf int) {
		if leaf < f.leafCount {
			for slots[leaf] = range f.leaves[leaf].Words() {
				choose(leaf + 1)
			}
		} else if word, possible := f.evaluate(slots); possible {
			found(word)
		}
	}
	choose(0)
}

// evaluate computes the steps. The leaves' words cannot occur together if they lead a look-up out of its reach.
func (f *formula) evaluate(slots []slxs.Word) (result slxs.Word, possible bool) {
	for i, step := range f.steps[:f.stepCount] {
		x, y := step.x.in(slots), step.y.in(slots)
		switch step.op {
		case subtract:
			result = (x - y) & slxs.WordMask
		case xor:
			result = x ^ y
		case shift:
			result = x >> (y / slxs.TopBit)
		case lookUp:
			if !step.constants.reach.Has(slxs.Addr(x)) {
				return 0, false
			}
			result = step.constants.words[slxs.Addr(x)-step.constants.reach.First]
		}
		slots[f.leafCount+i] = result
	}
	return result, true
}

func (o operand) in(slots []slxs.Word) slxs.Word {
	if o >= firstSlot {
		return slots[o-firstSlot]
	}
	return slxs.Word(o)
}
