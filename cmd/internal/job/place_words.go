package job

import (
	"context"
	"fmt"

	"slxs"
	"slxs/board"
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
