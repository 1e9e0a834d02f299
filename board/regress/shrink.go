package regress

import (
	"context"

	"slxs"
	"slxs/board"
	"slxs/board/cosim"
	"slxs/refsim"
)

// shrink looks for the fewest cycles before the divergence that still fail on their own.
// It returns the program and its result unchanged if it finds none.
func shrink(ctx context.Context, b *board.Board, program *slxs.Program, result *cosim.Result) (*slxs.Program, *cosim.Result, error) {
	wrong := result.Divergence.Cycle
	if result.Divergence.Kind == cosim.Transient || wrong == 0 {
		return program, result, nil
	}
	for length := uint64(1); ; length = min(2*length, wrong) {
		if small := excerpt(program.Image, wrong-length, length); small != nil {
			again, err := cosim.Run(ctx, b, small.Image, cosim.Options{MaxCycles: length + 1, HashOnly: true})
			if err != nil {
				return nil, nil, err
			}
			if !again.Match && again.Divergence.Kind != cosim.Transient {
				return small, again, nil
			}
		}
		if length == wrong {
			return program, result, nil
		}
	}
}

// excerpt returns a program that repeats length cycles of image after the first skipped, and holds
// only the words that they read. It returns nil if they need row 0, where the jump to them must go.
func excerpt(image slxs.Image, skipped, length uint64) *slxs.Program {
	original := refsim.New(image)
	for range skipped {
		original.Step()
	}
	small, entry := newBuilder(), original.PC
	small.PC = entry
	// It runs on a little, to a place where the halt fits.
	for cycle := uint64(0); cycle < length || cycle < length+longestDetour && !small.free(small.PC); cycle++ {
		e := original.Peek()
		for _, addr := range reads(&e) {
			small.load(addr, original.Mem[addr])
		}
		original.Step()
		small.step()
	}
	if end := small.PC; skipped > 0 {
		if !small.free(0) {
			return nil
		}
		small.PC = 0
		small.jump(entry)
		small.PC = end
	}
	return small.finish()
}
