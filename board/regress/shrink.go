package regress

import (
	"context"
	"iter"
	"math/bits"
	"slices"

	"slxs"
	"slxs/board/cosim"
	"slxs/refsim"
)

const (
	// shortEnough is the wrong cycle up to which a program with names is better than a shrunk one with none.
	shortEnough = 16
	// lookBack is how many cycles before the wrong one a shrunk program may draw on.
	lookBack = 1 << 16
)

// shrink looks for a short program that fails on its own. It returns failed unchanged if it finds none.
func shrink(ctx context.Context, bench Bench, failed comparison) comparison {
	d := failed.result.Divergence
	hasNames := len(failed.program.Spans) > 0
	if !d.Located() || d.Cycle == 0 || hasNames && d.Cycle <= shortEnough {
		return failed
	}
	start := refsim.New(failed.program.Image)
	if _, err := start.Run(ctx, max(d.Cycle, lookBack)-lookBack); err != nil {
		return failed
	}
	for small, cycles := range candidates(start, d.Cycle) {
		if small == nil || hasNames && cycles >= d.Cycle {
			continue
		}
		options := cosim.Options{MaxCycles: cycles + 1, HashOnly: true, AnyClocks: failed.options.AnyClocks}
		again, err := compare(ctx, bench, small, options)
		if err != nil {
			return failed // a shrunk program may break the board in another way, and the verdict stands
		}
		if !again.result.Match && standsFor(again.result.Divergence, d) {
			return again
		}
	}
	return failed
}

// candidates yields programs that may show the fault of a cycle, with their lengths, likely and short ones first.
// They are the last few cycles as they ran, then the few that bear on the wrong one, and then ever more cycles.
func candidates(start *refsim.Machine, wrong uint64) iter.Seq2[*slxs.Program, uint64] {
	return func(yield func(*slxs.Program, uint64) bool) {
		triedRelated := false
		for _, length := range doublingUpTo(wrong - start.Cycles) {
			if length > shortEnough && !triedRelated {
				triedRelated = true
				related := relatedTo(*start, wrong)
				for _, count := range doublingUpTo(uint64(len(related))) {
					if !yield(inARow(related[uint64(len(related))-count:]), count) {
						return
					}
				}
			}
			if !yield(excerpt(*start, wrong-length, length), length) {
				return
			}
		}
	}
}

// relatedTo returns the last cycles, up to the wrong one, that use one of its operands or a neighbour of one.
// A cache may have kept a word from any time before.
func relatedTo(m refsim.Machine, wrong uint64) []refsim.Effect {
	const most = 32
	const mostAlike = 2 // or a loop would crowd out what came before it
	var run []refsim.Effect
	for m.Cycles < wrong {
		run = append(run, m.Peek())
		if _, ran := m.Step(); !ran {
			return nil
		}
	}
	last := &run[len(run)-1]
	var related []refsim.Effect
	taken := map[[operandCount]slxs.Addr]int{}
	for _, e := range slices.Backward(run) {
		named := [...]slxs.Addr{e.A, e.B, e.C}
		if len(related) < most && taken[named] < mostAlike && sharesNeighbour(&e, last) {
			taken[named]++
			related = append(related, e)
		}
	}
	slices.Reverse(related)
	return related
}

func sharesNeighbour(e, other *refsim.Effect) bool {
	for _, addr := range []slxs.Addr{e.A, e.B, e.C} {
		for _, otherAddr := range []slxs.Addr{other.A, other.B, other.C} {
			if bits.OnesCount16(uint16(addr^otherAddr)) <= 1 {
				return true
			}
		}
	}
	return false
}

// inARow returns a program that executes the operands of each effect in turn, or nil if they lie in row 0.
func inARow(effects []refsim.Effect) *slxs.Program {
	small := newBuilder()
	for _, e := range effects {
		small.load(e.A, e.MemA)
		small.load(e.B, e.MemB)
		small.load(e.C, e.MemC)
	}
	if !small.free(0) {
		return nil
	}
	entry := slxs.Addr(codeArea)
	for slices.Contains(small.fixed[entry:][:(len(effects)+1)*instructionWords], true) {
		entry++
	}
	small.jump(entry)
	for _, e := range effects {
		small.place(slxs.Word(e.A), slxs.Word(e.B), slxs.Word(e.C), small.at(instructionWords)|e.D&slxs.TopBit)
	}
	return small.finish()
}

// standsFor says whether an excerpt's fault can stand for the original. Wrong clocks must not hide a wrong result.
func standsFor(excerpt, original *cosim.Divergence) bool {
	if excerpt.Kind == cosim.Clocks {
		return original.Kind == cosim.Clocks
	}
	return excerpt.Located()
}

// doublingUpTo returns 1, 2, 4 and so on, and then last itself. It returns nothing for 0.
func doublingUpTo(last uint64) (lengths []uint64) {
	for length := uint64(1); length < last; length *= 2 {
		lengths = append(lengths, length)
	}
	if last > 0 {
		lengths = append(lengths, last)
	}
	return lengths
}

// excerpt returns a program that repeats length cycles of a run after the first skipped, and holds
// only the words that they read. It returns nil if they need row 0, where the jump to them must go.
func excerpt(original refsim.Machine, skipped, length uint64) *slxs.Program {
	for range skipped - original.Cycles {
		original.Step()
	}
	entry := original.PC
	small := newBuilder()
	small.PC = entry
	for cycle := range length + longestDetour {
		// It runs on a little, to a place where the halt fits.
		if cycle >= length && small.free(small.PC) {
			break
		}
		e := original.Peek()
		for _, addr := range reads(&e) {
			small.load(addr, original.Mem[addr])
		}
		original.Step()
		small.step()
	}
	if skipped > 0 {
		if !small.free(0) {
			return nil
		}
		end := small.PC
		small.PC = 0
		small.jump(entry)
		small.PC = end
	}
	return small.finish()
}
