package job

import (
	"context"
	"errors"
	"fmt"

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
	err = t.Connect(ctx, func(b *board.Board) error {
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

// Dump stops a board's core, and reads its memory.
type Dump struct {
	// Program, if it has a name, has all its rows in the dump, zero or not.
	Program Input
	Board   target.Choice
}

// Do returns the dump text.
func (j Dump) Do(ctx context.Context, listener notice.Listener) ([]byte, error) {
	loadedWords := 0
	if j.Program.Name != "" {
		p, err := j.Program.Load(listener)
		if err != nil {
			return nil, err
		}
		loadedWords = len(p.Image)
	}
	t, err := target.New(j.Board, listener)
	if err != nil {
		return nil, err
	}
	var memory *slxs.Memory
	err = t.Connect(ctx, func(b *board.Board) error {
		if _, err := b.Stop(ctx); err != nil {
			return err
		}
		memory, err = readEverything(ctx, b)
		return err
	})
	if err != nil {
		return nil, err
	}
	return memory.Dump(loadedWords), nil
}

// ErrHung means that a board's core stopped in the middle of an instruction.
var ErrHung = errors.New("the core hung")

// runOnBoard runs from where the core stands, and reads the words that are to be printed.
func runOnBoard(ctx context.Context, b *board.Board, p *load.Program, limit uint64) (*Ending, error) {
	state, err := b.Run(ctx, limit, nil)
	if err != nil {
		return nil, err
	}
	if !state.Halted && state.Cycles < limit {
		return nil, fmt.Errorf("%s: %w in cycle %d", b.Name(), ErrHung, state.Cycles+1)
	}
	ending := &Ending{
		Program: p,
		Halted:  state.Halted,
		Cycles:  state.Cycles,
		PC:      state.PC,
		Memory:  new(slxs.Memory),
		Clocks:  &state.Clocks,
	}
	if err := b.Read(ctx, ending.Memory, rangesOf(p.Printed)...); err != nil {
		return nil, err
	}
	return ending, ending.save()
}

// rangesOf returns the words of the symbols, with the length of each buffer.
func rangesOf(symbols []slxs.Symbol) []board.Range {
	var ranges []board.Range
	for _, symbol := range symbols {
		ranges = append(ranges, rangeOf(symbol))
		if length := int(symbol.LengthAt); length != 0 {
			ranges = append(ranges, board.Range{Start: length, End: length + 1})
		}
	}
	return ranges
}

func rangeOf(symbol slxs.Symbol) board.Range {
	first, count := symbol.Words()
	return board.Range{Start: int(first), End: int(first) + count}
}
