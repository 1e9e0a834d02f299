package regress

import (
	"context"

	"slxs"
	"slxs/board/cosim"
	"slxs/refsim"
)

// shrink looks for the fewest cycles before the divergence that still fail on their own.
// It returns failed unchanged if it finds none.
func shrink(ctx context.Context, bench Bench, failed comparison) comparison {
	wrong := failed.result.Divergence.Cycle
	if !failed.result.Divergence.Located() {
		return failed
	}
	for _, length := range doublingUpTo(wrong) {
		small := excerpt(failed.program.Image, wrong-length, length)
		if small == nil {
			continue
		}
		options := cosim.Options{MaxCycles: length + 1, HashOnly: true, AnyClocks: failed.options.AnyClocks}
		again, err := compare(ctx, bench, small, options)
		if err != nil {
			return failed // an excerpt may break the board in another way, and the verdict stands
		}
		if !again.result.Match && standsFor(again.result.Divergence, failed.result.Divergence) {
			return again
		}
	}
	return failed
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

// excerpt returns a program that repeats length cycles of image after the first skipped, and holds
// only the words that they read. It returns nil if they need row 0, where the jump to them must go.
func excerpt(image slxs.Image, skipped, length uint64) *slxs.Program {
	original := refsim.New(image)
	for range skipped {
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
