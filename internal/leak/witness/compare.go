package witness

import (
	"context"
	"slices"
)

// An outcome is how a comparison of two runs ended.
type outcome int

const (
	// samePath holds up to the halt, the limit or the horizon.
	samePath outcome = iota
	parted
	// toldApart means that a declassified value differed first, after which the paths may.
	toldApart
)

// compare runs the two sides in step, so that neither path need be stored. If they part, the pair says where.
func (f *finder) compare(ctx context.Context) (outcome, Pair, error) {
	const cyclesBetweenLooks = 1 << 16
	first, second := f.sides[0], f.sides[1]
	for {
		if first.Cycles%cyclesBetweenLooks == 0 && ctx.Err() != nil {
			return samePath, Pair{}, ctx.Err()
		}
		here := Pair{PC: first.PC, Cycle: first.Cycles + 1}
		if first.Cycles == f.Limit {
			if first.Halted() != second.Halted() {
				return parted, here, nil
			}
			return samePath, Pair{}, nil
		}
		if first.Cycles > f.Horizon {
			f.result.CutAt = f.Horizon
			return samePath, Pair{}, nil
		}
		firstRuns := first.step()
		secondRuns := second.step()
		f.spent += 2
		switch {
		case firstRuns != secondRuns || first.PC != second.PC:
			return parted, here, nil
		case !firstRuns:
			return samePath, Pair{}, nil
		case first.marked[first.PC] && f.declassifiedDiffer():
			return toldApart, Pair{}, nil
		}
	}
}

// declassifiedDiffer looks at the marks that either side passed in its last step.
func (f *finder) declassifiedDiffer() bool {
	for _, side := range f.sides {
		for _, mark := range side.passed {
			f.spent += 1 + uint64(mark.Words)/wordsPerCycle
			first := f.sides[0].Mem[mark.Addr:][:mark.Words]
			second := f.sides[1].Mem[mark.Addr:][:mark.Words]
			if !slices.Equal(first, second) {
				return true
			}
		}
	}
	return false
}
