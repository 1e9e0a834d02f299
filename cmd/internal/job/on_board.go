package job

import (
	"context"
	"errors"
	"fmt"

	"slxs"
	"slxs/board"
	"slxs/cmd/internal/load"
)

// What the jobs that use a board share.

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

func rangesOf(symbols []slxs.Symbol) []board.Range {
	var ranges []board.Range
	for _, symbol := range symbols {
		ranges = append(ranges, rangeOf(symbol))
	}
	return ranges
}

func rangeOf(symbol slxs.Symbol) board.Range {
	first, count := symbol.Words()
	return board.Range{Start: int(first), End: int(first) + count}
}

// addTraffic counts one more connection into a total.
func addTraffic(total *board.Stats, more board.Stats) {
	total.BytesSent += more.BytesSent
	total.BytesReceived += more.BytesReceived
	total.Retries += more.Retries
}
