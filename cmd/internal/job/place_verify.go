package job

import (
	"context"

	"slxs"
	"slxs/board"
	"slxs/board/cosim"
	"slxs/cmd/internal/load"
	"slxs/cmd/internal/notice"
	"slxs/cmd/internal/target"
)

// Verify compares a board's whole memory with what a flash of the program would leave.
type Verify struct {
	Program Input
	Board   target.Choice
}

// A Verification is the words in which a board differs from a program.
type Verification struct {
	Standing
	Program     *load.Program
	Differences []cosim.Difference
	Traffic     board.Stats
}

// Do writes nothing. A difference is a result, not an error.
func (j Verify) Do(ctx context.Context, listener notice.Listener) (*Verification, error) {
	p, err := j.Program.Load(listener)
	if err != nil {
		return nil, err
	}
	result := &Verification{Program: p}
	err = whileStopped(ctx, j.Board, listener, func(b *board.Board, found Standing) error {
		held, err := readEverything(ctx, b)
		if err != nil {
			return err
		}
		result.Standing = found
		result.Differences = differencesIn(p.Image.Memory(), held, board.Everything())
		result.Traffic = b.Stats()
		return nil
	})
	return result, err
}

func differencesIn(want, got *slxs.Memory, ranges ...board.Range) (words []cosim.Difference) {
	for _, r := range ranges {
		words = append(words, cosim.Differences(r.Start, want[r.Start:r.End], got[r.Start:r.End])...)
	}
	return words
}
