package job

import (
	"context"
	"fmt"

	"slxs"
	"slxs/board"
	"slxs/board/cosim"
	"slxs/cmd/internal/failure"
	"slxs/cmd/internal/load"
	"slxs/cmd/internal/notice"
	"slxs/cmd/internal/target"
)

// Access reads or writes some of a program's variables on the board that holds it.
type Access struct {
	Program Input
	Board   target.Choice
	// Force goes on even if the board seems to hold another program.
	Force bool
}

// Accessed is the result of an Access.
type Accessed struct {
	Standing
	Program *load.Program
	// Memory holds the words that were read, or read back.
	Memory *slxs.Memory
	// ChangedCode counts the words of code that differ, though the program has no instruction that writes them.
	ChangedCode int
	Traffic     board.Stats
}

// Read reads Program.Printed, and writes the files of its views.
func (j Access) Read(ctx context.Context, listener notice.Listener) (*Accessed, error) {
	return j.do(ctx, listener, func(b *board.Board, p *load.Program, held *slxs.Memory) error {
		if err := b.Read(ctx, held, rangesOf(p.Printed)...); err != nil {
			return err
		}
		return saveViews(p, held)
	})
}

// Write writes Program.Assigned, and reads it back. A word that does not hold its value is a failed check.
func (j Access) Write(ctx context.Context, listener notice.Listener) (*Accessed, error) {
	return j.do(ctx, listener, func(b *board.Board, p *load.Program, held *slxs.Memory) error {
		ranges := rangesOf(p.Assigned)
		want := p.Image.Memory()
		if err := b.Write(ctx, want, ranges...); err != nil {
			return err
		}
		if err := b.Read(ctx, held, ranges...); err != nil {
			return err
		}
		wrong := differencesIn(want, held, ranges...)
		if len(wrong) == 0 {
			return nil
		}
		first := wrong[0]
		return failure.Check.Of(fmt.Errorf("%s: %s reads back as 0x%05x, not 0x%05x: %w",
			b.Name(), p.WordName(first.Addr), first.Actual, first.Expected, board.ErrVerify))
	})
}

func (j Access) do(
	ctx context.Context, listener notice.Listener, transfer func(*board.Board, *load.Program, *slxs.Memory) error,
) (*Accessed, error) {
	p, err := j.Program.Load(listener)
	if err != nil {
		return nil, err
	}
	result := &Accessed{Program: p, Memory: new(slxs.Memory)}
	err = whileStopped(ctx, j.Board, listener, func(b *board.Board, found Standing) (err error) {
		result.Standing = found
		result.ChangedCode, err = checkIdentity(ctx, b, p, j.Force, listener)
		if err != nil {
			return err
		}
		err = transfer(b, p, result.Memory)
		result.Traffic = b.Stats()
		return err
	})
	return result, err
}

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
