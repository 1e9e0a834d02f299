package job

import (
	"context"
	"errors"

	"slxs"
	"slxs/board"
	"slxs/cmd/internal/failure"
	"slxs/cmd/internal/load"
	"slxs/cmd/internal/notice"
	"slxs/cmd/internal/target"
)

// Flash loads a program into a board, and may run it.
type Flash struct {
	Program   Input
	Board     target.Choice
	Full      bool // write every word, even those that the board holds already
	Run       bool
	MaxCycles uint64
	// Verified hears when the memory has been verified, which is before any run.
	Verified func(*Flashed)
}

// Flashed is a program that a board holds.
type Flashed struct {
	Program *load.Program
	Port    string
	Written int // words of memory; the others were right already
	Traffic board.Stats
	Ending  *Ending // nil with no run
}

// Do flashes and verifies. Memory that does not verify is a failed check.
func (j Flash) Do(ctx context.Context, listener notice.Listener) (*Flashed, error) {
	p, err := j.Program.Load(listener)
	if err != nil {
		return nil, err
	}
	t, err := target.New(j.Board, listener)
	if err != nil {
		return nil, err
	}
	result := &Flashed{Program: p}
	err = t.With(ctx, func(b *board.Board) error {
		written, err := j.store(ctx, b, p.Image)
		if errors.Is(err, board.ErrVerify) {
			return failure.Check.Of(err)
		}
		if err != nil {
			return err
		}
		result.Written = written
		result.Port = b.Name()
		result.Traffic = b.Stats()
		j.Verified(result)
		if j.Run {
			result.Ending, err = runOnBoard(ctx, b, p, j.MaxCycles)
			result.Traffic = b.Stats()
		}
		return err
	})
	return result, err
}

func (j Flash) store(ctx context.Context, b *board.Board, image slxs.Image) (written int, err error) {
	if j.Full {
		return slxs.MemoryWords, b.Flash(ctx, image)
	}
	return b.Update(ctx, image)
}
